// A table that is refreshed in place: an entry keeps its row, and a cell changes only if its content does.
import { create, setContent } from "./dom.js";

/**
 * @param {HTMLElement} parent
 * @param {object} options
 * @param {string} options.label What a screen reader calls the table.
 * @param {string} options.empty What is shown in place of a table without rows.
 * @param {Function} options.keyOf Tells one entry from another.
 * @param {object} options.columns For each heading, a function from an entry to its cell's text or element.
 * @param {string[]} options.numbers The headings of the columns that are set right.
 * @returns {Function} Shows a list of entries.
 */
export function createTable(parent, { label, empty, keyOf, columns, numbers = [] }) {
  const headings = Object.keys(columns);
  const classOf = (heading) => (numbers.includes(heading) ? "number" : "");
  const headCells = headings.map((heading) => create("th", { scope: "col", className: classOf(heading) }, heading));
  const body = create("tbody");
  const table = create("table", {}, create("thead", {}, create("tr", {}, ...headCells)), body);
  const scroller = create("section", { className: "scroll", ariaLabel: label, tabIndex: 0, hidden: true }, table);
  const placeholder = create("p", { className: "quiet", hidden: true }, empty);
  parent.append(scroller, placeholder);

  let rows = new Map();

  function rowOf(entry) {
    const createCell = (heading) => create("td", { className: classOf(heading) });
    const row = rows.get(keyOf(entry)) ?? create("tr", {}, ...headings.map(createCell));
    for (const [index, heading] of headings.entries()) setContent(row.cells[index], columns[heading](entry));
    return row;
  }

  return (entries) => {
    const focused = document.activeElement;
    const wanted = new Map(entries.map((entry) => [keyOf(entry), rowOf(entry)]));
    for (const [key, row] of rows) {
      if (!wanted.has(key)) row.remove();
    }
    for (const [index, row] of [...wanted.values()].entries()) {
      if (body.rows[index] !== row) body.insertBefore(row, body.rows[index]);
    }
    rows = wanted;
    scroller.hidden = entries.length === 0;
    placeholder.hidden = entries.length > 0;

    // Moving a row takes the focus from it.
    if (focused !== document.activeElement) focused.focus({ preventScroll: true });
  };
}
