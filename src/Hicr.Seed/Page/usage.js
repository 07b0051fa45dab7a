// Compute time by month and group.
import { get } from "./api.js";
import { fromTemplate } from "./dom.js";
import { formatDuration, formatNumber } from "./format.js";
import { createTable } from "./table.js";

export function createUsageView() {
  const parts = fromTemplate("usage");
  const showRows = createTable(parts.table, {
    label: "Usage by month",
    empty: "Nothing has been computed yet.",
    keyOf: (usage) => `${usage.month} ${usage.group}`,
    columns: {
      Month: (usage) => usage.month,
      Group: (usage) => usage.group,
      "Compute time": (usage) => formatDuration(usage.seconds),
      "Work items": (usage) => formatNumber(usage.items),
    },
    numbers: ["Compute time", "Work items"],
  });

  async function refresh() {
    const months = await get("usage");
    showRows(months.toSorted((a, b) => b.month.localeCompare(a.month)));
  }

  return { root: parts.root, refresh };
}
