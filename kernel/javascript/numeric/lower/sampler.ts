import type { Handle } from "../../../../bindings/quickjs/binary/engine.ts";
import type { Address } from "../../../../bindings/quickjs/binary/heap.ts";
import { OBJECT, TAG } from "../../../../bindings/quickjs/binary/layout.ts";
import type { Live } from "../live/live.ts";
import {
  type ArrayType,
  BOOLEAN,
  type FixedType,
  INT,
  NUMBER,
  type ObjectType,
  type Path,
  pathTo,
  type Type,
  UNDEFINED,
} from "../model/types.ts";
import { LAYOUTS } from "./arrays.ts";

const SAMPLED_ELEMENTS = 32;
const DEEPEST_ARRAY = 6;

/** Gives live values their types. One object has one type, which the compiler may refine. */
export class Sampler {
  private readonly known: Map<Address, ArrayType | FixedType> = new Map();
  private readonly objects: Map<string, ObjectType> = new Map();
  private readonly instances: Map<ObjectType, Address[]> = new Map();

  constructor(private readonly live: Live) {}

  /** A grid in a variable is always worth the page cache, since it is described only once. */
  variableAt(value: Handle, path: Path): Type | undefined {
    const { heap, library } = this.live;
    const setting = this.live.settingIn(value);
    if (setting !== undefined) return { kind: "setting", value: setting, path };
    const type = heap.tagOf(value) === TAG.undefined ? UNDEFINED : this.typeAt(value, path, 0);
    return (type?.kind === "library" && library.gridTypeOf(library.objectIn(value) as object)) || type;
  }

  /** Undefined unless the objects have a plain field of that name. */
  fieldOf(type: ObjectType, name: string): ReturnType<ObjectType["fields"]["get"]> {
    const index = type.keys.indexOf(this.live.heap.atomOf(name));
    if (index < 0 || type.fields.has(name)) return type.fields.get(name);
    const path = type.sample && pathTo("property", type.sample, name);
    const slot = path && this.live.resolve(path);
    if (path && !slot) return undefined;
    const { heap } = this.live;
    const found = path && slot && this.typeAt(slot.value, path, 0);
    // Records of floats mostly start with some zeros, so one float makes all fields numbers.
    const hasFloats = (object: Address): boolean =>
      type.keys.some((_, at) => this.isFloat(heap.word(object + OBJECT.fields) + 8 * at));
    const isNumber = found === INT && this.instances.get(type)?.some(hasFloats);
    type.fields.set(name, { key: `fields of ${type.keys}`, index, type: isNumber ? NUMBER : found });
    return type.fields.get(name);
  }

  methodOf(type: ObjectType, name: string): FixedType | undefined {
    const path = type.sample && pathTo("property", type.sample, name);
    const slot = path && this.live.resolve(path);
    const method = path && slot && this.typeAt(slot.value, path, 0);
    if (method?.kind !== "fixed") return undefined;
    type.methods.set(name, method);
    return method;
  }

  literalType(names: string[]): ObjectType {
    const { heap, builtIns } = this.live;
    return this.objectType(
      builtIns.addressOf("Object.prototype"),
      names.map((name) => heap.atomOf(name)),
    );
  }

  private typeAt(value: Handle, path: Path, depth: number): Type | undefined {
    const { engine, heap, library } = this.live;
    if (heap.tagOf(value) === TAG.boolean) return BOOLEAN;
    if (this.live.isNumber(value))
      return Object.is(engine.readNumber(value), engine.readNumber(value) | 0) ? INT : NUMBER;
    const object = heap.objectIn(value);
    if (!object || this.known.has(object)) return this.known.get(object);
    const kind = this.live.dataKindOf(value);
    if (kind === "Array") return this.arrayAt(object, path, depth);
    if (kind === "Object") {
      const type = this.objectType(heap.prototypeOf(object), heap.keysOf(object));
      type.sample ??= path;
      this.instances.set(type, [...(this.instances.get(type) ?? []), object]);
      return type;
    }
    if (kind === "Bound") {
      const host = library.objectIn(value);
      return host && library.typeOf(host);
    }
    if (kind) return kind in LAYOUTS ? { kind: "typed", name: kind } : undefined;
    this.known.set(object, { kind: "fixed", path, identity: this.live.identityOf(value) });
    return this.known.get(object);
  }

  private arrayAt(array: Address, path: Path, depth: number): ArrayType {
    const { heap } = this.live;
    const type: ArrayType = { kind: "array", element: { key: `elements ${path.key}` } };
    this.known.set(array, type);
    const count = depth < DEEPEST_ARRAY ? heap.word(array + OBJECT.elementCount) : 0;
    for (let index = 0; index < count; index += Math.ceil(count / SAMPLED_ELEMENTS)) {
      const value = heap.word(array + OBJECT.elements) + 8 * index;
      const found = this.typeAt(value, { key: `${path.key}[${index}]`, step: "element", of: path, index }, depth + 1);
      const { element } = type;
      if (!element.type || (element.type === INT && this.isFloat(value)))
        element.type = this.isFloat(value) ? NUMBER : found;
      if (element.type && element.type !== INT && element.type.kind !== "object") break;
    }
    return type;
  }

  /** A whole number may be kept as a float too, and compiled code reads it as what it is kept as. */
  private isFloat(value: Handle): boolean {
    return this.live.isNumber(value) && this.live.heap.tagOf(value) !== TAG.int;
  }

  private objectType(prototype: Address, keys: number[]): ObjectType {
    const key = `object ${prototype} ${keys}`;
    const type = this.objects.get(key) ?? { kind: "object", key, keys, fields: new Map(), methods: new Map() };
    this.objects.set(key, type);
    return type;
  }
}
