// The library's arrays as NumPy's: a type, a shape, and the elements with the last index fastest.
import { ELEMENT_TRAITS, type Elements, type ElementType } from "../../stdlib/core/element-type.ts";
import { type Grid, packedGrid, sizeOf } from "../../stdlib/core/grid.ts";
import { channelOver } from "../../stdlib/image/any-channel.ts";
import { USUAL_MODELS } from "../../stdlib/image/pixels/color-model.ts";
import { joinedPlanes } from "../../stdlib/image/pixels/raster.ts";
import { Image, Mask, Matrix, Vector } from "../../stdlib/index.ts";
import { copyOf } from "../../stdlib/linalg/arrays/copy.ts";
import { vectorOver } from "../../stdlib/linalg/vector.ts";

export interface PlainArray {
  type: ElementType | "bool";
  shape: number[];
  bytes: Uint8Array;
}

/** It takes over the memory of `bytes`, which must be all of its buffer. */
export function libraryArrayOf({ type, shape, bytes }: PlainArray): Vector | Matrix | Mask | Image {
  const [rows, cols, channels] = shape.length === 1 ? [1, ...shape] : shape;
  if (type === "bool") return new Mask(packedGrid("u8", bytes, rows, cols), shape.length === 1);
  const data = new ELEMENT_TRAITS[type].array(bytes.buffer as ArrayBuffer);
  if (channels) {
    return Image.wrap(data, {
      width: cols,
      height: rows,
      type,
      model: USUAL_MODELS[channels - 1],
      layout: "interleaved",
    });
  }
  const grid = packedGrid(type, data, rows, cols);
  if (shape.length === 1) return vectorOver(grid);
  return type === "f64" ? new Matrix(grid) : channelOver(grid);
}

/** Undefined for a value that is no array. */
export function plainArrayOf(value: object): PlainArray | undefined {
  if (value instanceof Vector) return packed(value.grid, [value.length]);
  if (value instanceof Matrix) return packed(value.grid, [value.rows, value.cols]);
  if (value instanceof Mask) {
    const { grid, isVector } = value;
    return { ...packed(grid, isVector ? [grid.cols] : [grid.rows, grid.cols]), type: "bool" };
  }
  if (value instanceof Image) {
    const samples = joinedPlanes(value.planes) ?? joinedPlanes(value.convert({ layout: "interleaved" }).planes);
    return packed(samples as Grid, [value.height, value.width, value.planes.length]);
  }
  const type = (Object.keys(ELEMENT_TRAITS) as ElementType[]).find(
    (name) => value instanceof ELEMENT_TRAITS[name].array,
  );
  const { length } = value as Elements;
  return type && packed(packedGrid(type, value as Elements, 1, length), [length]);
}

function packed(grid: Grid, shape: number[]): PlainArray {
  const isPacked = grid.colStride === 1 && (grid.rows === 1 || grid.rowStride === grid.cols);
  const { data, offset, type } = isPacked ? grid : copyOf(grid);
  const { buffer, byteOffset, byteLength } = data.subarray(offset, offset + sizeOf(grid));
  return { type, shape, bytes: new Uint8Array(buffer, byteOffset, byteLength) };
}
