// Node's own `inspect` prints a script's values. It is given host values of the same shape, as far as it will look.
import { type InspectOptions, inspect } from "node:util";
import { GuestException } from "../../../bindings/backend/errors.ts";
import { allEntries } from "../../../bindings/glue/map.ts";
import { defineField } from "../../../bindings/glue/script-values.ts";
import type { Handle } from "../../../bindings/quickjs/binary/engine.ts";
import { typedArrayClass } from "../../../bindings/quickjs/from-guest.ts";
import { LONGEST_TEXT } from "../../runtime/failures.ts";
import type { Traces } from "../sources/traces.ts";
import type { Property, Reflector } from "./reflector.ts";
import { arrayShell, functionShell, printedAs, regExpShell, withClassName } from "./shells.ts";

/** What one printing may show, roughly in characters. Past it, objects are named and not opened. */
const BUDGET = 1_000_000;
/** A value counts for more than its text, since it takes `inspect` longer. Unseen entries and keys take time here. */
const COST = { value: 20, keyOfLargeObject: 40, unseen: 0.1 };
/** The first is Node's. */
const LONGEST_STRING = { usual: 10_000, withoutRoom: 100 };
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

/**
 * An object that is met twice is mirrored twice, unless it encloses itself. So what `inspect` has to do, which cannot be
 * interrupted, is no more than what was charged to the budget here.
 */
export class Mirror {
  /** By address: the shells of the objects that enclose the present one, and those that hold no other shells. */
  private readonly known: Map<number, unknown> = new Map();
  /** By address: objects one level past the depth, which are named and not opened. */
  private readonly named: Map<number, unknown> = new Map();
  private room: number = BUDGET;
  /** The text of library values is only known while `inspect` runs, so it has a budget of its own. */
  private libraryRoom: number = BUDGET;

  constructor(
    private readonly reflector: Reflector,
    private readonly traces: Traces,
    private readonly limits: MirrorLimits,
  ) {}

  of(value: Handle, depth: number = this.limits.depth): unknown {
    return this.mirror(value, this.limits.depth - depth);
  }

  private mirror(value: Handle, level: number): unknown {
    const { engine, backend, guest } = this.reflector;
    const type = engine.typeOf(value);
    // What an object that is only named holds is never seen.
    if (level > this.limits.depth + 1) return undefined;
    backend.checkInterrupt();
    this.room -= COST.value;
    if (type === "string") return this.string(value);
    if (type === "bigint") return BigInt(this.text(value, Infinity));
    if (type === "symbol") {
      const description = guest.call("descriptionOf", value);
      return Symbol(engine.typeOf(description) === "string" ? this.text(description) : undefined);
    }
    if (type !== "object") return backend.readValue(value);
    const object = this.reflector.unwrap(value);
    const address = engine.addressOf(object);
    const isOpen = level <= this.limits.depth;
    if (this.room < 0 && isOpen) {
      const name = (this.reflector.classNameOf(object) ?? "Object").slice(0, LONGEST_STRING.withoutRoom);
      return printedAs(() => `[${name}]`);
    }
    const mirror =
      this.known.get(address) ??
      (isOpen ? undefined : this.named.get(address)) ??
      this.customized(object, level) ??
      this.shell(object, level);
    if (!isOpen) this.named.set(address, mirror);
    const items = ArrayBuffer.isView(mirror) ? Math.min(mirror.byteLength, this.limits.mostItems) : 0;
    this.room -= COST.value * (1 + items);
    return mirror;
  }

  /** Only as much is read as `inspect` would show, and less when the budget is spent. */
  private string(value: Handle): unknown {
    const { engine } = this.reflector;
    const length = engine.lengthOf(value);
    const shown = Math.min(length, this.room < 0 ? LONGEST_STRING.withoutRoom : LONGEST_STRING.usual);
    this.room -= shown;
    if (shown === length) return engine.readString(value);
    const start = engine.readSlice(value, 0, shown);
    return printedAs((options) => `${inspect(start, options)}... ${more(length - shown, "character")}`);
  }

  private text(value: Handle, longest: number = this.room < 0 ? LONGEST_STRING.withoutRoom : LONGEST_TEXT): string {
    const text = this.reflector.backend.support.textOf(value, longest);
    this.room -= text.length;
    return text;
  }

  /** A library value prints itself, and so may a script's object. */
  private customized(object: Handle, level: number): unknown {
    const { engine, backend, guest } = this.reflector;
    const method = this.limits.runsCode ? this.reflector.lookUp(object, guest.get("inspectSymbol")) : engine.undefined;
    if (!this.reflector.isFunction(method)) {
      const host = backend.objects.hostOf(object);
      return host && inspect.custom in host ? this.libraryValue(host) : undefined;
    }
    const depth = engine.newNumber(this.limits.depth - level);
    const result = engine.call(method, [depth, backend.support.call("newObject")], object);
    if (engine.typeOf(result) === "object") return this.shell(this.reflector.unwrap(result), level);
    const text = this.text(result, Math.max(this.room, LONGEST_STRING.withoutRoom));
    return printedAs(() => text);
  }

  /** `console.table` shows the field. */
  private libraryValue(value: object): object {
    const print = (options: InspectOptions): string => {
      const { backend } = this.reflector;
      try {
        if (backend.host.shouldInterrupt()) return "";
        const text = this.libraryRoom < 0 ? `[${value.constructor.name}]` : inspect(value, options);
        this.libraryRoom -= text.length;
        return text;
      } catch (error) {
        // When an error passes through it, `inspect` overflows the stack on purpose, which touches all of our large one.
        if (!backend.host.shouldInterrupt()) throw error;
        return "";
      }
    };
    return Object.assign(printedAs(print), { value });
  }

  private shell(object: Handle, level: number): object {
    const { backend, engine, guest } = this.reflector;
    const kind = backend.kindOf(object);
    const isFunction = this.reflector.isFunction(object);
    const className = this.reflector.classNameOf(object);
    const shell = isFunction
      ? functionShell(this.reflector, object)
      : withClassName(this.emptyShell(object, kind, level), className);
    const tag =
      isFunction || Symbol.toStringTag in shell ? undefined : this.reflector.textAt(object, guest.get("toStringTag"));
    if (tag) Object.defineProperty(shell, Symbol.toStringTag, { value: tag });
    const ownText = shell instanceof Error ? shell.stack : isFunction ? (shell as () => void).name : undefined;
    this.room -= [className, tag, ownText].join("").length;
    this.known.set(engine.addressOf(object), shell);
    this.fill(shell, object, kind, level);
    if (!ArrayBuffer.isView(shell) || level > this.limits.depth) this.known.delete(engine.addressOf(object));
    return shell;
  }

  private emptyShell(object: Handle, kind: string | undefined, level: number): object {
    const { engine, backend, guest } = this.reflector;
    const inner = (): unknown => {
      const value = guest.call("innerOf", engine.newString(kind as string), object);
      return engine.typeOf(value) === "string" ? this.text(value) : backend.readValue(value);
    };
    switch (kind) {
      case "Array":
        return arrayShell(engine.lengthOf(object));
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
        const [name = "Error", message = ""] = ["name", "message"].map((key) => this.reflector.textAt(object, key));
        const error = Object.defineProperty(new Error(message), "name", { value: name, configurable: true });
        return Object.assign(error, { stack: this.traces.stackText(name, message, this.traces.rawStackOf(object)) });
      }
      default:
        return typedArrayClass(kind) ? this.firstElements(object, kind as string) : {};
    }
  }

  /** It has the full length, but the pages past the elements that are shown are never touched. */
  private firstElements(array: Handle, kind: string): NodeJS.TypedArray {
    const type = typedArrayClass(kind) as NonNullable<ReturnType<typeof typedArrayClass>>;
    const bytes = this.reflector.engine.bytesOf(array, type.BYTES_PER_ELEMENT);
    const copy = new Uint8Array(bytes.length);
    copy.set(bytes.subarray(0, this.limits.mostItems * type.BYTES_PER_ELEMENT));
    return new type(copy.buffer);
  }

  private promiseShell(promise: Handle, level: number): Promise<unknown> {
    const { engine } = this.reflector;
    const state = engine.stateOf(promise);
    if (state === "pending") return new Promise(() => {});
    const outcome = this.mirror(engine.resultOf(promise), level + 1);
    const shell = new Promise((resolve, reject) => (state === "fulfilled" ? resolve : reject)(outcome));
    shell.catch(() => {});
    return shell;
  }

  private fill(shell: object, object: Handle, kind: string | undefined, level: number): void {
    const { engine, guest } = this.reflector;
    const isOpen = level <= this.limits.depth;
    const most = isOpen ? this.limits.mostItems : 1;
    if (shell instanceof Map || shell instanceof Set) this.fillCollection(shell, object, kind as string, level);
    if (isOpen && this.limits.runsCode) this.fillBound(shell, object, level);
    if (kind === "String" || typedArrayClass(kind)) return;
    const { properties, keyCount } = this.shownProperties(object, most, isOpen);
    for (const [position, { key, form, value }] of properties.entries()) {
      if (this.room < 0 && position > most && kind !== "Array") {
        defineField(
          shell,
          "...",
          printedAs(() => more(keyCount - position, "key")),
        );
        break;
      }
      if (position > most && kind !== "Array") this.room -= COST.keyOfLargeObject;
      const name = engine.typeOf(key) === "string" ? this.text(key) : (this.mirror(key, level) as symbol);
      if (form !== "value" && Object.hasOwn(shell, name)) continue;
      const isElided = kind === "Array" && position > most && typeof name === "string" && /^\d+$/.test(name);
      const accessors = {
        get: form.includes("get") ? noAccess : undefined,
        set: form.includes("set") ? noAccess : undefined,
      };
      const content = form === "value" ? { value: isElided ? 0 : this.mirror(value, level + 1) } : accessors;
      Reflect.defineProperty(shell, name, { ...content, enumerable: true, configurable: true });
    }
    this.room -= COST.unseen * keyCount;
    for (const name of kind === "Error" ? ["cause", "errors"] : []) {
      const value = guest.call("ownValue", object, engine.newString(name));
      if (engine.typeOf(value) !== "undefined")
        Reflect.defineProperty(shell, name, { value: this.mirror(value, level + 1) });
    }
  }

  private shownProperties(
    object: Handle,
    mostItems: number,
    isOpen: boolean,
  ): { properties: Property[]; keyCount: number } {
    const { engine, guest } = this.reflector;
    const among = (keys: Handle, most: number): ReturnType<Mirror["shownProperties"]> => ({
      properties: this.reflector.propertiesOf(object, { keys, most: isOpen ? most : 1 }),
      keyCount: engine.lengthOf(keys),
    });
    const isLong = this.reflector.elementCountOf(object) > Math.max(mostItems, LONGEST_ARRAY_WITH_KEYS);
    // A few more than can be shown, so that `fill` comes to the end of the budget and says what is left.
    const affordable = LONGEST_ARRAY_WITH_KEYS + 2 + Math.max(this.room, 0) / COST.value;
    if (!isLong) return among(guest.call("allKeys", object), affordable);
    const first = among(guest.call("firstIndices", engine.newNumber(mostItems + 1)), Infinity);
    // A run of holes prints as one item, so the elements that are shown of a sparse array may lie anywhere.
    return isOpen && first.properties.length < mostItems ? among(guest.call("allKeys", object), mostItems + 1) : first;
  }

  private fillCollection(
    shell: Map<unknown, unknown> | Set<unknown>,
    object: Handle,
    kind: string,
    level: number,
  ): void {
    const { engine, guest } = this.reflector;
    const add = (key: unknown, value: unknown): unknown =>
      shell instanceof Map ? shell.set(key, value) : shell.add(key);
    const isOpen = level <= this.limits.depth;
    const most = engine.newNumber(isOpen ? this.limits.mostItems : 1);
    const items = guest.list("firstEntries", engine.newString(kind), object, most);
    for (let i = 0; i + 1 < items.length; i += 2)
      add(this.mirror(items[i], level + 1), this.mirror(items[i + 1], level + 1));
    if (!isOpen) return;
    // Its size is printed, and only entries can give it one.
    const size = engine.readNumber(guest.call("innerOf", engine.newString(kind), object));
    this.reflector.backend.host.reserve(ENTRY_BYTES * size);
    this.room -= COST.unseen * size;
    for (let filler = 0; shell.size < size; filler++) {
      this.reflector.backend.checkInterrupt();
      if (!shell.has(filler)) add(filler, 0);
    }
  }

  /** A bound object or namespace shows the properties that scripts can read, and nothing of its inside. */
  private fillBound(shell: object, object: Handle, level: number): void {
    const { engine, backend } = this.reflector;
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

function more(count: number, noun: string): string {
  return `${count} more ${noun}${count === 1 ? "" : "s"}`;
}
