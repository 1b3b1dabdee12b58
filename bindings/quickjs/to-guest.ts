import { checkNesting, isPlainObject, isTypedArray, refuseCompiler } from "../glue/script-values.ts";
import type { Backend } from "./backend.ts";
import { GuestException, type Handle } from "./binary/engine.ts";

/** Shorter arrays of numbers are quicker to build one by one than through a typed array. */
const FEWEST_NUMBERS_IN_BULK = 4;
const ITEMS_BETWEEN_POLLS = 8192;
const STANDARD_ERRORS = [EvalError, RangeError, ReferenceError, SyntaxError, TypeError, URIError];

/** A host value for the script. Data is copied, instances of bound classes are referred to, others are refused. */
export function toGuest(backend: Backend, value: unknown): Handle {
  const { engine } = backend;
  switch (typeof value) {
    case "number":
      return engine.newNumber(value);
    case "undefined":
      return engine.undefined;
    case "boolean":
      return engine.newBoolean(value);
    case "string":
      return engine.newString(value);
    case "bigint":
      return backend.support.call("newBigInt", engine.newString(value.toString()));
    case "symbol":
      throw new TypeError("A symbol cannot be passed to a script");
    default:
      if (value === null) return engine.null;
      return backend.objects.guestOf(value as object) ?? new Builder(backend).build(value, undefined, 0);
  }
}

export function newTypedArray({ engine, support }: Backend, array: NodeJS.TypedArray): Handle {
  const copy = support.call("construct", engine.newString(array[Symbol.toStringTag]), engine.newNumber(array.length));
  engine.bytesOf(copy, array.BYTES_PER_ELEMENT).set(new Uint8Array(array.buffer, array.byteOffset, array.byteLength));
  return copy;
}

/** The name of the language's own class that an error, or an error class's prototype, comes from. */
export function standardErrorName(error: object): string {
  return (STANDARD_ERRORS.find((type) => error instanceof type) ?? Error).name;
}

/** A guest iterator over a host one. With `readAhead`, the elements are numbers, and cross that many at a time. */
export function newIterator(backend: Backend, iterator: Iterator<unknown>, readAhead: number = 0): Handle {
  const { engine, support } = backend;
  const pull = backend.newFunction("next", () => {
    const elements: unknown[] = [];
    while (elements.length < Math.max(readAhead, 1)) {
      const step = iterator.next();
      if (step.done) break;
      elements.push(step.value);
    }
    return elements.length === 0 ? engine.undefined : toGuest(backend, elements);
  });
  // An iterator may hold a file open, so it is closed even when the script just drops it.
  const close = (): void => void iterator.return?.();
  const source = backend.objects.add({ [Symbol.dispose]: close }, engine.null);
  return support.call("iterate", source, pull, backend.wrapFunction("return", close, "noArguments"));
}

class Builder {
  private readonly built: Map<object, Handle> = new Map();

  constructor(private readonly backend: Backend) {}

  /** `holder` is the object in which `value` was found, and the receiver if it is a function. */
  build(value: unknown, holder: object | undefined, depth: number): Handle {
    const { backend } = this;
    if (value === null || (typeof value !== "object" && typeof value !== "function")) return toGuest(backend, value);
    const known = backend.objects.guestOf(value) ?? backend.standIns.guestOf(value) ?? this.built.get(value);
    if (known) return known;
    checkNesting(depth);
    if (typeof value === "function") return this.buildFunction(value as () => unknown, holder);
    if (value instanceof Error) return this.buildError(value);
    const entry = backend.catalog.classOf(value);
    if (entry) return backend.objects.add(value, backend.classes.prototypeOf(entry));
    backend.checkInterrupt();
    return this.buildData(value, depth + 1);
  }

  private buildData(value: object, depth: number): Handle {
    const { backend } = this;
    const { engine, support } = backend;
    if (Array.isArray(value)) return this.buildArray(value, depth);
    if (isTypedArray(value)) return this.remember(value, newTypedArray(backend, value));
    if (value instanceof ArrayBuffer) return engine.get(newTypedArray(backend, new Uint8Array(value)), "buffer");
    if (value instanceof Date) return this.construct("Date", engine.newNumber(value.getTime()));
    if (value instanceof RegExp)
      return support.call("newRegExp", toGuest(backend, value.source), toGuest(backend, value.flags));
    if (value instanceof Promise) return this.remember(value, backend.promises.add(value));
    if (value instanceof Map || value instanceof Set) {
      const collection = this.remember(value, this.construct(value instanceof Map ? "Map" : "Set", engine.undefined));
      for (const [key, item] of value.entries()) {
        support.call("addEntry", collection, this.build(key, undefined, depth), this.build(item, undefined, depth));
      }
      return collection;
    }
    if (Symbol.iterator in value) return newIterator(backend, (value as Iterable<unknown>)[Symbol.iterator]());
    if (!isPlainObject(value)) {
      throw new TypeError(
        `An instance of ${value.constructor?.name} cannot be passed to a script: its class is not bound`,
      );
    }
    const object = this.remember(value, support.call("newObject"));
    for (const [key, field] of Object.entries(value)) {
      support.call("define", object, engine.newString(key), this.build(field, value, depth), engine.newBoolean(true));
    }
    return object;
  }

  private buildArray(items: unknown[], depth: number): Handle {
    const { backend } = this;
    const { engine, support } = backend;
    const array = this.remember(items, support.call("newArray"));
    for (let start = 0; start < items.length; start += ITEMS_BETWEEN_POLLS) {
      backend.checkInterrupt();
      const part = items.slice(start, start + ITEMS_BETWEEN_POLLS);
      if (part.length >= FEWEST_NUMBERS_IN_BULK && part.findIndex((item) => typeof item !== "number") < 0) {
        engine.scope(() =>
          support.call("appendAll", array, newTypedArray(backend, new Float64Array(part as number[]))),
        );
      } else {
        for (const item of part) support.call("append", array, this.build(item, undefined, depth));
      }
    }
    return array;
  }

  private buildFunction(fn: () => unknown, holder: object | undefined): Handle {
    const entry = this.backend.catalog.entryOf(fn);
    if (entry) return this.backend.classes.constructorOf(entry);
    refuseCompiler(fn);
    return this.backend.wrapFunction(fn.name, fn.bind(holder));
  }

  /** Only the name and the message cross. The stack is the script's own. */
  private buildError(error: Error): Handle {
    if (error instanceof GuestException) return error.value;
    const { engine, support, catalog, classes } = this.backend;
    const message = engine.newString(String(error.message));
    const entry = catalog.classOf(error) ?? catalog.classNamed(error.name);
    if (entry?.isError) return support.call("instantiate", classes.constructorOf(entry), message);
    const standard = standardErrorName(error);
    const guest = this.construct(standard, message);
    if (error.name !== standard) {
      support.call(
        "define",
        guest,
        engine.newString("name"),
        engine.newString(String(error.name)),
        engine.newBoolean(false),
      );
    }
    return guest;
  }

  private construct(name: string, argument: Handle): Handle {
    return this.backend.support.call("construct", this.backend.engine.newString(name), argument);
  }

  private remember(value: object, guest: Handle): Handle {
    this.built.set(value, guest);
    return guest;
  }
}
