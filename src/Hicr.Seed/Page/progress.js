// A job's state, how far it has come, and the time left at the pace that this page has seen.
import { create } from "./dom.js";
import { formatDuration } from "./format.js";

// The pace follows the last minutes, because a job's share of the pool changes as other jobs come and go.
const WINDOW_SECONDS = 300;
const FEWEST_SECONDS = 2;

// For each running job, the moments at which its computed cost was first seen to have each value.
const histories = new Map();

export function createStateBadge(job) {
  return create("span", { className: `badge ${job.state}` }, job.state);
}

/** From 0 to 1. It can fall, since the cost of later stages is only estimated. */
export function shareDone({ cost_computed, cost_reused, cost_left }) {
  const done = cost_computed + cost_reused;
  return done > 0 ? done / (done + cost_left) : 0;
}

/** Takes note of a job, and says how long it may still run. That is empty unless it is running. */
export function describeTimeLeft(job, now = Date.now() / 1000) {
  if (job.state !== "running" || !job.progress) {
    histories.delete(job.id);
    return "";
  }

  const history = record(job.id, job.progress.cost_computed, now);
  const seconds = now - history[0].time;
  const cost = job.progress.cost_computed - history[0].cost;
  if (seconds < FEWEST_SECONDS || cost === 0) return "estimating the time left";
  return `about ${formatDuration((seconds * job.progress.cost_left) / cost)} left`;
}

function record(id, cost, time) {
  let history = histories.get(id) ?? [];

  // A new coordinator counts from 0.
  if (cost < history.at(-1)?.cost) history = [];
  if (cost !== history.at(-1)?.cost) history.push({ cost, time });
  while (history.length > 2 && time - history[1].time > WINDOW_SECONDS) history.shift();
  histories.set(id, history);
  return history;
}
