// One job: how far it has come, what it has found, and what can be done with it.
import { get, send } from "./api.js";
import { askToConfirm } from "./dialogs.js";
import { focusHeading, fromTemplate, setContent } from "./dom.js";
import { offerDownload } from "./download.js";
import { formatNumber, formatTime } from "./format.js";
import { createGrid } from "./grid.js";
import { onUse, showNotice } from "./messages.js";
import { createStateBadge, describeTimeLeft, shareDone } from "./progress.js";

const CONFLICT = 409;

function drawFacts(parts, job) {
  const onNodes = job.ended ? "" : `, ${job.leased} on nodes`;
  setContent(parts.name, job.name || job.id);
  setContent(parts.state, createStateBadge(job));
  setContent(parts.reason, job.reason);
  setContent(parts.id, job.id);
  setContent(parts.group, job.group);
  setContent(parts.submitter, job.submitted_by || "a token without a name");
  setContent(parts.submitted, formatTime(job.submitted));
  setContent(parts.ended, formatTime(job.ended));
  setContent(parts.items, `${formatNumber(job.items)} done${onNodes}`);
  setContent(parts.stored, `${formatNumber(job.bytes / 1e6, 1)} MB`);
  parts.cancel.hidden = job.ended !== null;
  parts.details.hidden = false;
}

function drawProgress(parts, job) {
  const timeLeft = describeTimeLeft(job);
  parts.progress.hidden = !job.progress;
  if (!job.progress) return;

  // A bar that ran backward would puzzle.
  parts.bar.value = Math.max(parts.bar.value, shareDone(job.progress));
  const pace = [`${Math.floor(100 * parts.bar.value)}%`, job.progress.stage, timeLeft];
  setContent(parts.pace, pace.filter(Boolean).join(" · "));
}

export function createJobView({ id, goTo }) {
  const parts = fromTemplate("job");
  const showGrid = createGrid(parts.grid);
  let isGridSettled = false;

  async function refreshGrid() {
    try {
      const grid = await get(`jobs/${id}/grid`);
      showGrid(grid);
      isGridSettled = !grid.is_provisional;
      parts.files.hidden = grid.is_provisional;
    } catch (error) {
      // Only a fit has a grid and files. The pool says how to get the results of another kind of job.
      if (error.status !== CONFLICT) throw error;
      isGridSettled = true;
      setContent(parts.noGrid, error.message);
    }
  }

  async function refresh() {
    const job = await get(`jobs/${id}`);
    drawFacts(parts, job);
    drawProgress(parts, job);
    if (!isGridSettled) await refreshGrid();
  }

  onUse(parts.cancel, async () => {
    const job = await send("POST", `jobs/${id}/cancel`);
    drawFacts(parts, job);
    drawProgress(parts, job);
    focusHeading();
    if (job.state === "cancelled") showNotice("The job is cancelled. Submitting it again goes on where it stopped.");
  });

  onUse(parts.delete, async () => {
    const isSure = await askToConfirm({
      question: `Delete “${parts.name.textContent}”?`,
      consequence: "Its cohort and results leave the pool, for everybody in the group. This cannot be undone.",
      verb: "Delete it",
    });
    if (!isSure) return;
    await send("DELETE", `jobs/${id}`);
    goTo("#/jobs", "The job is deleted, with its cohort and results.");
  });

  parts.report.href = `#/jobs/${id}/report`;
  offerDownload(parts.result, id, "result.json");
  offerDownload(parts.zip, id, "folder.zip", `hicr-${id}.zip`);
  return { root: parts.root, refresh };
}
