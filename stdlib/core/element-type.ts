import { allocate } from "./host.ts";

/** How elements are stored: floats of 64 or 32 bits, signed (`i`) or unsigned (`u`) integers. */
export type ElementType = "f64" | "f32" | "i32" | "u32" | "i16" | "u16" | "i8" | "u8";

export type Elements =
  Float64Array | Float32Array | Int32Array | Uint32Array | Int16Array | Uint16Array | Int8Array | Uint8Array;

interface Traits {
  array: { new (buffer: ArrayBuffer): Elements; new (length: number): Elements; BYTES_PER_ELEMENT: number };
  isInteger: boolean;
  min: number;
  max: number;
}

export const ELEMENT_TRAITS: Readonly<Record<ElementType, Traits>> = {
  f64: { array: Float64Array, isInteger: false, min: -Infinity, max: Infinity },
  f32: { array: Float32Array, isInteger: false, min: -Infinity, max: Infinity },
  i32: { array: Int32Array, isInteger: true, min: -(2 ** 31), max: 2 ** 31 - 1 },
  u32: { array: Uint32Array, isInteger: true, min: 0, max: 2 ** 32 - 1 },
  i16: { array: Int16Array, isInteger: true, min: -32_768, max: 32_767 },
  u16: { array: Uint16Array, isInteger: true, min: 0, max: 65_535 },
  i8: { array: Int8Array, isInteger: true, min: -128, max: 127 },
  u8: { array: Uint8Array, isInteger: true, min: 0, max: 255 },
};

/** How the Wasm kernels name the types. */
export const TYPE_CODES: Readonly<Record<ElementType, number>> = {
  f64: 0,
  f32: 1,
  i32: 2,
  u32: 3,
  i16: 4,
  u16: 5,
  i8: 6,
  u8: 7,
};

export function allocateElements(type: ElementType, length: number): Elements {
  return allocate(ELEMENT_TRAITS[type].array, length);
}

/** Integer types round and saturate, where a typed array would truncate and wrap. */
export function storable(value: number, type: ElementType): number {
  if (type === "f64" || type === "f32") return value;
  const { min, max } = ELEMENT_TRAITS[type];
  return Math.min(max, Math.max(min, Math.round(value)));
}
