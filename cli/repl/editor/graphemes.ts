/** Node 20's segmenter takes time in the square of a string's length, so it is given a window at a time. */
const WINDOW = 128;

/** Nothing below U+0300 joins its neighbour, and neither do the ideographs. */
function standsAlone(code: number): boolean {
  return !(code >= 0x300) || (code >= 0x4e00 && code <= 0x9fff);
}

let segmenter: Intl.Segmenter | undefined;

/** Where the grapheme that starts at `index` ends. */
export function graphemeEnd(text: string, index: number): number {
  if (index >= text.length) return text.length;
  if (standsAlone(text.charCodeAt(index)) && standsAlone(text.charCodeAt(index + 1))) return index + 1;
  segmenter ??= new Intl.Segmenter();
  return index + (segmenter.segment(text.slice(index, index + WINDOW)).containing(0)?.segment.length ?? 1);
}

/** Where the grapheme that ends at `index` starts. */
export function graphemeStart(text: string, index: number): number {
  let start = Math.max(0, index - 1);
  while (start > 0 && !(standsAlone(text.charCodeAt(start - 1)) && standsAlone(text.charCodeAt(start)))) start--;
  for (let end = graphemeEnd(text, start); end < index; end = graphemeEnd(text, end)) start = end;
  return start;
}
