// Numbers and times as the page writes them.

export function formatNumber(value, decimals = 0) {
  return value.toLocaleString("en", { minimumFractionDigits: decimals, maximumFractionDigits: decimals });
}

export function formatTime(time) {
  return time ? new Date(time).toLocaleString([], { dateStyle: "medium", timeStyle: "short" }) : "–";
}

export function formatDuration(seconds) {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  if (seconds < 90 * 60) return `${formatNumber(seconds / 60)} min`;
  return `${formatNumber(seconds / 3600, 1)} h`;
}

export function formatLimit(limit) {
  return limit === 0 ? "none" : formatNumber(limit);
}
