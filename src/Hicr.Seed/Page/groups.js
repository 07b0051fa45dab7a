// The groups with their limits: one's own, or for the admin all of them, and a form to add one.
import { get, send } from "./api.js";
import { showNewToken } from "./dialogs.js";
import { create, fromTemplate } from "./dom.js";
import { formatLimit, formatNumber } from "./format.js";
import { onUse } from "./messages.js";
import { createTable } from "./table.js";

const NUMBER_COLUMNS = {
  Weight: ({ group }) => group.weight,
  "Thread limit": ({ group }) => formatLimit(group.max_threads),
  "Job limit": ({ group }) => formatLimit(group.max_jobs),
  "Storage limit (MB)": ({ group }) => formatLimit(group.max_storage_mb),
  "Items waiting": ({ waiting }) => formatNumber(waiting),
  "Items on nodes": ({ leased }) => formatNumber(leased),
};

function createLink({ group }) {
  return create("a", { href: `#/groups/${group.name}` }, group.name);
}

export function createGroupsView({ welcome }) {
  const parts = fromTemplate("groups");
  const showRows = createTable(parts.table, {
    label: "List of groups",
    empty: "There are no groups.",
    keyOf: ({ group }) => group.name,
    columns: { Group: welcome.is_admin ? createLink : ({ group }) => group.name, ...NUMBER_COLUMNS },
    numbers: Object.keys(NUMBER_COLUMNS),
  });

  parts.adding.hidden = !welcome.is_admin;
  onUse(parts.form, async () => {
    const { group, holder } = parts.form.elements;
    const query = new URLSearchParams({ token_name: holder.value });
    const issued = await send("POST", `groups?${query}`, { name: group.value });
    parts.form.reset();
    await showNewToken(issued.token);
  });

  return { root: parts.root, refresh: async () => showRows(await get("groups")) };
}
