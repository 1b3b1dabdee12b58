// On channels, `*` and `**` are the operations of matrices, which those who know NumPy do not expect.
import { advise } from "../core/host.ts";

interface Factor {
  readonly rows: number;
  readonly cols: number;
  readonly isChannel?: boolean;
}

/** A plain matrix as one factor is usual in linear algebra on a picture, and other shapes have no other reading. */
export function adviseOnProduct(left: Factor, other: object): void {
  const right: Partial<Factor> = other;
  if (!left.isChannel || !right.isChannel || left.rows !== right.rows || left.cols !== right.cols) return;
  advise(
    "a * b of two channels is their matrix product. Write a.mulElements(b) to multiply pixel by pixel. " +
      "If the matrix product is meant, copy a factor with Matrix.from or ComplexMatrix.from",
  );
}

export function adviseOnPower(base: Factor, exponent: number): void {
  if (!base.isChannel || exponent === 1) return;
  advise(
    "channel ** n is a matrix power. Write channel.powElements(n) to raise each pixel, " +
      "or Matrix.from(channel) ** n if the matrix power is meant",
  );
}
