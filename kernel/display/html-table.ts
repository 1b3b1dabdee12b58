import type { Table } from "../../stdlib/linalg/arrays/format.ts";
import { cellText, shownIndices } from "../../stdlib/plot/elision.ts";

const [MOST_ROWS, MOST_COLUMNS] = [20, 12];
const DOTS = ["⋮", "⋯", "⋱"];

/**
 * A table with its indices or names, and its shape. It has no styles, so that it takes those of the notebook's theme, and
 * no `thead` or `th`, which JupyterLab's sanitised export would print as text.
 */
export function htmlTable(table: Table, note: string, nameOf: (col: number) => string = String): string {
  const cols = shownIndices(table.cols, MOST_COLUMNS);
  const shape = `${table.rows}×${table.cols} ${note}`.trimEnd();
  const head = `<tr>${[shape, ...cols.map((col) => (col === null ? DOTS[1] : nameOf(col)))].map(heading).join("")}</tr>`;
  const body = shownIndices(table.rows, MOST_ROWS).map((row) => {
    const cells = cols.map((col) => `<td>${escaped(cellText(table, row, col, DOTS))}</td>`);
    return `<tr>${heading(row ?? DOTS[0])}${cells.join("")}</tr>`;
  });
  return ["<table>", head, ...body, "</table>"].join("\n");
}

function heading(label: string | number): string {
  return `<td><b>${escaped(String(label))}</b></td>`;
}

/** Notebooks also typeset what stands between dollar signs or after a backslash, unless an element parts the two. */
function escaped(text: string): string {
  return text.replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`).replace(/[$\\]/g, "<span>$&</span>");
}
