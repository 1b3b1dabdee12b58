import type { ElementType } from "../../core/element-type.ts";
import { ShapeError } from "../../core/errors.ts";
import type { Rect } from "../../core/rectangle.ts";
import { precisionFor } from "../rows/row-memory.ts";
import { CHANNEL_COUNTS, type ColorModel, hasAlpha } from "./color-model.ts";
import type { RasterFormat } from "./raster.ts";

/** The format that holds all the parts, one after another in the direction of `side`, and where each of them goes. */
export function layOutStack(
  parts: readonly RasterFormat[],
  side: "width" | "height",
): { format: RasterFormat; places: Rect[] } {
  if (parts.length === 0) throw new RangeError("There is nothing to stack");
  const [first] = parts;
  const across = side === "width" ? "height" : "width";
  let total = 0;
  const places = parts.map((part) => {
    const { width, height } = part;
    if (part[across] !== first[across]) {
      throw new ShapeError(
        `Cannot stack pictures of ${first.width}×${first.height} and ${width}×${height} pixels: the ${across}s differ`,
      );
    }
    const place = side === "width" ? { x: total, y: 0, width, height } : { x: 0, y: total, width, height };
    total += part[side];
    return place;
  });
  const size = { width: first.width, height: first.height, [side]: total };
  const model = commonModel([...new Set(parts.map((part) => part.model))]);
  const types: ElementType[] = [...new Set(parts.map((part) => part.type))];
  const type = types.length === 1 ? first.type : precisionFor(...types);
  return { format: { ...size, model, type, layout: first.layout }, places };
}

function commonModel(models: readonly ColorModel[]): ColorModel {
  if (models.length === 1) return models[0];
  if (models.every((model) => CHANNEL_COUNTS[model] <= 2)) return "grayAlpha";
  return models.some(hasAlpha) ? "rgba" : "rgb";
}
