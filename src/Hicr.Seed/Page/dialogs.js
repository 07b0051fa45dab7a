// What must be answered before the user goes on.
import { fromTemplate } from "./dom.js";

/** A dialog is part of the view, so it goes when the user leaves that or is signed out. */
function open({ root, dialog }) {
  document.getElementById("view").append(root);
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.addEventListener("close", () => {
      root.remove();
      resolve(dialog.returnValue);
    });
  });
}

/** Whether the user really wants what cannot be undone. The focus starts on the harmless answer. */
export async function askToConfirm({ question, consequence, verb }) {
  const parts = fromTemplate("confirm");
  parts.question.textContent = question;
  parts.consequence.textContent = consequence;
  parts.yes.textContent = verb;
  parts.yes.addEventListener("click", () => parts.dialog.close("yes"));
  parts.no.addEventListener("click", () => parts.dialog.close());
  return (await open(parts)) === "yes";
}

export function showNewToken(token) {
  const parts = fromTemplate("new-token");
  parts.token.value = token;
  parts.token.addEventListener("focus", () => parts.token.select());
  parts.done.addEventListener("click", () => parts.dialog.close());
  return open(parts);
}
