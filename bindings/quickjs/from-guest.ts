import { copyInSteps } from "../../common/copy-in-steps.ts";
import type { EntryTable } from "../backend/entry-table.ts";
import { GuestException } from "../backend/errors.ts";
import type { Host } from "../backend/host.ts";
import type { StandIns } from "../backend/stand-ins.ts";
import { HEADING_KEYS } from "../glue/error-fields.ts";
import { checkNesting, defineField } from "../glue/script-values.ts";
import type { Handle } from "./binary/engine.ts";
import type { Support } from "./support.ts";

/** What V8 spends on a small object with its slot, roughly. */
const OBJECT_BYTES = 64;

type TypedArrayClass = { new (buffer: ArrayBufferLike): NodeJS.TypedArray; BYTES_PER_ELEMENT: number };

/** Whether instances of the script's classes arrive as stand-ins, or as copies of their fields. */
export type Instances = "refer" | "copy";

/**
 * Guest values for host code. Data is copied, so the script cannot change it during a call. Bound objects arrive as
 * themselves, and functions as stand-ins.
 */
export class FromGuest {
  constructor(
    readonly support: Support,
    readonly entries: EntryTable<Handle>,
    readonly standIns: StandIns<Handle>,
    readonly host: Pick<Host<Handle>, "reserve">,
  ) {}

  read(value: Handle, instances: Instances = "refer"): unknown {
    const { engine } = this.support;
    switch (engine.typeOf(value)) {
      case "number":
        return engine.readNumber(value);
      case "object":
        return this.entries.objects.hostOf(value) ?? new Copier(this, instances).copy(value, 0);
      case "string": {
        this.host.reserve(engine.lengthOf(value));
        return engine.readString(value);
      }
      case "boolean":
        return engine.readBoolean(value);
      case "null":
        return null;
      case "bigint":
        return engine.readBigInt(value);
      case "symbol":
        throw new TypeError("A symbol cannot leave the script");
      default:
        return undefined;
    }
  }

  /** Copies them as one value, and notes in `origins` what each copy was made of. */
  readAll(values: Handle[], origins: Map<unknown, Handle>): unknown[] {
    const copier = new Copier(this, "refer", origins);
    return values.map((value) => copier.copy(value, 0));
  }
}

/** The class that the host has under the name of a guest typed array's kind. */
export function typedArrayClass(kind: string | undefined): TypedArrayClass | undefined {
  return kind !== "Array" && kind?.endsWith("Array") ? Reflect.get(globalThis, kind) : undefined;
}

class Copier {
  /** By address. The enclosing scope keeps every copied object alive, so no address is used twice. */
  private readonly copies: Map<number, unknown> = new Map();

  constructor(
    private readonly reader: FromGuest,
    private readonly instances: Instances,
    private readonly origins?: Map<unknown, Handle>,
  ) {}

  copy(value: Handle, depth: number): unknown {
    const copy = this.copyOnce(value, depth);
    if (typeof copy === "object") this.origins?.set(copy, value);
    return copy;
  }

  private copyOnce(value: Handle, depth: number): unknown {
    const { support, entries, host } = this.reader;
    const { engine } = support;
    engine.checkInterrupt();
    if (engine.typeOf(value) !== "object") return this.reader.read(value);
    const known = entries.objects.hostOf(value) ?? this.copies.get(engine.addressOf(value));
    if (known) return known;
    checkNesting(depth);
    host.reserve(OBJECT_BYTES);
    const kind = support.kindOf(value);
    const guarded = kind === "Proxy" ? support.call("guardedBy", value) : undefined;
    if (guarded && engine.typeOf(guarded) === "object") return this.copyOnce(guarded, depth);
    const arrayClass = typedArrayClass(kind);
    if (arrayClass) return this.remember(value, new arrayClass(this.copyBytes(value, arrayClass.BYTES_PER_ELEMENT)));
    switch (kind) {
      case "Array":
        return this.copyArray(value, depth + 1);
      case "Map":
      case "Set":
        return this.copyCollection(value, kind === "Map" ? new Map() : new Set(), depth + 1);
      case "ArrayBuffer": {
        const view = support.construct("Uint8Array", value);
        return this.remember(value, this.copyBytes(view, 1));
      }
      case "Date":
        return this.remember(value, new Date(Number(this.copy(support.call("primitiveOf", value), depth + 1))));
      case "Number":
      case "String":
      case "Boolean":
        return this.copy(support.call("primitiveOf", value), depth + 1);
      case "RegExp":
        return new RegExp(support.textAt(value, "source"), support.textAt(value, "flags"));
      case "Error":
        return this.copyError(value, depth + 1);
      case "Promise":
        return this.remember(value, this.follow(value));
      default:
        return this.copyObject(value, kind, depth + 1);
    }
  }

  private copyArray(array: Handle, depth: number): unknown[] {
    const { support, host } = this.reader;
    const { engine } = support;
    const length = engine.lengthOf(array);
    host.reserve(8 * length);
    const numbers = engine.readNumbers(array, length);
    const copy: unknown[] = this.remember(array, numbers ?? []);
    while (copy.length < length) copy.push(this.copy(engine.getElement(array, copy.length), depth));
    return copy;
  }

  private copyBytes(typedArray: Handle, elementBytes: number): ArrayBuffer {
    const { support, host } = this.reader;
    const { engine } = support;
    host.reserve(engine.bytesOf(typedArray, elementBytes).length);
    const bytes = engine.bytesOf(typedArray, elementBytes);
    const copy = new Uint8Array(bytes.length);
    copyInSteps(copy, bytes, 0, () => engine.checkInterrupt());
    return copy.buffer;
  }

  private copyCollection(collection: Handle, copy: Map<unknown, unknown> | Set<unknown>, depth: number): object {
    this.remember(collection, copy);
    const entries = this.reader.support.list("entriesOf", collection);
    for (let i = 0; i + 1 < entries.length; i += 2) {
      if (copy instanceof Set) copy.add(this.copy(entries[i], depth));
      else copy.set(this.copy(entries[i], depth), this.copy(entries[i + 1], depth));
    }
    return copy;
  }

  private copyError(error: Handle, depth: number): Error {
    const { support } = this.reader;
    const name = support.textAt(error, "name");
    const standard = [RangeError, ReferenceError, SyntaxError, TypeError].find((type) => type.name === name) ?? Error;
    const copy = new standard(support.textAt(error, "message"));
    Object.defineProperty(copy, "name", { value: name, writable: true, configurable: true });
    copy.stack = support.textAt(error, "stack");
    this.remember(error, copy);
    const fields = support.list("fieldsOfError", error);
    for (let i = 0; i + 1 < fields.length; i += 2) {
      const key = support.textOf(fields[i]);
      if (!HEADING_KEYS.includes(key)) this.copyField(copy, key, fields[i + 1], depth);
    }
    return copy;
  }

  /** An error crosses even if one of its fields cannot. */
  private copyField(error: Error, key: string, value: Handle, depth: number): void {
    try {
      defineField(error, key, this.copy(value, depth));
    } catch {
      this.reader.support.engine.checkInterrupt();
    }
  }

  private copyObject(object: Handle, kind: string | undefined, depth: number): unknown {
    const { support, entries, standIns } = this.reader;
    if (kind !== "Object" && support.test("isFunction", object)) {
      return entries.hostClassOf(object) ?? standIns.for(object, true);
    }
    if (this.instances === "refer" && (!support.test("isPlain", object) || support.test("isIterable", object))) {
      return standIns.for(object, false);
    }
    const copy = this.remember(object, {});
    const fields = support.list("fieldsOf", object);
    let hasMethods = false;
    for (let i = 0; i + 1 < fields.length; i += 2) {
      const field = this.copy(fields[i + 1], depth);
      hasMethods ||= typeof field === "function";
      defineField(copy, support.textOf(fields[i]), field);
    }
    // Its methods need the object itself as `this`.
    return hasMethods && this.instances === "refer" ? standIns.link(copy, object) : copy;
  }

  private follow(promise: Handle): Promise<unknown> {
    const { reader, instances } = this;
    const { engine } = reader.support;
    const followed = new Promise((resolve, reject) => {
      const listener = engine.newFunction("settle", (_self, _argc, argv) => {
        try {
          (engine.readBoolean(argv) ? resolve : reject)(reader.read(engine.argumentAt(argv, 1), instances));
        } catch (error) {
          reject(error instanceof GuestException ? new Error(error.message) : error);
        }
        return engine.undefined;
      });
      reader.support.call("observe", promise, listener);
    });
    // Host code that ignores the promise must not end the worker.
    followed.catch(() => {});
    return followed;
  }

  private remember<T>(value: Handle, copy: T): T {
    this.copies.set(this.reader.support.engine.addressOf(value), copy);
    return copy;
  }
}
