// The list of jobs.
import { get } from "./api.js";
import { create, fromTemplate, setContent } from "./dom.js";
import { formatNumber, formatTime } from "./format.js";
import { createStateBadge, describeTimeLeft, shareDone } from "./progress.js";
import { createTable } from "./table.js";

const MOST_SHOWN = 200;

function createLink(job) {
  return create("a", { href: `#/jobs/${job.id}`, className: "name" }, job.name || job.id);
}

function createProgress(job) {
  if (!job.progress) return create("span", { className: "note" }, job.reason);
  const bar = create("progress", { value: shareDone(job.progress), ariaLabel: `Progress of ${job.id}` });
  const timeLeft = describeTimeLeft(job);
  return create("span", { className: "note" }, bar, " ", job.reason || timeLeft);
}

/** The API lists the oldest first. The page shows unfinished jobs before ended ones, and the newest of each first. */
function arrange(jobs) {
  const newestFirst = jobs.toReversed();
  return [...newestFirst.filter((job) => !job.ended), ...newestFirst.filter((job) => job.ended)];
}

function matches(job, search) {
  const texts = [job.id, job.name, job.group, job.submitted_by, job.state];
  return texts.some((text) => text.toLowerCase().includes(search.trim().toLowerCase()));
}

export function createJobsView({ welcome }) {
  const parts = fromTemplate("jobs");

  // The monitor's token has no group. It lists every job, and may open none.
  const isMonitor = welcome.group === null;
  const seesAllGroups = isMonitor || welcome.is_admin;
  const showRows = createTable(parts.table, {
    label: "List of jobs",
    empty: "No jobs. Submit one with hicr fit --server.",
    keyOf: (job) => job.id,
    columns: {
      Job: isMonitor ? (job) => job.name : createLink,
      State: createStateBadge,
      Progress: createProgress,
      ...(seesAllGroups && { Group: (job) => job.group }),
      "Submitted by": (job) => job.submitted_by || "–",
      Submitted: (job) => formatTime(job.submitted),
      Id: (job) => job.id,
    },
  });

  let jobs = [];

  function draw() {
    const found = jobs.filter((job) => matches(job, parts.search.value));
    const shown = arrange(found).slice(0, MOST_SHOWN);
    showRows(shown);
    parts.table.hidden = jobs.length > 0 && shown.length === 0;
    const count = `Showing ${shown.length} of ${formatNumber(jobs.length)} jobs.`;
    setContent(parts.count, shown.length < jobs.length ? count : "");
  }

  async function refresh() {
    jobs = await get("jobs");
    draw();
  }

  parts.search.addEventListener("input", draw);
  return { root: parts.root, refresh };
}
