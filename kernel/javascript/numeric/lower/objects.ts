// Fields of plain objects, and of instances of a script's classes.
import type { Node } from "@babel/types";
import { OBJECT } from "../../../../bindings/quickjs/binary/layout.ts";
import { type FixedType, isKnown, type ObjectType, type Path, pathTo } from "../model/types.ts";
import type { Code } from "../wasm/code.ts";
import { boxed, load, replace } from "./boxes.ts";
import type { Builder, Value } from "./builder.ts";
import { Unsupported } from "./compilation.ts";
import { makeLiteral } from "./literals.ts";
import { outerPlace, type Place } from "./variables.ts";

export function fieldPlace(builder: Builder, object: Value, type: ObjectType, name: string, node: Node): Place {
  const { compilation } = builder;
  const field = compilation.sampler.fieldOf(type, name);
  const slot = (index: number): Code =>
    builder.temporary("i32", ["i32.add", ["i32.load", OBJECT.fields, object.code], 8 * index]);
  // A path is followed at entry, so it cannot lead through a field that the code changes.
  const path = object.path && !compilation.knows(`field ${name}`) ? pathTo("property", object.path, name) : undefined;
  const missing = (): Unsupported => new Unsupported(node, `${builder.textOf(node)} is not a plain field`, true);
  return {
    read: () => {
      const isData = field?.type ? field.type.kind !== "fixed" : !(path && isSettingAt(builder, path));
      if (field && isData) return { ...load(builder, slot(field.index), field, node), path };
      if (field && path) return knownAt(builder, path, node, name);
      const method = !field && !compilation.knows(`field ${name}`) && compilation.sampler.methodOf(type, name);
      if (!method) throw missing();
      return { type: method, code: 0 };
    },
    write: (value) => {
      if (!field) throw missing();
      compilation.learn(`field ${name}`);
      field.isWritten = true;
      const box = boxed(builder, value, field, node);
      replace(builder, slot(field.index), box, node);
    },
  };
}

/** A member of `Math`, of a class or of a module, which is treated as an outer variable. */
export function memberPlace(builder: Builder, { path }: FixedType, name: string, node: Node): Place {
  const place = outerPlace(builder, pathTo("property", path, name), node, builder.textOf(node));
  return {
    read: place.read,
    write: (value) => {
      place.write(value);
      builder.noteChange();
    },
  };
}

export function newObject(builder: Builder, fields: [name: string, value: Value][], node: Node): Value {
  const { sampler } = builder.compilation;
  const names = fields.map(([name]) => name);
  if (new Set(names).size < names.length || names.includes("__proto__")) {
    throw new Unsupported(node, "the object has a key twice, or __proto__");
  }
  const type = sampler.literalType(names);
  const boxes = fields.map(([name, value]) => boxed(builder, value, sampler.fieldOf(type, name), node));
  const write = (parts: string[]): string => `({ ${names.map((name, index) => `${name}: ${parts[index]}`)} })`;
  return { type, code: makeLiteral(builder, "object", write, boxes, node) };
}

function isSettingAt({ compilation: { live } }: Builder, path: Path): boolean {
  const slot = live.resolve(path);
  return slot !== undefined && live.settingIn(slot.value) !== undefined;
}

function knownAt(builder: Builder, path: Path, node: Node, name: string): Value {
  const value = outerPlace(builder, path, node, name).read();
  if (!isKnown(value.type)) throw new Unsupported(node, `${name} is a function in some objects only`);
  return value;
}
