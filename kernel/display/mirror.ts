// Node's own `inspect` prints a script's values. It is given host values of the same shape, as far as it will look.
import { inspect } from "node:util";
import { allEntries } from "../../bindings/glue/map.ts";
import { defineField } from "../../bindings/glue/script-values.ts";
import { GuestException, type Handle } from "../../bindings/quickjs/engine.ts";
import { readValue, typedArrayClass } from "../../bindings/quickjs/from-guest.ts";
import type { Realm } from "../worker/realm.ts";
import type { Property } from "./reflector.ts";
import { functionShell, regExpShell, withClassName } from "./shells.ts";

const MIRROR_BYTES = 256;
const ENTRY_BYTES = 40;
/** Listing the keys of a longer array takes too long, so properties besides its elements are not shown. */
const LONGEST_ARRAY_WITH_KEYS = 1000;

export interface MirrorLimits {
  depth: number;
  /** Of each array and collection. */
  mostItems: number;
  /** Whether a script's own inspection methods, and the getters of bound classes, may run. */
  runsCode: boolean;
}

export class Mirror {
  private readonly mirrors: Map<number, unknown> = new Map();
  /** Breadth first, so that an object that is met twice is filled for the shallower place. */
  private readonly fillings: (() => void)[] = [];

  constructor(
    private readonly realm: Realm,
    private readonly limits: MirrorLimits,
  ) {}

  of(value: Handle): unknown {
    const mirror = this.mirror(value, 0);
    for (const fill of this.fillings) fill();
    this.fillings.length = 0;
    return mirror;
  }

  private mirror(value: Handle, level: number): unknown {
    const { engine, backend, guest, reflector, memory } = this.realm;
    const type = engine.typeOf(value);
    if (type === "symbol") return Symbol(readValue(backend, guest.call("descriptionOf", value)) as string | undefined);
    if (type !== "object") return readValue(backend, value);
    const object = reflector.unwrap(value);
    const address = engine.addressOf(object);
    // One level past the depth is named, not opened, so what it holds is never seen.
    if (this.mirrors.has(address) || level > this.limits.depth + 1) return this.mirrors.get(address);
    backend.checkInterrupt();
    memory.reserve(MIRROR_BYTES);
    const mirror = this.customized(object, level) ?? this.shell(object, level);
    this.mirrors.set(address, mirror);
    return mirror;
  }

  /** A library value prints itself, and so may a script's object. */
  private customized(object: Handle, level: number): unknown {
    const { engine, backend, guest, reflector } = this.realm;
    const method = this.limits.runsCode ? reflector.lookUp(object, guest.get("inspectSymbol")) : engine.undefined;
    if (!reflector.isFunction(method)) {
      const host = backend.objects.hostOf(object);
      return host && inspect.custom in host ? host : undefined;
    }
    const depth = engine.newNumber(this.limits.depth - level);
    const result = engine.call(method, [depth, backend.support.call("newObject")], object);
    if (engine.typeOf(result) === "object") return this.shell(reflector.unwrap(result), level);
    const text = String(this.mirror(result, level));
    return { [inspect.custom]: (): string => text };
  }

  private shell(object: Handle, level: number): object {
    const { backend, guest, reflector } = this.realm;
    const kind = backend.kindOf(object);
    const isFunction = reflector.isFunction(object);
    const shell = isFunction
      ? functionShell(this.realm, object)
      : withClassName(this.emptyShell(object, kind, level), reflector.classNameOf(object));
    const tag =
      isFunction || Symbol.toStringTag in shell ? undefined : reflector.textAt(object, guest.get("toStringTag"));
    if (tag) Object.defineProperty(shell, Symbol.toStringTag, { value: tag });
    this.fillings.push(() => this.fill(shell, object, kind, level));
    return shell;
  }

  private emptyShell(object: Handle, kind: string | undefined, level: number): object {
    const { engine, backend, guest, reflector, failures } = this.realm;
    const inner = (): unknown => readValue(backend, guest.call("innerOf", engine.newString(kind as string), object));
    switch (kind) {
      case "Array":
        return new Array(engine.lengthOf(object));
      case "Map":
        return new Map();
      case "Set":
        return new Set();
      case "WeakMap":
        return new WeakMap();
      case "WeakSet":
        return new WeakSet();
      case "Date":
        return new Date(inner() as number);
      case "RegExp":
        return regExpShell(inner() as string);
      case "Number":
      case "String":
      case "Boolean":
        return Object(inner());
      case "ArrayBuffer":
        return this.firstElements(guest.call("bytesOf", object), "Uint8Array").buffer;
      case "Promise":
        return this.promiseShell(object, level);
      case "Error": {
        const [name = "Error", message = ""] = ["name", "message"].map((key) => reflector.textAt(object, key));
        const error = Object.defineProperty(new Error(message), "name", { value: name, configurable: true });
        return Object.assign(error, { stack: failures.stackText(name, message, failures.rawStackOf(object)) });
      }
      default:
        return typedArrayClass(kind) ? this.firstElements(object, kind as string) : {};
    }
  }

  /** It has the full length, but the pages past the elements that are shown are never touched. */
  private firstElements(array: Handle, kind: string): NodeJS.TypedArray {
    const type = typedArrayClass(kind) as NonNullable<ReturnType<typeof typedArrayClass>>;
    const bytes = this.realm.engine.bytesOf(array, type.BYTES_PER_ELEMENT);
    const copy = new Uint8Array(bytes.length);
    copy.set(bytes.subarray(0, this.limits.mostItems * type.BYTES_PER_ELEMENT));
    return new type(copy.buffer);
  }

  private promiseShell(promise: Handle, level: number): Promise<unknown> {
    const { engine } = this.realm;
    const state = engine.stateOf(promise);
    if (state === "pending") return new Promise(() => {});
    const outcome = this.mirror(engine.resultOf(promise), level + 1);
    const shell = new Promise((resolve, reject) => (state === "fulfilled" ? resolve : reject)(outcome));
    shell.catch(() => {});
    return shell;
  }

  private fill(shell: object, object: Handle, kind: string | undefined, level: number): void {
    const { engine, guest } = this.realm;
    const isOpen = level <= this.limits.depth;
    const most = isOpen ? this.limits.mostItems : 1;
    if (kind === "Map" || kind === "Set")
      this.fillCollection(shell as Map<unknown, unknown> | Set<unknown>, object, kind, level);
    if (isOpen && this.limits.runsCode) this.fillBound(shell, object, level);
    if (kind === "String" || typedArrayClass(kind)) return;
    for (const [position, { key, form, value }] of this.shownProperties(object, most, isOpen).entries()) {
      const name = this.mirror(key, level) as string | symbol;
      if (form !== "value" && Object.hasOwn(shell, name)) continue;
      const isElided = kind === "Array" && position > most && typeof name === "string" && /^\d+$/.test(name);
      const accessors = {
        get: form.includes("get") ? noAccess : undefined,
        set: form.includes("set") ? noAccess : undefined,
      };
      const content = form === "value" ? { value: isElided ? 0 : this.mirror(value, level + 1) } : accessors;
      Reflect.defineProperty(shell, name, { ...content, enumerable: true, configurable: true });
    }
    for (const name of kind === "Error" ? ["cause", "errors"] : []) {
      const value = guest.call("ownValue", object, engine.newString(name));
      if (engine.typeOf(value) !== "undefined")
        Reflect.defineProperty(shell, name, { value: this.mirror(value, level + 1) });
    }
  }

  private shownProperties(object: Handle, mostItems: number, isOpen: boolean): Property[] {
    const { engine, guest, reflector } = this.realm;
    const most = isOpen ? Infinity : 1;
    const isLong = reflector.elementCountOf(object) > Math.max(mostItems, LONGEST_ARRAY_WITH_KEYS);
    if (!isLong) return reflector.propertiesOf(object, { most });
    const keys = guest.call("firstIndices", engine.newNumber(mostItems + 1));
    const first = reflector.propertiesOf(object, { keys, most });
    // A run of holes prints as one item, so the elements that are shown of a sparse array may lie anywhere.
    return isOpen && first.length < mostItems ? reflector.propertiesOf(object, { most: mostItems + 1 }) : first;
  }

  private fillCollection(
    shell: Map<unknown, unknown> | Set<unknown>,
    object: Handle,
    kind: string,
    level: number,
  ): void {
    const { engine, guest } = this.realm;
    const add = (key: unknown, value: unknown): unknown =>
      shell instanceof Map ? shell.set(key, value) : shell.add(key);
    const items = guest.list("firstEntries", engine.newString(kind), object, engine.newNumber(this.limits.mostItems));
    for (let i = 0; i + 1 < items.length; i += 2)
      add(this.mirror(items[i], level + 1), this.mirror(items[i + 1], level + 1));
    // Its size is printed, and only entries can give it one.
    const size = engine.readNumber(guest.call("innerOf", engine.newString(kind), object));
    this.realm.memory.reserve(ENTRY_BYTES * size);
    for (let filler = 0; shell.size < size; filler++) {
      this.realm.backend.checkInterrupt();
      add(filler, 0);
    }
  }

  /** A bound object or namespace shows the properties that scripts can read, and nothing of its inside. */
  private fillBound(shell: object, object: Handle, level: number): void {
    const { engine, backend } = this.realm;
    const entry = backend.entryOf(object);
    const members = entry?.kind === "class" && backend.objects.hostOf(object) ? entry.members : entry;
    for (const [name, member] of members?.kind === "map" ? allEntries(members) : []) {
      if (member.kind !== "property") continue;
      try {
        defineField(shell, name, this.mirror(engine.get(object, name), level + 1));
      } catch (error) {
        if (!(error instanceof GuestException)) throw error;
        backend.checkInterrupt();
        Object.defineProperty(shell, name, { get: noAccess, enumerable: true, configurable: true });
      }
    }
  }
}

function noAccess(): undefined {
  return undefined;
}
