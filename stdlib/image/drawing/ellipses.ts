import { checkNumber } from "../../core/checks.ts";
import type { PointLike } from "../../linalg/point.ts";
import { finitePoint } from "../pixels/checks.ts";
import { FARTHEST, type Pen } from "./pen.ts";

/** An `Ellipse`, or its numbers. */
export type EllipseLike = {
  /** The centre. */
  center: PointLike;
  /** The semi-axis along `angle`. */
  a: number;
  /** The other semi-axis. */
  b: number;
  /** From the x axis toward the y axis, in radians; 0 by default. */
  angle?: number;
};

/** The first and last pixel of a row that lie inside a shape; the first is the greater where there is none. */
type Span = readonly [first: number, last: number];

const NO_SPAN: Span = [Infinity, -Infinity];

export function drawEllipse(pen: Pen, { center, a, b, angle = 0 }: EllipseLike): void {
  const [x, y] = finitePoint(center, FARTHEST);
  for (const radius of [a, b]) checkNumber("A radius", radius, 0, FARTHEST);
  checkNumber("The angle", angle);
  // A thin outline is drawn half a pixel out, so that it passes through the pixels nearest to the curve.
  const margin = pen.fills && pen.lineWidth === 1 && Math.min(a, b) >= 0.5 ? 0 : pen.lineWidth / 2;
  const outer = ellipseSpans(x, y, a + margin, b + margin, angle);
  let hole = ellipseSpans(x, y, a - margin, b - margin, angle);
  if (pen.fills) hole = () => NO_SPAN;
  else if (pen.lineWidth === 1) hole = (row) => interior(outer, row);

  const reach = Math.max(a, b) + margin;
  pen.forEachRow(y - reach, y + reach, (row) => {
    const [first, last] = outer(row);
    const [holeFirst, holeLast] = hole(row);
    pen.span(row, first, Math.min(last, holeFirst - 1));
    pen.span(row, Math.max(first, holeLast + 1), last);
  });
}

export function fillDisc(pen: Pen, x: number, y: number, radius: number): void {
  const spans = ellipseSpans(x, y, radius, radius, 0);
  pen.forEachRow(y - radius, y + radius, (row) => pen.span(row, ...spans(row)));
}

/** The pixels of a row whose four neighbours are all inside. */
function interior(spans: (row: number) => Span, row: number): Span {
  const [above, middle, below] = [spans(row - 1), spans(row), spans(row + 1)];
  return [Math.max(above[0], middle[0] + 1, below[0]), Math.min(above[1], middle[1] - 1, below[1])];
}

/** The middles of an ellipse's horizontal chords lie on a line, and their lengths fall off as in a circle. */
function ellipseSpans(x: number, y: number, a: number, b: number, angle: number): (row: number) => Span {
  if (a <= 0 || b <= 0) return () => NO_SPAN;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const squaredHalfHeight = (a * sin) ** 2 + (b * cos) ** 2;
  const slant = ((a * a - b * b) * sin * cos) / squaredHalfHeight;
  const stretch = (a * b) / squaredHalfHeight;
  // Pixel centres that lie on the curve count as inside, whatever the rounding.
  const slack = 1e-9;
  return (row) => {
    const room = squaredHalfHeight - (row - y) ** 2;
    if (room < -slack) return NO_SPAN;
    const [middle, half] = [x + slant * (row - y), stretch * Math.sqrt(Math.max(0, room)) + slack];
    return [Math.ceil(middle - half), Math.floor(middle + half)];
  };
}
