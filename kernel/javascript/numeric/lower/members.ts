// Chooses by the object's type what `a.b`, `a[i]` and `a.b(…)` are.
import type { Node } from "@babel/types";
import { operatorMethod } from "../../../../bindings/glue/catalog.ts";
import { describe, INT, isLibrary } from "../model/types.ts";
import type { Code } from "../wasm/code.ts";
import { elementPlace, isArray, lengthOf } from "./arrays.ts";
import { type Builder, NOTHING, type Value } from "./builder.ts";
import { Unsupported } from "./compilation.ts";
import { toFloat } from "./conversions.ts";
import { asGridIfLarge, cellPlace, sample, sizeOf } from "./grids.ts";
import { callMethod, entryOf, type Operand, propertyPlace } from "./library-calls.ts";
import { fieldPlace, memberPlace } from "./objects.ts";
import type { Place } from "./variables.ts";

const SIDES: Record<string, "rows" | "cols"> = {
  rows: "rows",
  height: "rows",
  cols: "cols",
  width: "cols",
  length: "cols",
};
const AXES = ["x", "y", "z"];

/** 1 for a vector, 2 for a matrix or a channel, and 0 for anything else. */
export function rankOf(builder: Builder, { type }: Value): number {
  return isLibrary(type) ? builder.compilation.live.library.rankOf(type.entry) : 0;
}

export function namedMember(builder: Builder, object: Value, name: string, node: Node): Place {
  const { type } = object;
  if (type.kind === "object") return fieldPlace(builder, object, type, name, node);
  if (type.kind === "fixed") return memberPlace(builder, type, name, node);
  if (isArray(type) && name === "length") return readOnly(() => lengthOf(builder, object, node), node);
  if (!isLibrary(type)) throw new Unsupported(node, `${name} of ${describe(type)} is not compiled`);
  if (type.kind === "small" && rankOf(builder, object) === 1 && AXES.includes(name)) {
    // A small vector's length tells its class.
    builder.compilation.expectMember(node, name);
    const hasNoAxes: Code = ["i32.gt_u", ["i32.sub", sizeOf(builder, object, "cols").code, 2], 1];
    builder.surpriseIf(hasNoAxes, node, `a vector has no ${name}`);
    return cellPlace(builder, object, [{ type: INT, code: AXES.indexOf(name) }], node);
  }
  if (rankOf(builder, object) > 0 && hasMember(builder, object, name, node)) {
    if (AXES.includes(name)) return cellPlace(builder, object, [{ type: INT, code: AXES.indexOf(name) }], node);
    if (type.kind !== "library" && Object.hasOwn(SIDES, name))
      return readOnly(() => sizeOf(builder, object, SIDES[name]), node);
  }
  return propertyPlace(builder, object, name, node);
}

/** `keys` has two for an element of a matrix. */
export function indexedMember(builder: Builder, object: Value, keys: Value[], node: Node): Place {
  if (isArray(object.type) && keys.length === 1) return elementPlace(builder, object, keys[0], node);
  if (keys.length === rankOf(builder, object)) {
    for (const name of ["row", "get", "set"]) builder.compilation.expectMember(node, name);
    return cellPlace(builder, object, keys, node);
  }
  const isIndexed = isLibrary(object.type) && keys.length === 1;
  const through = (operator: "[]" | "[]=", args: Value[]): Value => {
    const name = isIndexed && operatorMethod(entryOf(object), operator);
    if (!name) throw new Unsupported(node, `${describe(object.type)} cannot be indexed like this in compiled code`);
    return callMethod(builder, object, name, args, node);
  };
  return { read: () => through("[]", keys), write: (value) => void through("[]=", [...keys, value]) };
}

export function callLibraryMethod(
  builder: Builder,
  object: Value,
  name: string,
  args: Operand[],
  node: Node,
  offset: number,
): Value {
  const viaHost = (): Value => callMethod(builder, object, name, args, node, offset);
  const rank = rankOf(builder, object);
  if (rank === 0 || !hasMember(builder, object, name, node)) return viaHost();
  const takesPoint = name === "at" || name === "setAt" || name === "sample";
  const isWrite = name === "set" || name === "setAt";
  const [point, ...rest] = args;
  const operands = takesPoint ? [...(coordinatesOf(point) ?? []), ...rest] : args;
  const values = operands.filter((operand) => "type" in operand);
  const areNumbers =
    values.length === operands.length && values.every(({ type }) => type.kind === "int" || type.kind === "number");
  if (!(takesPoint || isWrite || name === "get") || !areNumbers) return viaHost();
  if (values.length !== rank + Number(isWrite) || (takesPoint && values.length !== args.length + 1)) return viaHost();
  if (name === "sample") {
    const grid = asGridIfLarge(builder, object, node);
    const [y, x] = values.map((value) => toFloat(value, node));
    return grid.type.kind === "grid" ? sample(builder, grid, x, y, viaHost) : viaHost();
  }
  const place = cellPlace(builder, object, values.slice(0, rank), node);
  if (!isWrite) return place.read();
  place.write(values[rank]);
  return NOTHING;
}

/** The row and the column of `[x, y]` or `{ x, y }`. */
function coordinatesOf(point: Operand | undefined): Operand[] | undefined {
  if (point && "list" in point) return point.list.length === 2 ? point.list.toReversed() : undefined;
  const fields = new Map(point && "fields" in point && point.fields.length === 2 ? point.fields : []);
  const [x, y] = [fields.get("x"), fields.get("y")];
  return x && y && [y, x];
}

/** Whether every object of the value's type has it. */
function hasMember(builder: Builder, object: Value, name: string, node: Node): boolean {
  const member = builder.compilation.live.library.memberOf(entryOf(object), name);
  if (member) builder.compilation.expectMember(node, name);
  return member !== undefined && member.classes === undefined;
}

function readOnly(read: () => Value, node: Node): Place {
  return {
    read,
    write: () => {
      throw new Unsupported(node, "setting a size is not compiled");
    },
  };
}
