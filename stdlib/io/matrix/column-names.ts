import { checkIndex } from "../../runtime/checks.ts";
import { FormatError } from "../../runtime/errors.ts";

const MOST_NAMES_SHOWN = 20;

export function hasName(names: readonly string[], wanted: string): boolean {
  return placesOf(names, wanted).length > 0;
}

/** The index of a column given by index, or by its name in any row of the header. */
export function findColumn(column: string | number, headers: string[][], width: number, path: string): number {
  if (typeof column === "number") {
    checkIndex("Column", column, width);
    return column;
  }
  const places = headers.map((names) => placesOf(names, column)).findLast((found) => found.length > 0) ?? [];
  if (places.length === 1) return places[0];
  if (places.length > 1) {
    throw new FormatError(`"${path}" has several columns named "${column}": pick one by index, ${places.join(" or ")}`);
  }
  if (headers.length === 0) {
    throw new FormatError(`"${path}" has no header with "${column}" and a name for each column: pick columns by index`);
  }
  const names = headers.flat().filter((name) => name !== "");
  const hint = /[^\0-\x7f]/.test(names.join("")) ? ". If they look garbled, pass { encoding }" : "";
  throw new FormatError(`"${path}" has no column "${column}". Its names are ${listOf(names)}${hint}`);
}

export function listOf(columns: readonly (string | number)[]): string {
  const shown = columns.slice(0, MOST_NAMES_SHOWN).map((column) => JSON.stringify(column));
  return `[${shown.join(", ")}${columns.length > shown.length ? ", …" : ""}]`;
}

/** Exact matches or, if there is none, those that differ only in what nobody sees as a difference. */
function placesOf(names: readonly string[], wanted: string): number[] {
  const placesWhere = (matches: (name: string) => boolean): number[] =>
    names.flatMap((name, index) => (matches(name) ? [index] : []));
  const exact = placesWhere((name) => name === wanted || name === `'${wanted}`);
  const loose = simplified(wanted);
  return exact.length > 0 ? exact : placesWhere((name) => simplified(name) === loose);
}

function simplified(name: string): string {
  return name
    .normalize("NFKC")
    .replace(/\p{Cf}/gu, "")
    .replace(/\s+/g, " ")
    .trim()
    .toUpperCase();
}
