// What the writers of the two text formats share.
import type { DescriptorSet } from "../tree/descriptor-set.ts";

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

export function descriptorText(centers: DescriptorSet, node: number): string {
  const row = centers.row(node);
  return (centers.type === "binary" ? row : Array.from(row, (value) => real(Number(value.toPrecision(9))))).join(" ");
}

/** The point marks a whole number as a real. It is all that tells float descriptors from binary ones. */
export function real(value: number): string {
  const text = String(value);
  return text.includes(".") ? text : text.replace(/(?=e)|$/, ".");
}
