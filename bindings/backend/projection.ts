import { compileArgumentCheck } from "../glue/check-call.ts";
import type { TypeChecker } from "../glue/check-types.ts";
import { checkNesting, isPlainObject, originalOf } from "../glue/script-values.ts";
import type { Field, Type } from "../glue/type.ts";
import { isData } from "./changes.ts";

/**
 * A function may declare an interface and give an instance of a class that is not bound, also inside a list or an object.
 * The script then gets the declared fields and methods, and nothing else of the instance. Any other value stays as it is.
 */
export function projectOnto(root: unknown, rootType: Type, checker: TypeChecker): unknown {
  const { catalog } = checker;
  const projections = new Map<object, unknown>();

  function project(value: unknown, declared: Type, depth: number): unknown {
    if (typeof value !== "object" || value === null || originalOf(value) || catalog.classOf(value)) return value;
    if (projections.has(value)) return projections.get(value);
    checkNesting(depth);
    const type = shapeOf(declared);
    const inner = (item: unknown, itemType: Type): unknown => project(item, itemType, depth + 1);
    if (type.kind === "promise" && value instanceof Promise) return value.then((one) => inner(one, type.element));
    if (type.kind === "object" && !isData(value)) {
      const copy = {};
      projections.set(value, copy);
      return Object.assign(copy, Object.fromEntries(type.fields.map((one) => [one.name, fieldOf(value, one, depth)])));
    }
    const isNumeric = "element" in type && type.element.kind === "number";
    if (isNumeric || type.kind === "unknown" || !(Array.isArray(value) || isPlainObject(value))) return value;
    projections.set(value, value);
    let copy: object | undefined;
    for (const [key, item] of Array.isArray(value) ? value.entries() : Object.entries(value)) {
      const itemType = typeof item === "object" && typeAt(type, key);
      const shown = itemType ? inner(item, itemType) : item;
      if (Object.is(shown, item)) continue;
      copy ??= Array.isArray(value) ? [...value] : { ...value };
      Reflect.set(copy, key, shown);
    }
    return projections.set(value, copy ?? value).get(value);
  }

  function fieldOf(instance: object, { name, type }: Field, depth: number): unknown {
    const value: unknown = Reflect.get(instance, name);
    if (type.kind !== "function" || typeof value !== "function") return project(value, type, depth + 1);
    const check = compileArgumentCheck(name, [type.signature], checker);
    return (...args: unknown[]): unknown => Reflect.apply(value, instance, check(args));
  }

  /** Without its name, and without the options that are no objects. */
  function shapeOf(declared: Type): Type {
    const type = (declared.kind === "named" && catalog.aliasNamed(declared.name)?.type) || declared;
    const options = type.kind === "union" ? type.options.filter(({ kind }) => !PRIMITIVES.includes(kind)) : [];
    return options.length === 1 ? shapeOf(options[0]) : type;
  }

  return typeof root === "object" ? project(root, rootType, 0) : root;
}

const PRIMITIVES: Type["kind"][] = ["null", "undefined", "void", "number", "string", "boolean", "bigint", "literal"];

function typeAt(type: Type, key: string | number): Type | undefined {
  if (type.kind === "object") return type.fields.find(({ name }) => name === key)?.type;
  if (type.kind === "tuple") return type.elements[key as number];
  if (type.kind === "record") return type.value;
  return "element" in type ? type.element : undefined;
}
