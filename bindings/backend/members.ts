import { type ArgumentCheck, compileArgumentCheck } from "../glue/check-call.ts";
import type { TypeChecker } from "../glue/check-types.ts";
import {
  allEntries,
  type ClassEntry,
  type FunctionEntry,
  type HostClass,
  ITERATOR,
  type PropertyEntry,
} from "../glue/map.ts";
import { originalOf, refuseCompiler } from "../glue/script-values.ts";
import type { Boundary } from "./boundary.ts";
import type { EntryTable } from "./entry-table.ts";
import type { HostFunction } from "./guest.ts";
import type { Overrides } from "./overrides.ts";
import { lend } from "./ownership.ts";
import { projectOnto } from "./projection.ts";

const NUMBERS_READ_AHEAD = 4096;
const MOST_FACTORIES_NAMED = 4;

/** What members belong to: the instances of a class, the class itself, or a namespace. */
export interface Owner<Value> {
  /** What goes before a name in messages: `Matrix.` or nothing. */
  prefix: string;
  isInstance?: boolean;
  /** The host receiver for the guest's `this`. */
  receiver(self: Value, label: string): unknown;
}

/** Makes the guest functions behind a map's entries. They check what they are given, call the host, and convert. */
export class Members<Value> {
  constructor(
    readonly boundary: Boundary<Value>,
    readonly entries: EntryTable<Value>,
    private readonly checker: TypeChecker,
    private readonly overrides: Overrides<Value>,
  ) {}

  instancesOf(entry: ClassEntry, receiverName: string = '"this"'): Owner<Value> {
    const { objects } = this.boundary;
    const host = entry.host as new () => object;
    const receiver = (self: Value, label: string): object => {
      const instance = objects.hostOf(self);
      if (instance instanceof host) return instance;
      throw new TypeError(`${label} needs a ${entry.name} as its ${receiverName}`);
    };
    return { prefix: `${entry.name}.`, isInstance: true, receiver };
  }

  /** `nearestBoundTo` gives the bound class that a script's class extends. */
  staticsOf(entry: ClassEntry, nearestBoundTo: (guestClass: Value) => HostClass | undefined): Owner<Value> {
    const receiver = (self: Value): HostClass => {
      const named = this.entries.hostClassOf(self) ?? nearestBoundTo(self);
      return named && Object.prototype.isPrototypeOf.call(entry.host, named) ? named : entry.host;
    };
    return { prefix: `${entry.name}.`, receiver };
  }

  newMethod(owner: Owner<Value>, name: string, entry: FunctionEntry): Value {
    const { boundary, checker, overrides } = this;
    const { guest, convert } = boundary;
    const label = owner.prefix + name;
    const { parameters, returns } = entry.signatures[0];
    // Calls such as `get(row, col)` fill loops, and need no other check than that of the values' tags.
    const numberCount = parameters.every(({ type }) => type.kind === "number") ? parameters.length : undefined;
    const readAhead = "element" in returns && returns.element.kind === "number" ? NUMBERS_READ_AHEAD : 0;
    // JSON.stringify passes it a key, whether or not it takes one.
    const isToJson = name === "toJSON" && entry.signatures.every(({ parameters }) => parameters.length === 0);
    let check: ArgumentCheck | undefined;
    const copies = entry.isOfLibrary || isToJson ? undefined : convert.copies;
    const member = entry.isOfLibrary ? name : undefined;
    const call = (receiver: unknown, args: unknown[]): unknown => {
      const wasInLibrary = boundary.isInLibrary;
      boundary.isInLibrary = member !== undefined;
      try {
        const result = overrides.isScripted(receiver)
          ? overrides.bypass(receiver, name, () => entry.call(receiver, args))
          : entry.call(receiver, args);
        return member || name === ITERATOR ? result : projectOnto(result, returns, checker);
      } finally {
        boundary.isInLibrary = wasInLibrary;
      }
    };
    const method: HostFunction<Value> = (self, argc, argv) => {
      check ??= compileArgumentCheck(label, entry.signatures, checker);
      const receiver = owner.receiver(self, label);
      if (!entry.isOfLibrary) convert.copies?.settle?.();
      const numbers = argc === numberCount ? guest.readNumbersAt(argv, argc) : undefined;
      if (copies && !numbers && argc > 0) {
        return copies.lend(this.valuesAt(argv, argc), check, (args) => call(receiver, args));
      }
      const result = call(receiver, numbers ?? check(boundary.readArguments(isToJson ? 0 : argc, argv)));
      return name === ITERATOR
        ? convert.newIterator(result as Iterator<unknown>, readAhead, member)
        : convert.toGuest(result, member);
    };
    return this.entries.add(boundary.newFunction(name, method, owner.isInstance), entry);
  }

  newGetter(owner: Owner<Value>, name: string, entry: PropertyEntry): Value {
    const { boundary, checker, overrides } = this;
    const label = owner.prefix + name;
    const { convert } = boundary;
    const copies = entry.isOfLibrary ? undefined : convert.copies;
    const read = (receiver: unknown): unknown =>
      overrides.isScripted(receiver)
        ? overrides.bypass(receiver, name, () => entry.get(receiver))
        : entry.get(receiver);
    const getter: HostFunction<Value> = (self) => {
      const receiver = owner.receiver(self, label);
      copies?.settle?.();
      const value = read(receiver);
      if (typeof value === "function" && !originalOf(value) && !checker.catalog.entryOf(value)) {
        // Declarations often give a method as a field.
        refuseCompiler(value);
        return boundary.wrapFunction(name, value.bind(receiver));
      }
      // Whoever has the property still has the object.
      const isObject = typeof value === "object" && value !== null && lend(value);
      if (!isObject || !copies) return convert.toGuest(value, entry.isOfLibrary ? name : undefined);
      const shown = projectOnto(value, entry.type, checker) as object;
      const access = entry.set && {
        get: () => projectOnto(read(receiver), entry.type, checker),
        set: (changed: unknown, makeInPlace?: () => void) => {
          const checked = checker.enforce(entry.type, label)(changed);
          // Whoever else has a field's data sees the change too.
          const isInPlace = makeInPlace && checked === changed && (entry.isField ?? hasField(receiver, name, shown));
          if (isInPlace) makeInPlace();
          entry.set?.(receiver, isInPlace ? shown : checked);
        },
      };
      return copies.ofProperty(shown, label, access);
    };
    return boundary.newFunction(name, getter, owner.isInstance);
  }

  /** That of a read-only property throws, since a language may pass over an assignment that has no setter. */
  newSetter(owner: Owner<Value>, name: string, entry: PropertyEntry): Value {
    const { boundary } = this;
    const label = owner.prefix + name;
    let check: ((value: unknown) => unknown) | undefined;
    const setter: HostFunction<Value> = (self, argc, argv) => {
      if (!entry.set) throw new TypeError(`${label} is read-only`);
      if (!entry.isOfLibrary) boundary.convert.copies?.settle?.(argc > 0 ? argv : undefined);
      check ??= this.checker.enforce(entry.type, label);
      entry.set(owner.receiver(self, label), check(argc > 0 ? boundary.convert.toHost(argv) : undefined));
      return boundary.guest.undefined;
    };
    return boundary.newFunction(name, setter, owner.isInstance);
  }

  /**
   * Its first argument is the class that the script named. If that is the script's own, `adopt` makes the guest object,
   * and sees to it that the object's class and fields last as long as the host object.
   */
  newConstructor(entry: ClassEntry, adopt: (instance: object, subclass: Value) => Value): Value {
    const { boundary } = this;
    const { guest, objects, convert } = boundary;
    let check: ArgumentCheck | undefined;
    return boundary.newFunction(entry.name, (_self, argc, named) => {
      const isExtended = this.entries.hostClassOf(named) !== entry.host;
      if (!entry.construct) throw new TypeError(`${entry.name} cannot be constructed.${adviseFactories(entry)}`);
      if (entry.abstract && !isExtended)
        throw new TypeError(`${entry.name} is abstract: construct a class that extends it`);
      check ??= compileArgumentCheck(`new ${entry.name}`, entry.construct.signatures, this.checker);
      const instance = this.construct(entry.construct, check, argc - 1, guest.argumentAt(named, 1));
      if (!isExtended || objects.guestOf(instance) !== undefined) return convert.toGuest(instance);
      const adopted = adopt(instance, named);
      this.overrides.attach(instance, entry);
      return adopted;
    });
  }

  private construct(entry: FunctionEntry, check: ArgumentCheck, argc: number, argv: Value): object {
    const { boundary } = this;
    const { copies } = boundary.convert;
    if (!copies || entry.isOfLibrary) return entry.call(undefined, check(boundary.readArguments(argc, argv))) as object;
    copies.settle?.();
    let instance: unknown;
    copies.lend(this.valuesAt(argv, argc), check, (args) => {
      instance = entry.call(undefined, args);
    });
    return instance as object;
  }

  private valuesAt(argv: Value, count: number): Value[] {
    return Array.from({ length: count }, (_, index) => this.boundary.guest.argumentAt(argv, index));
  }
}

function hasField(holder: unknown, name: string, value: object): boolean {
  return Object.getOwnPropertyDescriptor(Object(holder), name)?.value === value;
}

function adviseFactories(entry: ClassEntry): string {
  const factories = [...allEntries(entry.statics)]
    .filter(([, member]) => member.kind === "function")
    .slice(0, MOST_FACTORIES_NAMED)
    .map(([name]) => `${entry.name}.${name}()`);
  return factories.length === 0 ? "" : ` Try ${factories.join(", ")}.`;
}
