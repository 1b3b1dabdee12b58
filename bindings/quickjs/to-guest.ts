import type { Boundary } from "../backend/boundary.ts";
import { GuestException } from "../backend/errors.ts";
import type { HostPromises } from "../backend/promises.ts";
import type { StandIns } from "../backend/stand-ins.ts";
import type { Catalog } from "../glue/catalog.ts";
import { errorFieldsOf } from "../glue/error-fields.ts";
import { refuseEntry } from "../glue/map.ts";
import { checkNesting, isPlainObject, isTypedArray, LOST_METHODS, refuseCompiler } from "../glue/script-values.ts";
import type { Handle } from "./binary/engine.ts";
import { type Classes, standardErrorName } from "./classes.ts";
import type { Support } from "./support.ts";

/** Shorter arrays of numbers cross quicker as the arguments of one call than through a typed array. */
const FEWEST_NUMBERS_IN_BULK = 16;
const ITEMS_BETWEEN_POLLS = 8192;

/** The guest's copy of each object that one conversion has met. */
type Built = Map<object, Handle>;

/** Host values for the script. Data is copied, instances of bound classes are referred to, others are refused. */
export class ToGuest {
  constructor(
    private readonly support: Support,
    private readonly boundary: Boundary<Handle>,
    private readonly catalog: Catalog,
    private readonly classes: Classes,
    private readonly standIns: StandIns<Handle>,
    private readonly promises: HostPromises<Handle>,
  ) {}

  /** `built` has the guest's form of objects that need no copy, and gets each copy that is made. */
  write(value: unknown, built?: Built): Handle {
    const { engine } = this.support;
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
        return this.support.call("newBigInt", engine.newString(value.toString()));
      case "symbol":
        throw new TypeError("A symbol cannot be passed to a script");
      default:
        if (value === null) return engine.null;
        return this.boundary.objects.guestOf(value as object) ?? this.build(value, undefined, built ?? new Map(), 0);
    }
  }

  /** A guest iterator over a host one. With `readAhead`, the elements are numbers, and cross that many at a time. */
  newIterator(iterator: Iterator<unknown>, readAhead: number = 0): Handle {
    const { support, boundary } = this;
    const { engine } = support;
    const read = (): unknown[] => {
      const elements: unknown[] = [];
      while (elements.length < Math.max(readAhead, 1)) {
        const step = iterator.next();
        if (step.done) break;
        elements.push(step.value);
      }
      return elements;
    };
    let first = readAhead > 0 ? read() : undefined;
    // Most are short, as in `const [x, y] = point`, and need none of what follows.
    if (first && first.length < readAhead) return support.call("iteratorOver", this.write(first));
    const pull = boundary.newFunction("next", () => {
      const elements = first ?? read();
      first = undefined;
      return elements.length === 0 ? engine.undefined : this.write(elements);
    });
    // An iterator may hold a file open, so it is closed even when the script just drops it.
    const close = (): void => void iterator.return?.();
    const source = this.classes.newInstance({ [Symbol.dispose]: close }, engine.null);
    return support.call("iterate", source, pull, boundary.wrapFunction("return", close, "noArguments"));
  }

  private newAsyncIterator(iterator: AsyncIterator<unknown>): Handle {
    const { support, boundary, classes } = this;
    const next = async (): Promise<object> => {
      const { done, value } = await iterator.next();
      return done ? { done } : { value };
    };
    const close = async (): Promise<void> => void (await iterator.return?.());
    const source = classes.newInstance({ [Symbol.dispose]: () => void close().catch(() => {}) }, support.engine.null);
    const steps = [boundary.wrapFunction("next", next), boundary.wrapFunction("return", close, "noArguments")];
    return support.call("iterateAsync", source, ...steps);
  }

  /** `holder` is the object in which `value` was found, and the receiver if it is a function. */
  private build(value: unknown, holder: object | undefined, built: Built, depth: number): Handle {
    const { boundary, classes } = this;
    if (value === null || (typeof value !== "object" && typeof value !== "function")) return this.write(value);
    const known = boundary.objects.guestOf(value) ?? this.standIns.guestOf(value) ?? built.get(value);
    if (known) return known;
    checkNesting(depth);
    if (typeof value === "function") return this.buildFunction(value as () => unknown, holder);
    if (value instanceof Error) return this.buildError(value, built, depth + 1);
    const entry = this.catalog.classOf(value);
    if (entry) {
      const instance = classes.newInstance(value, classes.prototypeOf(entry));
      if (entry.fields) this.support.call("fixFields", instance, this.write(entry.fields));
      return instance;
    }
    boundary.guest.checkInterrupt();
    return this.buildData(value, built, depth + 1);
  }

  private buildData(value: object, built: Built, depth: number): Handle {
    const { support } = this;
    const { engine } = support;
    if (Array.isArray(value)) return this.buildArray(value, built, depth);
    if (isTypedArray(value)) return remember(built, value, support.newTypedArray(value));
    if (value instanceof ArrayBuffer) return engine.get(support.newTypedArray(new Uint8Array(value)), "buffer");
    if (value instanceof Date)
      return remember(built, value, support.construct("Date", engine.newNumber(value.getTime())));
    if (value instanceof RegExp) return support.call("newRegExp", this.write(value.source), this.write(value.flags));
    if (value instanceof Promise) return remember(built, value, this.buildPromise(value));
    if (value instanceof Map || value instanceof Set) {
      const collection = remember(
        built,
        value,
        support.construct(value instanceof Map ? "Map" : "Set", engine.undefined),
      );
      for (const [key, item] of value.entries()) {
        support.call(
          "addEntry",
          collection,
          this.build(key, undefined, built, depth),
          this.build(item, undefined, built, depth),
        );
      }
      return collection;
    }
    if (Symbol.iterator in value) return this.newIterator((value as Iterable<unknown>)[Symbol.iterator]());
    if (Symbol.asyncIterator in value)
      return this.newAsyncIterator((value as AsyncIterable<unknown>)[Symbol.asyncIterator]());
    refuseEntry(value);
    if (!isPlainObject(value)) {
      throw new TypeError(
        `An instance of ${value.constructor?.name} cannot be passed to a script: its class is not bound`,
      );
    }
    const object = remember(built, value, support.call("newObject"));
    if (LOST_METHODS in value)
      support.call("defineProperties", object, this.build(value[LOST_METHODS], undefined, built, depth));
    for (const [key, field] of Object.entries(value)) {
      support.call("addField", object, engine.newString(key), this.build(field, value, built, depth));
    }
    return object;
  }

  private buildArray(items: unknown[], built: Built, depth: number): Handle {
    const { support } = this;
    const { engine } = support;
    if (items.length < FEWEST_NUMBERS_IN_BULK && areNumbers(items)) {
      return remember(built, items, support.call("listOf", ...items.map((item) => engine.newNumber(item))));
    }
    const array = remember(built, items, support.call("newArray"));
    for (let start = 0; start < items.length; start += ITEMS_BETWEEN_POLLS) {
      engine.checkInterrupt();
      const part = items.slice(start, start + ITEMS_BETWEEN_POLLS);
      if (areNumbers(part)) {
        engine.scope(() => support.call("appendAll", array, support.newTypedArray(new Float64Array(part))));
      } else {
        for (const item of part) support.call("append", array, this.build(item, undefined, built, depth));
      }
    }
    return array;
  }

  private buildPromise(promise: Promise<unknown>): Handle {
    const [guest, resolve, reject] = this.support.list("newPromise");
    this.promises.add(promise, resolve, reject);
    return guest;
  }

  private buildFunction(fn: () => unknown, holder: object | undefined): Handle {
    const entry = this.catalog.entryOf(fn);
    if (entry) return this.classes.constructorOf(entry);
    refuseCompiler(fn);
    return this.boundary.wrapFunction(fn.name, fn.bind(holder));
  }

  /** The stack is the script's own. */
  private buildError(error: Error, built: Built, depth: number): Handle {
    if (error instanceof GuestException) return error.value;
    const guest = remember(built, error, this.newError(error));
    for (const [key, field] of Object.entries(errorFieldsOf(error))) {
      this.support.define(guest, key, this.build(field, undefined, built, depth), key !== "cause");
    }
    return guest;
  }

  private newError(error: Error): Handle {
    const { support, catalog, classes } = this;
    const { engine } = support;
    const message = engine.newString(String(error.message));
    const entry = catalog.classOf(error) ?? catalog.classNamed(error.name);
    if (entry?.isError) return support.call("instantiate", classes.constructorOf(entry), message);
    const standard = standardErrorName(error);
    const guest = support.construct(standard, message);
    if (error.name !== standard) support.define(guest, "name", engine.newString(String(error.name)));
    return guest;
  }
}

/** Unlike `every`, the search sees holes. */
function areNumbers(items: unknown[]): items is number[] {
  return items.findIndex((item) => typeof item !== "number") < 0;
}

function remember(built: Built, value: object, guest: Handle): Handle {
  built.set(value, guest);
  return guest;
}
