/** Compiled text in parts, so that each character can be traced to the source. A string is text of ours. */
export type Piece =
  | string
  | Piece[]
  /** A copy of the source. */
  | { start: number; end: number }
  /** Text of ours whose errors are blamed on the source at `anchor`. */
  | { text: string; anchor: number }
  /** As many line breaks as bring the output to this line, so that even a raw `error.stack` has the right lines. */
  | { line: number };

export interface Compiled {
  code: string;
  /** The offset in the source for one in `code`. */
  sourceOffset(offset: number): number;
}

/**
 * The engine blames a call or an index on its closing bracket, where people look for it at `anchor`. It knows the
 * column of a bracket only after white space.
 */
export function closing(bracket: string, anchor: number): Piece {
  return { text: ` ${bracket}`, anchor };
}

export function joined(pieces: Piece[], separator: string): Piece[] {
  return pieces.flatMap((piece, index) => (index === 0 ? [piece] : [separator, piece]));
}

export function assemble(root: Piece, source: string): Compiled {
  const segments: number[] = [];
  // The engine counts columns from 0 on the first line and from 1 on the others; this space evens that out.
  const parts = [" "];
  let length = 1;
  let line = 1;
  const append = (text: string): void => {
    if (text === "") return;
    parts.push(text);
    length += text.length;
    for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) line++;
  };
  const add = (piece: Piece): void => {
    if (typeof piece === "string") append(piece);
    else if (Array.isArray(piece)) piece.forEach(add);
    else if ("line" in piece) append("\n".repeat(Math.max(0, piece.line - line)));
    else if ("text" in piece) {
      segments.push(length, piece.anchor, 0);
      append(piece.text);
    } else if (piece.end > piece.start) {
      segments.push(length, piece.start, piece.end - piece.start - 1);
      append(source.slice(piece.start, piece.end));
    }
  };
  add(root);
  return { code: parts.join(""), sourceOffset: lookUpIn(Int32Array.from(segments)) };
}

/** Each segment is three numbers: its offset in the code, that in the source, and how far the two go on together. */
function lookUpIn(segments: Int32Array): Compiled["sourceOffset"] {
  return (offset) => {
    let at = segments.length - 3;
    while (at >= 0 && segments[at] > offset) at -= 3;
    return at < 0 ? 0 : segments[at + 1] + Math.min(offset - segments[at], segments[at + 2]);
  };
}
