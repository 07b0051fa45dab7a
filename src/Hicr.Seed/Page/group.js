// One group, for the admin: its limits, its tokens and its removal.
import { get, Refusal, send } from "./api.js";
import { askToConfirm, showNewToken } from "./dialogs.js";
import { create, focusHeading, fromTemplate } from "./dom.js";
import { onUse, showNotice } from "./messages.js";
import { createTable } from "./table.js";

const NOT_FOUND = 404;

function createRevokeButton(group, { id, name }) {
  const button = create("button", { type: "button", ariaLabel: `Revoke ${name || id}` }, "Revoke");
  onUse(button, async () => {
    const isSure = await askToConfirm({
      question: `Revoke the token ${id}${name && ` of ${name}`}?`,
      consequence: "It stops working at once. The group's jobs go on.",
      verb: "Revoke it",
    });
    if (!isSure) return;
    await send("DELETE", `groups/${group}/tokens/${id}`);
    focusHeading();
    showNotice(`The token ${id} is revoked.`);
  });
  return button;
}

/** A field shows its default until it is typed in, so a refresh never overwrites what the admin has entered. */
function drawLimits(form, group) {
  for (const field of form.querySelectorAll("input")) {
    if (field.defaultValue !== `${group[field.name]}`) field.defaultValue = group[field.name];
  }
}

/** Only what was changed is sent, so that somebody else's change to another limit stands. */
function readChanges(form) {
  const changed = [...form.querySelectorAll("input")].filter((field) => field.value !== field.defaultValue);
  return Object.fromEntries(changed.map((field) => [field.name, field.valueAsNumber]));
}

export function createGroupView({ id: name, welcome, goTo }) {
  const parts = fromTemplate("group");
  parts.name.textContent = `Group ${name}`;
  parts.removal.hidden = name === welcome.group;
  const showTokens = createTable(parts.tokens, {
    label: "List of tokens",
    empty: "The group has no tokens.",
    keyOf: (token) => token.id,
    columns: {
      Id: (token) => token.id,
      Name: (token) => token.name || "–",
      Action: (token) => createRevokeButton(name, token),
    },
  });

  async function refresh() {
    if (!welcome.is_admin) throw new Refusal(NOT_FOUND, "Only the admin manages groups.");
    const views = await get("groups");
    const view = views.find(({ group }) => group.name === name);
    if (!view) throw new Refusal(NOT_FOUND, `There is no group '${name}'.`);
    drawLimits(parts.limits, view.group);
    showTokens(view.tokens.map((id) => ({ id, name: view.token_names[id] })));
  }

  onUse(parts.limits, async () => {
    const group = await send("PATCH", `groups/${name}`, readChanges(parts.limits));
    drawLimits(parts.limits, group);
    parts.limits.reset();
    showNotice("The share and limits are saved.");
  });

  onUse(parts.issue, async () => {
    const query = new URLSearchParams({ token_name: parts.issue.elements.holder.value });
    const issued = await send("POST", `groups/${name}/tokens?${query}`);
    parts.issue.reset();
    await showNewToken(issued.token);
  });

  onUse(parts.remove, async () => {
    const isSure = await askToConfirm({
      question: `Remove the group ${name}?`,
      consequence: "Its tokens stop working at once. Its usage stays on record.",
      verb: "Remove it",
    });
    if (!isSure) return;
    await send("DELETE", `groups/${name}`);
    goTo("#/groups", `The group ${name} is removed.`);
  });

  return { root: parts.root, refresh };
}
