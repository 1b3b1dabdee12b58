// Pasted data is the commonest long source. It holds nothing to compile, and its tree would take 100 times its size.
const SHORTEST = 2000;
const DEEPEST = 8;
const PART = /[ \t\n,]*(?:[[\]]|[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)/y;

/** Where the array literal at `start` ends, if it is long and holds only numbers and such arrays. */
export function endOfNumberList(source: string, start: number): number | undefined {
  let depth = 0;
  PART.lastIndex = start;
  while (depth <= DEEPEST && PART.test(source)) {
    const end = PART.lastIndex;
    if (source[end - 1] === "[") depth++;
    else if (source[end - 1] === "]" && --depth === 0) return end - start >= SHORTEST ? end : undefined;
    else if (!/[\s,\]]/.test(source[end] ?? "")) return undefined;
  }
  return undefined;
}
