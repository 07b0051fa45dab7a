// The two lines above a view: lasting trouble with the pool, and the outcome of the user's last action.
import { Refusal } from "./api.js";
import { setContent } from "./dom.js";

export function explain(error) {
  return error instanceof Refusal ? error.message : `The pool does not answer (${error.message}).`;
}

export function showTrouble(text) {
  setContent(document.getElementById("trouble"), text);
}

export function showNotice(text, { isFailure = false } = {}) {
  const notice = document.getElementById("notice");
  notice.classList.toggle("failure", isFailure);
  setContent(notice, text);
}

/** Runs an action when a button is clicked or a form is submitted: one at a time, and saying why if it fails. */
export function onUse(control, action) {
  control.addEventListener(control instanceof HTMLFormElement ? "submit" : "click", async (event) => {
    event.preventDefault();

    // A control that was truly disabled would lose the keyboard's focus.
    if (control.classList.contains("busy")) return;
    control.classList.add("busy");
    showNotice("");
    try {
      await action();
    } catch (error) {
      showNotice(explain(error), { isFailure: true });
    } finally {
      control.classList.remove("busy");
    }
  });
}
