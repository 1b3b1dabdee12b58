import type { Boundary } from "../backend/boundary.ts";
import { GuestException } from "../backend/errors.ts";
import type { StandIns } from "../backend/stand-ins.ts";
import type { Catalog } from "../glue/catalog.ts";
import { errorFieldsOf } from "../glue/error-fields.ts";
import { refuseEntry } from "../glue/map.ts";
import { checkNesting, isPlainObject, isTypedArray, refuseCompiler } from "../glue/script-values.ts";
import type { Engine } from "./binary/engine.ts";
import type { Handle } from "./binary/stack.ts";
import type { Definitions } from "./definitions.ts";
import { fieldHoldsIntegers, holdsIntegers, isSmallInteger } from "./numbers.ts";
import type { BackendSupport } from "./support.ts";
import { Tables } from "./tables.ts";
import type { Tasks } from "./tasks.ts";

const ITEMS_BETWEEN_POLLS = 8192;
const LONE_SURROGATE = /\p{Surrogate}/u;

/** One conversion. */
interface Walk {
  tables: Tables;
  member: string | undefined;
}

/** Host values for Lua. Data is copied into tables, instances of bound classes are referred to, others are refused. */
export class ToGuest {
  constructor(
    private readonly engine: Engine,
    private readonly support: BackendSupport,
    private readonly boundary: Boundary<Handle>,
    private readonly catalog: Catalog,
    private readonly parts: { definitions: Definitions; standIns: StandIns<Handle>; tasks: Tasks },
  ) {}

  /** Data that is in `tables` is not copied again. */
  write(value: unknown, member?: string, tables?: Tables): Handle {
    const asIntegers = holdsIntegers(member);
    const simple = this.simple(value, asIntegers);
    if (simple !== undefined) return simple;
    const walk: Walk = { tables: tables ?? new Tables(this.engine), member };
    return this.build(value, asIntegers, walk, 0);
  }

  /** A function for `for … in`. */
  newIterator(iterator: Iterator<unknown>, member?: string): Handle {
    const { boundary } = this;
    const pull = boundary.newFunction("next", () => this.write(elementIn(iterator.next()), member));
    // An iterator may hold a file open, so it is closed when the script drops it.
    const source = boundary.objects.add({ [Symbol.dispose]: (): void => void iterator.return?.() });
    return this.support.call("method", source, pull);
  }

  /** The same, which awaits each element. */
  private newAsyncIterator(iterator: AsyncIterator<unknown>): Handle {
    const { boundary } = this;
    const pull = boundary.newFunction("next", () => this.write(Promise.resolve(iterator.next()).then(elementIn)));
    const close = async (): Promise<unknown> => iterator.return?.();
    const source = boundary.objects.add({ [Symbol.dispose]: (): void => void close() });
    return this.support.call("awaiting", this.support.call("method", source, pull));
  }

  /** Anything but what has to be copied. */
  private simple(value: unknown, asIntegers: boolean): Handle | undefined {
    const { engine } = this;
    switch (typeof value) {
      case "number":
        return asIntegers && isSmallInteger(value) ? engine.newInteger(BigInt(value)) : engine.newFloat(value);
      case "undefined":
        return engine.undefined;
      case "boolean":
        return engine.newBoolean(value);
      case "string":
        if (LONE_SURROGATE.test(value)) throw new TypeError("A string with half a character cannot become UTF-8 text");
        return engine.newString(value);
      case "bigint":
        if (BigInt.asIntN(64, value) !== value) throw new RangeError("A bigint must fit in 64 bits to pass to Lua");
        return engine.newInteger(value);
      case "symbol":
        throw new TypeError("A symbol cannot be passed to a script");
      default:
        return value === null ? engine.undefined : this.referenceTo(value as object);
    }
  }

  private referenceTo(value: object): Handle | undefined {
    const { definitions, standIns, tasks } = this.parts;
    const known = this.boundary.objects.guestOf(value) ?? standIns.guestOf(value);
    if (known !== undefined) return known;
    if (value instanceof GuestException) return value.value;
    if (value instanceof Error) return undefined;
    if (value instanceof Promise) return tasks.newPromise(value);
    const entry = this.catalog.classOf(value);
    if (entry) return definitions.newInstance(value, entry);
    if (typeof value !== "function") return undefined;
    const named = this.catalog.entryOf(value);
    if (named) return definitions.classFor(named).class;
    refuseCompiler(value);
    return undefined;
  }

  private build(value: unknown, asIntegers: boolean, walk: Walk, depth: number): Handle {
    const { engine, boundary } = this;
    const simple = this.simple(value, asIntegers);
    if (simple !== undefined) return simple;
    if (typeof value === "function") return boundary.wrapFunction(value.name, value as () => unknown);
    const known = walk.tables.get(value);
    if (known) return known;
    checkNesting(depth);
    engine.checkInterrupt();
    const inner = (item: unknown, holds: boolean = asIntegers): Handle => this.build(item, holds, walk, depth + 1);
    const newTable = (length?: number): Handle => walk.tables.set(value, engine.newTable(length));
    const list = value instanceof ArrayBuffer ? new Uint8Array(value) : value instanceof Set ? [...value] : value;
    if (Array.isArray(list)) return this.fill(newTable(list.length), list, inner);
    if (isTypedArray(list)) {
      const isWhole = !list[Symbol.toStringTag].startsWith("Float");
      const element = (item: unknown): Handle =>
        isWhole ? engine.newInteger(BigInt(item as number)) : inner(item, false);
      return this.fill(newTable(list.length), list, element);
    }
    if (value instanceof Error) {
      const table = this.asError(newTable(), value);
      for (const [name, field] of Object.entries(errorFieldsOf(value)))
        engine.scope(() => engine.set(table, inner(name), inner(field, true)));
      return table;
    }
    if (value instanceof Date) return engine.newString(value.toISOString());
    if (value instanceof Map) {
      const table = newTable();
      for (const [key, item] of value) {
        engine.scope(() => engine.set(table, inner(checkedKey(key)), inner(item)));
      }
      return table;
    }
    if (Symbol.iterator in (value as object))
      return this.newIterator((value as Iterable<unknown>)[Symbol.iterator](), walk.member);
    refuseEntry(value);
    if (Symbol.asyncIterator in (value as object))
      return this.newAsyncIterator((value as AsyncIterable<unknown>)[Symbol.asyncIterator]());
    if (!isPlainObject(value)) {
      const name = (value as object).constructor?.name;
      throw new TypeError(`An instance of ${name} cannot be passed to a script: its class is not bound`);
    }
    const table = newTable();
    for (const [name, field] of Object.entries(value)) {
      const isMethod = typeof field === "function" && engine.scope(() => this.referenceTo(field)) === undefined;
      const make = (): Handle =>
        isMethod
          ? this.support.call("method", table, inner(field.bind(value)))
          : inner(field, fieldHoldsIntegers(walk.member, name));
      engine.scope(() => engine.set(table, inner(name), make()));
    }
    return table;
  }

  /** Lua's `#` may stop at any hole, so a list with holes is told its length. */
  private fill(table: Handle, items: ArrayLike<unknown>, convert: (item: unknown) => Handle): Handle {
    const { engine } = this;
    let hasHoles = false;
    for (let index = 0; index < items.length; index++) {
      if (index % ITEMS_BETWEEN_POLLS === 0) engine.checkInterrupt();
      hasHoles ||= items[index] === undefined || items[index] === null;
      engine.setElement(table, index + 1, () => convert(items[index]));
    }
    if (!hasHoles) return table;
    engine.set(table, engine.newString("n"), engine.newInteger(BigInt(items.length)));
    return engine.setMetatable(table, this.support.get("Holes"));
  }

  /** The place is the script's own. */
  private asError(table: Handle, error: Error): Handle {
    const { engine, support, catalog } = this;
    const [level] = engine.levels(1);
    engine.setMetatable(table, support.get("Error"));
    const fields = {
      name: error.name,
      message: error.message,
      ...(level && { where: `${level.title}:${level.line}` }),
    };
    for (const [name, text] of Object.entries(fields))
      engine.set(table, engine.newString(name), engine.newString(String(text)));
    const entry = catalog.classOf(error) ?? catalog.classNamed(error.name);
    if (entry?.isError) engine.set(support.get("classOf"), table, this.parts.definitions.classFor(entry).class);
    return table;
  }
}

function elementIn({ done, value }: IteratorResult<unknown>): unknown {
  if (done) return undefined;
  if (value === undefined || value === null)
    throw new TypeError("The iterator gave nil, which would end a loop as if nothing were left");
  return value;
}

function checkedKey(key: unknown): unknown {
  if (key === undefined || key === null || Number.isNaN(key))
    throw new TypeError(`${key} cannot be a key in a Lua table`);
  return key;
}
