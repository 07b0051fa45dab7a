// Asks for a token.
import { keepToken } from "./api.js";
import { fromTemplate } from "./dom.js";
import { onUse } from "./messages.js";

export function createSignInView(onSignIn) {
  const parts = fromTemplate("sign-in");
  onUse(parts.form, () => {
    keepToken(parts.form.elements.token.value);
    return onSignIn();
  });
  return { root: parts.root };
}
