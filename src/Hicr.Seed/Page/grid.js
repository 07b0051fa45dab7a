// A fit's Ψ grid: for each model and baseline, a table of classes by knots.
import { create, fromTemplate, setContent } from "./dom.js";
import { formatNumber } from "./format.js";

// The gaps from the lowest Ψ up to which a cell is shaded. The key in pool.html names them too.
const NEAR = 2;
const CLOSE = 10;

const familyOf = (cell) => `${cell.model}, ${cell.baseline} baseline`;
const placeOf = (cell) => `${familyOf(cell)}/${cell.classes}/${cell.knots}`;
const distinct = (values) => [...new Set(values)];
const ascending = (numbers) => distinct(numbers).sort((a, b) => a - b);

function shadeOf(gap) {
  if (gap <= NEAR) return "near";
  return gap <= CLOSE ? "close" : "";
}

function createCell(cell, lowest, grid) {
  // A grid that has been widened need not be a rectangle.
  if (!cell) return create("td");
  if (cell.psi === null) return create("td", { className: "quiet" }, grid.is_provisional ? "not yet" : "no fit");

  const text = `${cell.is_bound ? "≤ " : ""}${formatNumber(cell.psi, 1)}`;
  const element = create("td", { className: `psi ${shadeOf(cell.psi - lowest)}` }, text);
  if (grid.chosen && placeOf(grid.chosen) === placeOf(cell)) {
    element.classList.add("chosen");
    element.append(create("small", {}, "chosen"));
  }
  return element;
}

function createFamilyTable(family, cells, drawCell) {
  const knots = ascending(cells.map((cell) => cell.knots));
  const headings = knots.map((count) => create("th", { scope: "col" }, `K = ${count}`));
  const head = create("tr", {}, create("th", { scope: "col" }, "Classes"), ...headings);

  const rows = ascending(cells.map((cell) => cell.classes)).map((classes) => {
    const inRow = knots.map((count) => cells.find((cell) => cell.classes === classes && cell.knots === count));
    return create("tr", {}, create("th", { scope: "row" }, classes), ...inRow.map(drawCell));
  });
  return create("table", {}, create("caption", {}, family), create("thead", {}, head), create("tbody", {}, ...rows));
}

function createTables(grid) {
  const lowest = Math.min(...grid.cells.map((cell) => cell.psi ?? Infinity));
  const drawCell = (cell) => createCell(cell, lowest, grid);
  const tables = distinct(grid.cells.map(familyOf)).map((family) => {
    const cells = grid.cells.filter((cell) => familyOf(cell) === family);
    return createFamilyTable(family, cells, drawCell);
  });
  return create("div", { className: grid.is_provisional ? "provisional" : "" }, ...tables);
}

function describe(grid) {
  const sentences = ["K sets how flexible the base hazards are."];
  if (grid.is_provisional) sentences.unshift("Each value is only the lowest found so far, and no model is chosen yet.");
  if (grid.cells.some((cell) => cell.is_bound)) sentences.push("A value after ≤ is an upper bound.");
  return sentences.join(" ");
}

/** @returns {Function} Shows a grid as the API gives it. */
export function createGrid(parent) {
  const parts = fromTemplate("grid");
  parts.root.hidden = true;
  parent.append(parts.root);

  return (grid) => {
    parts.provisional.hidden = !grid.is_provisional;
    setContent(parts.meaning, describe(grid));
    setContent(parts.note, grid.note);
    setContent(parts.tables, createTables(grid));
    parts.root.hidden = false;
  };
}
