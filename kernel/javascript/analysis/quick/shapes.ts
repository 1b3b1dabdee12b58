import type { Live } from "../../../link/live.ts";

/** What a live value is made of: the name of its type, an array of one shape, or a plain object. */
export type Shape = string | { element: Shape } | { fields: [name: string, shape: Shape][] };

/** Bounds the look-ups for one value, and so also ends cycles. */
const MOST_LOOKUPS = 48;

/** A tuple is told from a list by this many elements. */
const ELEMENTS_SAMPLED = 3;

/**
 * The shape of the value at a path from the global object, unless it is large or mixed. It knows what declarations
 * cannot: what was pushed to an empty array, parsed or imported.
 */
export function liveShape(live: Live, root: string[]): Promise<Shape | undefined> {
  let lookups = 0;
  const shapeAt = async (path: string[]): Promise<Shape | undefined> => {
    const members = ++lookups > MOST_LOOKUPS ? undefined : await live.members(path);
    if (members?.type === "Array") return arrayAt(path);
    if (members?.type !== "Object") return members?.type;
    const fields: [string, Shape][] = [];
    for (const { name: key } of members.names.filter((one) => !(one.name in Object.prototype))) {
      const shape = await shapeAt([...path, key]);
      if (!shape) return undefined;
      fields.push([key, shape]);
    }
    return { fields };
  };
  const arrayAt = async (path: string[]): Promise<Shape | undefined> => {
    const element = await shapeAt([...path, "0"]);
    for (let index = 1; element && index < ELEMENTS_SAMPLED; index++) {
      const other = (await shapeAt([...path, String(index)])) ?? element;
      if (other !== "undefined" && JSON.stringify(other) !== JSON.stringify(element)) return undefined;
    }
    return element && { element };
  };
  return shapeAt(root);
}

/** A shape as a TypeScript type, if `isCertain` accepts every name in it. */
export function formatShape(shape: Shape, isCertain: (type: string) => boolean): string | undefined {
  if (typeof shape === "string") return isCertain(shape) ? shape : undefined;
  if ("element" in shape) return formatShape(shape.element, isCertain)?.concat("[]");
  const types = shape.fields.map(([, inner]) => formatShape(inner, isCertain));
  if (types.length === 0 || types.includes(undefined)) return undefined;
  return `{ ${shape.fields.map(([name], index) => `${JSON.stringify(name)}: ${types[index]}`).join("; ")} }`;
}
