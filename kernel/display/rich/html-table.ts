import type { Table } from "../../../stdlib/linalg/arrays/format.ts";
import { cellText, shownIndices } from "../../../stdlib/plot/elision.ts";

const [MOST_ROWS, MOST_COLUMNS] = [20, 12];
const DOTS = ["⋮", "⋯", "⋱"];

/** A table of numbers with its indices and shape. It has no styles, so that it takes those of the notebook's theme. */
export function htmlTable(table: Table, note: string): string {
  const cols = shownIndices(table.cols, MOST_COLUMNS);
  const shape = `${table.rows}×${table.cols} ${note}`.trimEnd();
  const head = `<tr><th>${shape}</th>${cols.map((col) => `<th>${col ?? DOTS[1]}</th>`).join("")}</tr>`;
  const body = shownIndices(table.rows, MOST_ROWS).map((row) => {
    const cells = cols.map((col) => `<td>${cellText(table, row, col, DOTS)}</td>`);
    return `<tr><th>${row ?? DOTS[0]}</th>${cells.join("")}</tr>`;
  });
  return ["<table>", `<thead>${head}</thead>`, "<tbody>", ...body, "</tbody>", "</table>"].join("\n");
}
