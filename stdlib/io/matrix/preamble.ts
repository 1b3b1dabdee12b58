import { checkInterrupt } from "../../core/host.ts";
import { isNumeral } from "./numerals.ts";

const LINES_SEARCHED = 2000;
const CHARACTERS_SEARCHED = 200_000;
/** Fewer lines of text are a title, which is passed over without help. */
const LEAST_PROSE = 3;

/**
 * The number of lines above a table that stands below a page of text, whose own numbers mislead the detection. It is
 * undefined where passing over those lines could cost a row of data.
 */
export function preambleLength(lines: Iterable<string>): number | undefined {
  const rows: { line: number; width: number; numbers: number }[] = [];
  let [line, characters] = [0, 0];
  for (const text of lines) {
    checkInterrupt();
    characters += text.length;
    if (++line > LINES_SEARCHED || characters > CHARACTERS_SEARCHED) break;
    const cells = text.split(/[\s,;|]+/).filter(Boolean);
    if (cells.length > 0) rows.push({ line, width: cells.length, numbers: cells.filter(isNumeral).length });
  }
  const width = rows.findLast((row) => row.numbers === row.width)?.width;
  const start = rows.findIndex((row) => row.width === width && row.numbers === width);
  if (start < LEAST_PROSE) return undefined;
  const isDamagedData = rows[start - 1].width === width && rows[start - 1].numbers > 0;
  const prose = rows.slice(0, start).filter((row) => row.width !== width && row.numbers < row.width);
  return !isDamagedData && prose.length >= LEAST_PROSE ? rows[start].line - 1 : undefined;
}
