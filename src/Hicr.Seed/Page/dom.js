// Makes and changes elements. Users' text is only ever set as text, and never parsed as HTML.

export function create(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/** A copy of a template of pool.html as "root", and each element in it that has a data-part under that name. */
export function fromTemplate(id) {
  const root = create("div", {}, document.getElementById(id).content.cloneNode(true));
  const parts = { root };
  for (const element of root.querySelectorAll("[data-part]")) parts[element.dataset.part] = element;
  return parts;
}

/** Leaves equal content alone, so that a refresh takes away neither the keyboard's focus nor a selection. */
export function setContent(parent, content) {
  if (content === "") return parent.replaceChildren();
  const node = content instanceof Node ? content : document.createTextNode(content);
  const isSame = parent.childNodes.length === 1 && parent.firstChild.isEqualNode(node);
  if (!isSame) parent.replaceChildren(node);
}

/** Gives the keyboard a place to go on from, and makes a screen reader say where it is. */
export function focusHeading() {
  const heading = document.querySelector("h1");
  heading.tabIndex = -1;
  heading.focus({ preventScroll: true });
}
