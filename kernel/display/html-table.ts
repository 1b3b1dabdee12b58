import type { Table } from "../../stdlib/linalg/arrays/format.ts";
import { cellText, shownIndices } from "../../stdlib/plot/elision.ts";

const [MOST_ROWS, MOST_COLUMNS] = [20, 12];
const DOTS = ["⋮", "⋯", "⋱"];

/**
 * A table of numbers with its indices and shape. It has no styles, so that it takes those of the notebook's theme, and
 * no `thead` or `th`, which JupyterLab's sanitised export would print as text.
 */
export function htmlTable(table: Table, note: string): string {
  const cols = shownIndices(table.cols, MOST_COLUMNS);
  const shape = `${table.rows}×${table.cols} ${note}`.trimEnd();
  const head = `<tr>${[shape, ...cols.map((col) => col ?? DOTS[1])].map(heading).join("")}</tr>`;
  const body = shownIndices(table.rows, MOST_ROWS).map((row) => {
    const cells = cols.map((col) => `<td>${cellText(table, row, col, DOTS)}</td>`);
    return `<tr>${heading(row ?? DOTS[0])}${cells.join("")}</tr>`;
  });
  return ["<table>", head, ...body, "</table>"].join("\n");
}

function heading(label: string | number): string {
  return `<td><b>${label}</b></td>`;
}
