// Numbers as programs and spreadsheets spell them.

export type DecimalMark = "." | ",";

const PLAIN = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const INFINITE = /^([+\-−]?)(?:inf|infinity|∞|1\.#inf0*)$/i;
const NOT_A_NUMBER = /^[+-]?(?:nan(?:\(\w*\))?|1\.#(?:ind|qnan)0*)$/i;
const NO_VALUE = /^(?:|n\/?a|<na>|null|none|missing|[-–—?.]|--|#(?:n\/a|nv|div\/0!|value!|num!|ref!|name\?|null!))$/i;
const CURRENCY = /^([+-]?)\s?\p{Sc}\s?|\s?\p{Sc}$/u;
/** A Fortran exponent has a D, or no letter at all when it needs three digits. */
const FORTRAN_EXPONENT = /(?<=[\d.])d(?=[+-]?\d+$)|(?<=\.\d+)(?=[+-]\d{3}$)/i;
/** Groups of three, or India's groups of two before the last. */
const GROUPED: Readonly<Record<DecimalMark, RegExp>> = {
  ".": /^[+-]?[1-9]\d{0,2}(?:([,'’\s])\d{3}(?:\1\d{3})*|(?:,\d\d)+,\d{3})(?=\.\d*$|$)/,
  ",": /^[+-]?[1-9]\d{0,2}([.'’\s])\d{3}(?:\1\d{3})*(?=,\d*$|$)/,
};
/** Longer cells can only be plain numbers, which keeps the patterns above from running long. */
const LONGEST_FORMATTED = 100;

/** The value of a trimmed cell, or undefined when it is no number with this decimal mark. */
export function parseNumeral(cell: string, decimal: DecimalMark): number | undefined {
  const plain = parseShort(cell, decimal) ?? parseUngrouped(cell, decimal);
  if (plain !== undefined || cell.length > LONGEST_FORMATTED) return plain;
  if (NOT_A_NUMBER.test(cell)) return NaN;
  const infinite = INFINITE.exec(cell);
  if (infinite) return infinite[1] === "" || infinite[1] === "+" ? Infinity : -Infinity;
  return parseFormatted(cell, decimal);
}

export function isNumeral(cell: string): boolean {
  return parseNumeral(cell, ".") !== undefined || parseNumeral(cell, ",") !== undefined;
}

/** Whether the cell spells out a whole number whose last digits `value` has lost. */
export function isRoundedInteger(cell: string, value: number, decimal: DecimalMark): boolean {
  const size = Math.abs(value);
  if (!(size > Number.MAX_SAFE_INTEGER && size < Infinity) || /[de%]/i.test(cell)) return false;
  const digits = cell.split(decimal)[0].replace(/\D/g, "").replace(/^0+/, "");
  // A float's own shortest spelling, as `writeMatrix` gives it, loses nothing.
  return digits.length > 15 && digits !== String(size) && digits !== String(BigInt(size));
}

/** An empty cell, or what a program writes in place of a value. */
export function isPlaceholder(cell: string): boolean {
  return NO_VALUE.test(cell);
}

/** The only decimal mark with which the cell is a number; "either" when both give numbers, but different ones. */
export function decimalMarkOf(cell: string): DecimalMark | "either" | undefined {
  const [withPoint, withComma] = [parseNumeral(cell, "."), parseNumeral(cell, ",")];
  if (Object.is(withPoint, withComma)) return undefined;
  if (withPoint === undefined) return ",";
  return withComma === undefined ? "." : "either";
}

/** The value of digits with at most a sign, an exponent and a decimal mark that cannot be taken for another. */
export function plainValueOf(text: string): number | undefined {
  return decimalMarkOf(text) === "either" ? undefined : (parseUngrouped(text, ".") ?? parseUngrouped(text, ","));
}

/** Clinger's fast path: up to 15 digits and their power of ten are exact, so one division rounds correctly. */
function parseShort(text: string, decimal: DecimalMark): number | undefined {
  const start = text[0] === "-" ? 1 : 0;
  if (text.length - start > 15) return undefined;
  let digits = 0;
  let divisor = 1;
  let hasMark = false;
  for (let i = start; i < text.length; i++) {
    const digit = text.charCodeAt(i) - 48;
    if (digit >= 0 && digit <= 9) {
      digits = 10 * digits + digit;
      if (hasMark) divisor *= 10;
    } else if (hasMark || text[i] !== decimal) return undefined;
    else hasMark = true;
  }
  if (text.length === start + Number(hasMark)) return undefined;
  return (start === 1 ? -digits : digits) / divisor;
}

function parseUngrouped(text: string, decimal: DecimalMark): number | undefined {
  if (decimal === "," && text.includes(".")) return undefined;
  const pointed = decimal === "," ? text.replace(",", ".") : text;
  return PLAIN.test(pointed) ? Number(pointed) : undefined;
}

function parseFormatted(cell: string, decimal: DecimalMark): number | undefined {
  const signed = cell
    .replace(/[！-～]/g, (fullWidth) => fullWidth.normalize("NFKC"))
    .replace(/[−–]/g, "-")
    .replace(/^\((.*)\)$/, "-$1")
    .replace(/^([\d.,]+)-$/, "-$1");
  const bare = signed.replace(CURRENCY, "$1").replace(/\s?%$/, "");
  const ungrouped = bare.replace(GROUPED[decimal], (whole) => whole.replace(/[^\d+-]/g, ""));
  // Shifting the exponent, unlike dividing by 100, rounds only once.
  return parseUngrouped(signed.endsWith("%") ? `${ungrouped}e-2` : ungrouped.replace(FORTRAN_EXPONENT, "e"), decimal);
}
