// The pool's seeds and nodes, with their load.
import { get } from "./api.js";
import { create, fromTemplate, setContent } from "./dom.js";
import { formatNumber } from "./format.js";
import { createTable } from "./table.js";

/** A node also holds a few items in reserve, so that no thread waits for the network. */
const busyThreads = (member) => Math.min(member.leased, member.threads);
const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);

function createStatusBadge(member) {
  const status = member.is_reachable ? member.status : "unreachable";
  return create("span", { className: `badge ${status}` }, status);
}

function createLoad(member) {
  if (member.threads === 0) return "";
  const busy = busyThreads(member);
  const bar = create("progress", { max: member.threads, value: busy, ariaLabel: `Load of ${member.address}` });
  return create("span", {}, bar, ` ${busy} of ${member.threads}`);
}

export function createMembersView() {
  const parts = fromTemplate("members");
  const showRows = createTable(parts.table, {
    label: "Seeds and nodes",
    empty: "This seed sees no members.",
    keyOf: (member) => member.address,
    columns: {
      Address: (member) => member.address,
      Role: (member) => member.role + (member.is_coordinator ? ", coordinator" : ""),
      Status: createStatusBadge,
      Machine: (member) => member.machine,
      "Busy threads": createLoad,
      "Items done": (member) => (member.threads > 0 ? formatNumber(member.items) : ""),
      Note: (member) => create("span", { className: "note" }, member.note),
    },
    numbers: ["Items done"],
  });

  async function refresh() {
    const members = await get("cluster");
    const threads = sum(members.map((member) => member.threads));
    setContent(parts.summary, `Busy threads in the whole pool: ${sum(members.map(busyThreads))} of ${threads}.`);
    showRows(members);
  }

  return { root: parts.root, refresh };
}
