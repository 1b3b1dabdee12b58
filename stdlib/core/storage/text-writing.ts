// What the writers of OpenCV's and ORB-SLAM's text files share.

const PIECE_LENGTH = 65_536;

export function* encodeLines(lines: Iterable<string>): Generator<Uint8Array> {
  let piece = "";
  for (const line of lines) {
    piece += `${line}\n`;
    if (piece.length < PIECE_LENGTH) continue;
    yield Buffer.from(piece);
    piece = "";
  }
  yield Buffer.from(piece);
}

/** The point marks a whole number as a real. It is all that tells float descriptors from binary ones. */
export function real(value: number): string {
  const text = String(value);
  return text.includes(".") ? text : text.replace(/(?=e)|$/, ".");
}
