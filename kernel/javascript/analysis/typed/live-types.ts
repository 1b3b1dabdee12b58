import type { GlueMap } from "../../../../bindings/glue/map.ts";
import { findTopics } from "../../../../bindings/help/topics.ts";
import { formatShape, type Shape } from "../quick/shapes.ts";

/** What a variable's value says about its type. */
export interface LiveType {
  text: string;
  /** Its declaration could add nothing. Otherwise this serves only where there is no declaration. */
  isCertain: boolean;
}

const PRIMITIVE = /^(number|string|boolean|bigint|symbol)$/;
const STANDARD_CLASS = /^((Uint|Int|Float|BigInt|BigUint)\d+(Clamped)?Array|ArrayBuffer|Date|RegExp|Error)$/;
const CONTAINERS: Map<string, string> = new Map([
  ["Array", "any[]"],
  ["Map", "Map<any, any>"],
  ["Set", "Set<any>"],
]);

/** `isOwnClass` tells the names that cells have declared, which hide the map's. */
export function liveTypeOf(shape: Shape, map: GlueMap, isOwnClass: (name: string) => boolean): LiveType {
  const boundClass = (name: string): { isGeneric: boolean } | undefined => {
    const subject = isOwnClass(name) ? undefined : findTopics(map, name)[0]?.subject;
    return subject?.kind === "class" ? { isGeneric: subject.typeParameters !== undefined } : undefined;
  };
  const isCertain = (name: string): boolean =>
    PRIMITIVE.test(name) || STANDARD_CLASS.test(name) || boundClass(name)?.isGeneric === false;
  const text = formatShape(shape, isCertain);
  if (text) return { text, isCertain: true };
  const name = typeof shape === "string" ? shape : "element" in shape ? "Array" : "Object";
  if (boundClass(name)) return { text: `InstanceType<typeof ${name}>`, isCertain: false };
  return { text: isOwnClass(name) ? name : (CONTAINERS.get(name) ?? "any"), isCertain: false };
}
