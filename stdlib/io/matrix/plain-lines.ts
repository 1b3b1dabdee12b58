// The short way through the body of a file: plain numbers go from the line to their place, with no cells in between.
import type { DecimalMark } from "./numerals.ts";
import { WHITE_SPACE } from "./rows.ts";

const [TAB, SPACE, QUOTE, HASH, PLUS, MINUS, ZERO, LETTER_E] = [...'\t "#+-0e'].map((text) => text.charCodeAt(0));
/** Up to here a power of ten is exact, so one product or quotient with exact digits rounds correctly. */
const POWERS = Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));
const MOST_EXACT = Number.MAX_SAFE_INTEGER;

/** Reads lines that hold no surprise. For any other it gives false, and the general reader decides. */
export class PlainLineReader {
  /** The cells of the last line that are not read as numbers, by their place in the line. */
  readonly texts: string[] = [];
  private readonly delimiter: number;
  private readonly isSpaced: boolean;
  private at: number = 0;

  /** `places` has, for each cell of a line, where its number goes in a row, or -1. */
  constructor(
    private readonly places: Int32Array,
    delimiter: string,
  ) {
    this.delimiter = delimiter.charCodeAt(0);
    this.isSpaced = delimiter === WHITE_SPACE;
  }

  /** While `decimal` is not known, only whole numbers are plain. */
  read(line: string, decimal: DecimalMark | undefined, target: Float64Array, start: number): boolean {
    const { places, delimiter, isSpaced } = this;
    const mark = decimal === undefined || decimal.charCodeAt(0) === delimiter ? -2 : decimal.charCodeAt(0);
    this.at = 0;
    for (let cell = 0; cell < places.length; cell++) {
      if (cell > 0) {
        const code = codeAt(line, this.at++);
        if (code !== delimiter && !(isSpaced && code === TAB)) return false;
      }
      this.skipBlanks(line);
      if (!(places[cell] < 0 ? this.readText(line, cell) : this.readNumber(line, mark, target, start + places[cell])))
        return false;
    }
    this.skipBlanks(line);
    return this.at === line.length;
  }

  private skipBlanks(line: string): void {
    for (let code = codeAt(line, this.at); code === SPACE || (code === TAB && this.isSpaced); )
      code = codeAt(line, ++this.at);
  }

  private readText(line: string, cell: number): boolean {
    let end = this.at;
    for (; end < line.length; end++) {
      const code = line.charCodeAt(end);
      if (code === this.delimiter) break;
      if (code < SPACE || code === QUOTE || code === HASH) return false;
    }
    this.texts[cell] = line.slice(this.at, end).trim();
    this.at = end;
    return !this.isSpaced || this.texts[cell] !== "";
  }

  private readNumber(line: string, mark: number, target: Float64Array, place: number): boolean {
    const first = this.at;
    let at = first;
    let code = codeAt(line, at);
    const sign = code === MINUS ? -1 : 1;
    if (code === MINUS || code === PLUS) code = codeAt(line, ++at);
    let digits = 0;
    let count = 0;
    let exponent = 0;
    for (; isDigit(code); code = codeAt(line, ++at), count++) digits = 10 * digits + (code - ZERO);
    if (digits >= MOST_EXACT) return false;
    if (code === mark) {
      for (code = codeAt(line, ++at); isDigit(code); code = codeAt(line, ++at), exponent--)
        digits = 10 * digits + (code - ZERO);
    }
    if (count === 0 && exponent === 0) return false;
    if ((code | 0x20) === LETTER_E) {
      code = codeAt(line, ++at);
      const direction = code === MINUS ? -1 : 1;
      if (code === MINUS || code === PLUS) code = codeAt(line, ++at);
      if (!isDigit(code)) return false;
      let stated = 0;
      for (; isDigit(code); code = codeAt(line, ++at)) stated = 10 * stated + (code - ZERO);
      exponent += direction * stated;
    }
    this.at = at;
    if (digits <= MOST_EXACT && Math.abs(exponent) < POWERS.length) {
      target[place] = sign * (exponent < 0 ? digits / POWERS[-exponent] : digits * POWERS[exponent]);
    } else target[place] = Number.parseFloat(line.slice(first, at).replace(",", "."));
    return true;
  }
}

/** -1 past the end, where `charCodeAt` would throw V8 off its fast path. */
function codeAt(line: string, at: number): number {
  return at < line.length ? line.charCodeAt(at) : -1;
}

function isDigit(code: number): boolean {
  return code >= ZERO && code <= ZERO + 9;
}
