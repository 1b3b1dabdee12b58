// What scripts see of the program's own objects. It is found by reflection, and told as Glue entries.
import { type ClassEntry, createMap, type Entry } from "../../bindings/glue/map.ts";
import { SYMBOL_KEYS } from "../../bindings/glue/symbol-keys.ts";
import type { Signature, Type } from "../../bindings/glue/type.ts";
import { classNameOf, isPublic, ownPrototypesOf, stepsOf } from "./live.ts";

const ANY: Type = { kind: "unknown" };
const ANY_CALL: Signature[] = [{ parameters: [{ name: "args", type: ANY, rest: true }], returns: ANY }];

type Instance = Record<PropertyKey, unknown>;

/** Makes a class for each set of fields that instances of a class turn out to have. */
export class LiveClasses {
  private readonly byPrototype: WeakMap<object, Map<string, ClassEntry>> = new WeakMap();

  /** `instancesOf` gives those that scripts hold. */
  constructor(private readonly instancesOf: (entry: ClassEntry) => object[]) {}

  entryFor(instance: object): ClassEntry {
    const prototype: object = Object.getPrototypeOf(instance) ?? Object.prototype;
    const fields = Object.entries(Object.getOwnPropertyDescriptors(instance)).filter(([, field]) => field.enumerable);
    const shape = JSON.stringify(fields.map(([name, { value }]) => [name, typeof value === "function"]));
    const shapes = this.byPrototype.get(prototype) ?? new Map<string, ClassEntry>();
    const entry = shapes.get(shape) ?? this.newEntry(instance, fields);
    this.byPrototype.set(prototype, shapes.set(shape, entry));
    return entry;
  }

  private newEntry(instance: object, fields: [string, PropertyDescriptor][]): ClassEntry {
    const inherited = ownPrototypesOf(instance).flatMap((one) => Object.entries(Object.getOwnPropertyDescriptors(one)));
    const members = [...inherited.reverse(), ...fields].filter(([name]) => isPublic(name));
    const entries = new Map(members.map(([name, member]) => [name, memberEntry(name, member)]));
    for (const [name, key] of SYMBOL_KEYS) {
      const call = (self: Instance): object => stepsOf((self[key] as () => Iterator<unknown>)());
      if (key in instance) entries.set(name, { kind: "function", signatures: ANY_CALL, call });
    }
    const lateField = (name: string): Entry | undefined => {
      const owner = isPublic(name) && this.instancesOf(entry).find((one) => Object.keys(one).includes(name));
      return owner ? memberEntry(name, Object.getOwnPropertyDescriptor(owner, name) ?? {}) : undefined;
    };
    const entry: ClassEntry = {
      kind: "class",
      name: classNameOf(instance),
      host: Object,
      members: createMap({ entries, extends: lateField }),
      statics: createMap(),
      operators: {},
      fields: fields.map(([name]) => name).filter(isPublic),
    };
    return entry;
  }
}

function memberEntry(name: string, { value, get, set }: PropertyDescriptor): Entry {
  if (typeof value === "function") {
    const call = (self: Instance, args: unknown[]): unknown => Reflect.apply(self[name] as typeof value, self, args);
    return { kind: "function", signatures: ANY_CALL, call };
  }
  const assign = (self: Instance, given: unknown): void => {
    self[name] = given;
  };
  // Whether a field can be written may differ from one instance to the next.
  const isReadOnly = get !== undefined && set === undefined;
  const read = (self: Instance): unknown => self[name];
  return { kind: "property", type: ANY, isField: !get && !set, get: read, set: isReadOnly ? undefined : assign };
}
