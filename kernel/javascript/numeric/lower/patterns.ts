import type { Node } from "@babel/types";
import { unwrap } from "../../compiler/ast.ts";
import { type ArrayType, INT } from "../model/types.ts";
import { expectIteration } from "./arrays.ts";
import type { Builder, Value } from "./builder.ts";
import { Unsupported } from "./compilation.ts";
import { indexedMember, namedMember, rankOf } from "./members.ts";

const ANY_ARRAY: ArrayType = { kind: "array", element: { key: "" } };

/**
 * Reads the parts of `source` that a pattern names. A list stands for an array literal that need not be made. Where a
 * part is missing the code leaves, so a default is never needed.
 */
export function unpack(builder: Builder, pattern: Node, source: Value | Value[]): [target: Node, value: Value][] {
  const node = unwrap(pattern);
  if (node.type === "ArrayPattern") {
    const isVector = !Array.isArray(source) && rankOf(builder, source) === 1;
    if (isVector) builder.compilation.expectMember(node, "[Symbol.iterator]");
    else expectIteration(builder, Array.isArray(source) ? ANY_ARRAY : source.type, node);
    return node.elements.flatMap((element, index) => {
      if (!element) return [];
      const part = Array.isArray(source)
        ? source[index]
        : indexedMember(builder, source, [{ type: INT, code: index }], node).read();
      if (!part) throw new Unsupported(node, "the list is too short");
      return unpack(builder, element, part);
    });
  }
  const value = source as Value;
  if (node.type === "AssignmentPattern" && builder.compilation.valueOf(value.type) !== undefined)
    return unpack(builder, node.left, value);
  if (node.type === "RestElement" || node.type === "AssignmentPattern") {
    throw new Unsupported(node, `${builder.textOf(node)} is not compiled`);
  }
  if (node.type !== "ObjectPattern") return [[node, value]];
  return node.properties.flatMap((property) => {
    if (property.type !== "ObjectProperty" || property.computed)
      throw new Unsupported(property, "only plain fields are compiled");
    return unpack(
      builder,
      property.value,
      namedMember(builder, value, nameOfKey(builder, property.key), property).read(),
    );
  });
}

export function nameOfKey(builder: Builder, key: Node): string {
  if (key.type !== "Identifier") throw new Unsupported(key, `the key ${builder.textOf(key)} is not compiled`);
  return key.name;
}
