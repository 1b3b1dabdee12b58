import { FormatError } from "../errors.ts";
import { reserve } from "../host.ts";

const LINE_END = /\r\n|\r\r\n|[\r\n\u0085\u2028\u2029]/;
const RARE_LINE_END = /[\r\u0085\u2028\u2029]/;
/** A line becomes cells, and each costs far more than its characters. */
const BYTES_PER_CHARACTER = 16;

/** Loggers and C programs leave zero bytes in text too, but not among many other control characters. */
function isBinary(piece: string): boolean {
  if (!piece.includes("\0")) return false;
  const controls = piece.match(/(?![\0\s])\p{Cc}/gu)?.length ?? 0;
  return controls > Math.max(2, piece.length / 100);
}

/** The lines of text that comes in pieces, whatever its line ends. */
export function* linesOf(pieces: Iterable<string>, path: string): Generator<string> {
  let unfinished = "";
  let heldReturns = "";
  for (const piece of pieces) {
    if (isBinary(piece)) throw new FormatError(`"${path}" is not a text file: it holds zero bytes`);
    // A carriage return at the end of a piece may be half of a line end.
    const text = heldReturns + piece;
    heldReturns = piece !== "" && text.endsWith("\r") ? "\r" : "";
    const lines = text.slice(0, text.length - heldReturns.length).split(RARE_LINE_END.test(text) ? LINE_END : "\n");
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop() ?? "";
    if (lines.length === 0) reserve(BYTES_PER_CHARACTER * piece.length);
    yield* lines;
  }
  // DOS programs end a file with Ctrl-Z.
  yield unfinished.endsWith("\x1a") ? unfinished.slice(0, -1) : unfinished;
}
