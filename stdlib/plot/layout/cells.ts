import type { PictureLayer } from "../scene/description.ts";

/** The columns or rows of a picture that have a place on an axis: those from `first` to before `end`. */
export interface Cells {
  first: number;
  end: number;
  /** The value at which a cell begins, and the one before it ends. */
  edgeAt(index: number): number;
}

/** Cells meet halfway between their centres, as the axis spaces them. */
export function cellsOf(layer: PictureLayer, name: "x" | "y", log: boolean): Cells {
  const centers = layer[`${name}s`];
  if (!centers) {
    const [start, end] = name === "x" ? [layer.left, layer.picture.width] : [0, layer.picture.height];
    return { first: 0, end, edgeAt: (index) => start + index - 0.5 };
  }
  const hasPlace = (center: number): boolean => !log || center > 0;
  const [first, last] = [centers.findIndex(hasPlace), centers.findLastIndex(hasPlace)];
  const spaced = (index: number): number => (log ? Math.log10(centers[index]) : centers[index]);
  const edgeAt = (index: number): number => {
    const before = Math.max(first, Math.min(last - 1, index - 1));
    const step = first < last ? spaced(before + 1) - spaced(before) : 1;
    const edge = spaced(before) + step * (index - 0.5 - before);
    return log ? 10 ** edge : edge;
  };
  return { first, end: last + 1, edgeAt };
}
