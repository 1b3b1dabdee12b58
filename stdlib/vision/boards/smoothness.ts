import { type Lattice, turnsOf } from "./lattice.ts";
import { lengthOf, moved, type Point, stepBetween } from "./plane.ts";

/** A kink may be this share of a cell, and so many times the board's median kink more. */
const LARGEST_KINK = 0.05;
const MEDIAN_KINKS = 5;

/** Perspective and lenses bend rows and columns gradually. A point that something in front has displaced makes a kink. */
export function isSmooth(lattice: Lattice): boolean {
  const lines = turnsOf(lattice).slice(0, 2).flat();
  const kinks = lines.flatMap(kinksAlong).sort((first, second) => first - second);
  return kinks.every((kink) => kink < LARGEST_KINK + MEDIAN_KINKS * kinks[kinks.length >> 1]);
}

/** The third differences, in cells. */
function kinksAlong(line: Point[]): number[] {
  return line.slice(3).map((last, i) => {
    const middle = stepBetween(line[i + 1], line[i + 2]);
    return lengthOf(moved(stepBetween(line[i], last), middle, -3)) / lengthOf(middle);
  });
}
