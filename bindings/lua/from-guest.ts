import type { EntryTable } from "../backend/entry-table.ts";
import type { Host } from "../backend/host.ts";
import type { StandIns } from "../backend/stand-ins.ts";
import { HEADING_KEYS } from "../glue/error-fields.ts";
import { checkNesting, defineField } from "../glue/script-values.ts";
import type { Engine } from "./binary/engine.ts";
import type { Handle } from "./binary/stack.ts";
import type { BackendSupport } from "./support.ts";
import type { Tables } from "./tables.ts";

/** What V8 spends on a small object with its slot, roughly. */
const OBJECT_BYTES = 64;

/** One conversion. Tables with a metatable arrive as stand-ins, unless their fields are to be copied. */
interface Walk {
  isCopying: boolean;
  /** By address. */
  copies: Map<number, unknown>;
  /** Gets the table that each copy was made of. */
  origins?: Tables;
}

/** Messages about a wrong argument show its tag. */
class MixedTable extends Map<unknown, unknown> {
  override readonly [Symbol.toStringTag]: string = "a table whose keys are neither 1, 2, 3… nor names";
}

/** Lua's values for host code. Tables are copied, bound objects arrive as themselves, and functions as stand-ins. */
export class FromGuest {
  constructor(
    private readonly engine: Engine,
    private readonly support: BackendSupport,
    private readonly entries: EntryTable<Handle>,
    private readonly standIns: StandIns<Handle>,
    private readonly host: Pick<Host<Handle>, "reserve">,
  ) {}

  read(value: Handle, walk?: Walk, depth: number = 0): unknown {
    const { engine } = this;
    switch (engine.kindOf(value)) {
      case "number": {
        const number = engine.readNumber(value);
        return Math.abs(number) > Number.MAX_SAFE_INTEGER ? (engine.readInteger(value) ?? number) : number;
      }
      case "userdata":
        return this.entries.objects.hostOf(value);
      case "string":
        this.host.reserve(engine.lengthOf(value));
        return engine.readString(value);
      case "boolean":
        return engine.isTruthy(value);
      case "function":
        return this.standIns.for(value, true);
      case "table":
        return this.readTable(value, walk ?? { isCopying: false, copies: new Map() }, depth);
      case "thread":
        throw new TypeError("A coroutine cannot leave the script");
      default:
        return undefined;
    }
  }

  readAll(values: Handle[], origins: Tables): unknown[] {
    const walk: Walk = { isCopying: false, copies: new Map(), origins };
    return values.map((value) => this.read(value, walk));
  }

  /** The data behind a table that refuses writes, or else the value itself. */
  unguarded(value: Handle): Handle {
    const data = this.engine.lookUp(this.support.get("guarded"), value);
    return this.engine.kindOf(data) === "nil" ? value : data;
  }

  /** For a value that leaves the sandbox. */
  copy(value: Handle): unknown {
    return this.read(value, { isCopying: true, copies: new Map() });
  }

  /** The name and the message of an error object, or of a table that looks like one. It runs no code. */
  headingOf(error: Handle): { name?: string; message: string } | undefined {
    const { engine } = this;
    const textOf = (value: Handle): string | undefined =>
      engine.kindOf(value) === "string" ? engine.bytesOf(value).toString() : undefined;
    const isTable = engine.kindOf(error) === "table";
    const message = textOf(isTable ? engine.fieldOf(error, "message") : error);
    if (message === undefined) return undefined;
    return { name: (isTable && textOf(engine.fieldOf(error, "name"))) || "Error", message };
  }

  /** That of one of our own lists that may have holes. */
  statedLengthOf(table: Handle): number | undefined {
    const { engine, support } = this;
    const metatable = engine.metatableOf(table);
    if (metatable === engine.undefined) return undefined;
    if (!engine.isSame(metatable, support.get("Several")) && !engine.isSame(metatable, support.get("Holes")))
      return undefined;
    return Math.max(engine.readNumber(engine.fieldOf(table, "n")), engine.lengthOf(table));
  }

  private readError(table: Handle, walk: Walk, depth: number): Error {
    const { engine } = this;
    const { name = "Error", message = "" } = this.headingOf(table) ?? {};
    const standard = [RangeError, ReferenceError, SyntaxError, TypeError].find((type) => type.name === name) ?? Error;
    const copy = Object.defineProperty(new standard(message), "name", {
      value: name,
      writable: true,
      configurable: true,
    });
    walk.copies.set(engine.addressOf(table), copy);
    engine.forEach(table, (key, value) => {
      const field = engine.kindOf(key) === "string" ? engine.bytesOf(key).toString() : "where";
      if (field !== "where" && !HEADING_KEYS.includes(field))
        defineField(copy, field, this.read(value, walk, depth + 1));
    });
    return copy;
  }

  private readTable(given: Handle, walk: Walk, depth: number): unknown {
    const { engine } = this;
    const table = this.unguarded(given);
    const known = walk.copies.get(engine.addressOf(table));
    if (known) return known;
    checkNesting(depth);
    engine.checkInterrupt();
    this.host.reserve(OBJECT_BYTES);
    const metatable = engine.metatableOf(table);
    const length = this.statedLengthOf(table);
    if (metatable !== engine.undefined && length === undefined) {
      const hostClass = this.entries.hostClassOf(table);
      if (hostClass) return hostClass;
      if (engine.isSame(metatable, this.support.get("Error"))) return this.readError(table, walk, depth);
      if (!walk.isCopying && engine.lengthOf(table) === 0) return this.standIns.for(table, false);
    }
    const shape = length ?? shapeOf(engine, table);
    const read = (value: Handle): unknown => this.read(value, walk, depth + 1);
    const remember = <T>(copy: T): T => {
      walk.copies.set(engine.addressOf(table), copy);
      walk.origins?.set(copy, given);
      return copy;
    };
    if (typeof shape === "number") {
      this.host.reserve(8 * shape);
      const list = remember<unknown[]>([]);
      while (list.length < shape) list.push(engine.scope(() => read(engine.elementOf(table, list.length + 1))));
      return list;
    }
    const copy = remember(shape === "fields" ? {} : walk.isCopying ? new Map() : new MixedTable());
    const fields: [string, unknown][] = [];
    let hasFunctions = false;
    engine.forEach(table, (key, value) => {
      this.host.reserve(OBJECT_BYTES);
      hasFunctions ||= engine.kindOf(value) === "function";
      if (copy instanceof Map) copy.set(read(key), read(value));
      else fields.push([read(key) as string, read(value)]);
    });
    // The order of a table's keys differs from run to run.
    for (const [name, field] of fields.sort(([a], [b]) => (a < b ? -1 : 1))) defineField(copy, name, field);
    // A method needs the table itself as `self`.
    return hasFunctions && !walk.isCopying ? this.standIns.link(copy, table) : copy;
  }
}

/**
 * A list's length, "fields" if all keys are strings, or else "entries". A list may have holes, if they are at most half
 * of it or if it has its length in `n`, as from `table.pack`.
 */
function shapeOf(engine: Engine, table: Handle): number | "fields" | "entries" {
  let [elements, last, names, others] = [0, 0, 0, 0];
  engine.forEach(table, (key) => {
    const kind = engine.kindOf(key);
    const index = kind === "number" ? engine.readNumber(key) : 0;
    if (Number.isInteger(index) && index > 0) [elements, last] = [elements + 1, Math.max(last, index)];
    else if (kind === "string") names++;
    else others++;
  });
  if (others > 0) return "entries";
  if (names === 0) return last <= 2 * elements ? last : "entries";
  if (elements === 0) return "fields";
  const stated = names === 1 ? engine.fieldOf(table, "n") : engine.undefined;
  const length = engine.kindOf(stated) === "number" ? engine.readNumber(stated) : 0;
  return Number.isInteger(length) && length >= last ? length : "entries";
}
