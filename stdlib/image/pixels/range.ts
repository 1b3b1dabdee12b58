import { ELEMENT_TRAITS, type ElementType } from "../../core/element-type.ts";

/** The values that stand for black and white. */
export type Range = readonly [black: number, white: number];

/** 0 to 1 for floats; an integer type's least to its greatest value. */
export function rangeOf(type: ElementType): Range {
  const { isInteger, min, max } = ELEMENT_TRAITS[type];
  return isInteger ? [min, max] : [0, 1];
}
