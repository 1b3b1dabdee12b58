import { ShapeError } from "../../core/errors.ts";
import type { Grid } from "../../core/grid.ts";
import type { Operand } from "../../linalg/arrays/elementwise.ts";
import type { VectorLike } from "../../linalg/vector.ts";
import { checkSameSize } from "./checks.ts";
import { type ColorModel, hasAlpha } from "./color-model.ts";

export type Action = "add" | "subtract" | "multiply" | "divide";

interface Planes {
  readonly planes: readonly Grid[];
  readonly model: ColorModel;
}

/** The second operand for each colour of `image`. A number or a grey picture stands for every colour. */
export function operandsForColors(
  action: Action,
  image: Planes,
  other: Planes | VectorLike | number,
): readonly Operand[] {
  const colors = colorsOf(image);
  if (typeof other === "number") return colors.map(() => other);
  if (!("planes" in other)) {
    if (other.length === colors.length) return Array.from(other);
    throw new ShapeError(
      `Cannot ${action} ${other.length} numbers and the ${colors.length} colours of an image in ${image.model}`,
    );
  }
  const [own, theirs] = [colors[0], other.planes[0]];
  checkSameSize(action, { width: own.cols, height: own.rows }, { width: theirs.cols, height: theirs.rows });
  if ((action === "add" || action === "subtract") && own.type !== theirs.type) {
    throw new TypeError(
      `Cannot ${action} pictures of types ${own.type} and ${theirs.type}, whose white may differ: convert one first`,
    );
  }
  const others = colorsOf(other);
  if (others.length === 1) return colors.map(() => theirs);
  if (others.length === colors.length) return others;
  throw new ShapeError(`Cannot ${action} images in ${image.model} and ${other.model}: convert one first`);
}

function colorsOf({ planes, model }: Planes): readonly Grid[] {
  return hasAlpha(model) ? planes.slice(0, -1) : planes;
}
