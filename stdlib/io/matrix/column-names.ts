import { checkIndex } from "../../core/checks.ts";
import { FormatError } from "../../core/errors.ts";
import { checkInterrupt } from "../../core/host.ts";

const MOST_NAMES_SHOWN = 20;

export function hasNames(names: readonly string[], wanted: readonly string[]): boolean {
  const placesOf = placeFinder(names);
  return wanted.every((name) => placesOf(name).length > 0);
}

/** The indices of columns given by index, or by their names in any row of the header. */
export function findColumns(
  columns: readonly (string | number)[],
  headers: string[][],
  width: number,
  path: string,
): number[] {
  const finders = headers.map(placeFinder);
  return columns.map((column) => {
    if (typeof column === "number") {
      checkIndex("Column", column, width);
      return column;
    }
    const places = finders.map((placesOf) => placesOf(column)).findLast((found) => found.length > 0) ?? [];
    return onlyPlace(places, column, headers, path);
  });
}

function onlyPlace(places: number[], column: string, headers: string[][], path: string): number {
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
function placeFinder(names: readonly string[]): (wanted: string) => number[] {
  const exact = placesBy(names, (name) => name);
  let loose: Map<string, number[]> | undefined;
  return (wanted) => {
    checkInterrupt();
    const places = (exact.get(wanted) ?? []).concat(exact.get(`'${wanted}`) ?? []);
    if (places.length > 0) return places;
    loose ??= placesBy(names, simplified);
    return loose.get(simplified(wanted)) ?? [];
  };
}

function placesBy(names: readonly string[], keyOf: (name: string) => string): Map<string, number[]> {
  const places = new Map<string, number[]>();
  names.forEach((name, index) => {
    checkInterrupt();
    const key = keyOf(name);
    if (!places.has(key)) places.set(key, []);
    places.get(key)?.push(index);
  });
  return places;
}

function simplified(name: string): string {
  return name
    .normalize("NFKC")
    .replace(/[\p{Cf}\0]/gu, "")
    .replace(/\s+/g, " ")
    .trim()
    .toUpperCase();
}
