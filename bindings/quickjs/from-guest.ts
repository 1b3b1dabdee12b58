import { checkNesting, defineField } from "../glue/script-values.ts";
import type { Backend } from "./backend.ts";
import { GuestException, type Handle } from "./binary/engine.ts";

/** What V8 spends on a small object with its slot, roughly. */
const OBJECT_BYTES = 64;

type TypedArrayClass = { new (buffer: ArrayBufferLike): NodeJS.TypedArray; BYTES_PER_ELEMENT: number };

/**
 * A guest value for host code. Data is copied, so the script cannot change it during a call. Bound objects arrive as
 * themselves. Functions arrive as stand-ins, and so do instances of the script's classes unless `instances` is "copy".
 */
export function readValue(backend: Backend, value: Handle, instances: "refer" | "copy" = "refer"): unknown {
  const { engine } = backend;
  switch (engine.typeOf(value)) {
    case "number":
      return engine.readNumber(value);
    case "object":
      return backend.objects.hostOf(value) ?? new Copier(backend, instances).copy(value, 0);
    case "string": {
      backend.host.reserve(engine.lengthOf(value));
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

/** `String(value)`, which may run the script's code. Beyond `longest` characters it ends in an ellipsis. */
export function textOf({ engine, support }: Backend, value: Handle, longest: number = Infinity): string {
  const text = engine.typeOf(value) === "string" ? value : support.call("textOf", value);
  return engine.lengthOf(text) > longest ? `${engine.readSlice(text, 0, longest - 1)}…` : engine.readString(text);
}

/** The class that the host has under the name of a guest typed array's kind. */
export function typedArrayClass(kind: string | undefined): TypedArrayClass | undefined {
  return kind !== "Array" && kind?.endsWith("Array") ? Reflect.get(globalThis, kind) : undefined;
}

class Copier {
  /** By address. The enclosing scope keeps every copied object alive, so no address is used twice. */
  private readonly copies: Map<number, unknown> = new Map();

  constructor(
    private readonly backend: Backend,
    private readonly instances: "refer" | "copy",
  ) {}

  copy(value: Handle, depth: number): unknown {
    const { backend } = this;
    const { engine } = backend;
    backend.checkInterrupt();
    if (engine.typeOf(value) !== "object") return readValue(backend, value);
    const known = backend.objects.hostOf(value) ?? this.copies.get(engine.addressOf(value));
    if (known) return known;
    checkNesting(depth);
    backend.host.reserve(OBJECT_BYTES);
    const kind = backend.kindOf(value);
    const arrayClass = typedArrayClass(kind);
    if (arrayClass) return this.remember(value, new arrayClass(this.copyBytes(value, arrayClass.BYTES_PER_ELEMENT)));
    switch (kind) {
      case "Array":
        return this.copyArray(value, depth + 1);
      case "Map":
      case "Set":
        return this.copyCollection(value, kind === "Map" ? new Map() : new Set(), depth + 1);
      case "ArrayBuffer": {
        const view = backend.support.call("construct", engine.newString("Uint8Array"), value);
        return this.remember(value, this.copyBytes(view, 1));
      }
      case "Date":
        return new Date(Number(this.copy(backend.support.call("primitiveOf", value), depth + 1)));
      case "Number":
      case "String":
      case "Boolean":
        return this.copy(backend.support.call("primitiveOf", value), depth + 1);
      case "RegExp":
        return new RegExp(this.textAt(value, "source"), this.textAt(value, "flags"));
      case "Error":
        return this.copyError(value);
      case "Promise":
        return this.remember(value, this.follow(value));
      default:
        return this.copyObject(value, kind, depth + 1);
    }
  }

  private copyArray(array: Handle, depth: number): unknown[] {
    const { engine, host } = this.backend;
    const length = engine.lengthOf(array);
    host.reserve(8 * length);
    const numbers = engine.readNumbers(array, length);
    const copy: unknown[] = this.remember(array, numbers ?? []);
    while (copy.length < length) copy.push(this.copy(engine.getElement(array, copy.length), depth));
    return copy;
  }

  private copyBytes(typedArray: Handle, elementBytes: number): ArrayBuffer {
    const { engine, host } = this.backend;
    host.reserve(engine.bytesOf(typedArray, elementBytes).length);
    return engine.bytesOf(typedArray, elementBytes).slice().buffer;
  }

  private copyCollection(collection: Handle, copy: Map<unknown, unknown> | Set<unknown>, depth: number): object {
    this.remember(collection, copy);
    const entries = this.backend.support.list("entriesOf", collection);
    for (let i = 0; i + 1 < entries.length; i += 2) {
      if (copy instanceof Set) copy.add(this.copy(entries[i], depth));
      else copy.set(this.copy(entries[i], depth), this.copy(entries[i + 1], depth));
    }
    return copy;
  }

  private copyError(error: Handle): Error {
    const name = this.textAt(error, "name");
    const standard = [RangeError, ReferenceError, SyntaxError, TypeError].find((type) => type.name === name) ?? Error;
    const copy = new standard(this.textAt(error, "message"));
    Object.defineProperty(copy, "name", { value: name, writable: true, configurable: true });
    copy.stack = this.textAt(error, "stack");
    return this.remember(error, copy);
  }

  private copyObject(object: Handle, kind: string | undefined, depth: number): unknown {
    const { backend } = this;
    const { support, standIns } = backend;
    if (kind !== "Object" && support.test("isFunction", object)) {
      return backend.classes.hostOf(object) ?? standIns.for(object, true);
    }
    if (this.instances === "refer" && !support.test("isPlain", object)) return standIns.for(object, false);
    if (this.instances === "refer" && support.test("has", object, support.get("iteratorSymbol"))) {
      return standIns.for(object, false);
    }
    const copy = this.remember(object, {});
    const fields = support.list("fieldsOf", object);
    let hasMethods = false;
    for (let i = 0; i + 1 < fields.length; i += 2) {
      const field = this.copy(fields[i + 1], depth);
      hasMethods ||= typeof field === "function";
      defineField(copy, textOf(backend, fields[i]), field);
    }
    // Its methods need the object itself as `this`.
    return hasMethods && this.instances === "refer" ? standIns.link(copy, object) : copy;
  }

  private follow(promise: Handle): Promise<unknown> {
    const { backend, instances } = this;
    const followed = new Promise((resolve, reject) => {
      backend.observe(promise, (isFulfilled, outcome) => {
        try {
          (isFulfilled ? resolve : reject)(readValue(backend, outcome, instances));
        } catch (error) {
          reject(error instanceof GuestException ? new Error(error.message) : error);
        }
      });
    });
    // Host code that ignores the promise must not end the worker.
    followed.catch(() => {});
    return followed;
  }

  private textAt(object: Handle, name: string): string {
    return textOf(this.backend, this.backend.engine.get(object, name));
  }

  private remember<T>(value: Handle, copy: T): T {
    this.copies.set(this.backend.engine.addressOf(value), copy);
    return copy;
  }
}
