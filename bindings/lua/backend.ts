import { Boundary, type Conversions } from "../backend/boundary.ts";
import { EntryTable } from "../backend/entry-table.ts";
import type { Host } from "../backend/host.ts";
import { Members } from "../backend/members.ts";
import { ObjectTable } from "../backend/object-table.ts";
import { OperatorChooser } from "../backend/operators.ts";
import { Overrides } from "../backend/overrides.ts";
import { type Reflection, StandIns } from "../backend/stand-ins.ts";
import { Catalog } from "../glue/catalog.ts";
import { TypeChecker } from "../glue/check-types.ts";
import { allEntries, type ClassEntry, createMap, type GlueMap, type Operator } from "../glue/map.ts";
import { adapterFor } from "./adapters.ts";
import { Engine, type EngineHooks } from "./binary/engine.ts";
import type { Handle } from "./binary/stack.ts";
import { WatchedCopies } from "./copies.ts";
import { Definitions } from "./definitions.ts";
import { FromGuest } from "./from-guest.ts";
import source from "./guest.lua";
import { type BackendSupport, type HandleFunctions, Support } from "./support.ts";
import { Tasks } from "./tasks.ts";
import { ToGuest } from "./to-guest.ts";

export interface BackendHost
  extends Omit<Host<Handle>, "slips">,
    Omit<EngineHooks, "toGuestError" | "onReferenceDropped"> {
  /** What `tostring` gives for a bound object. */
  textOf(object: object): string;
}

/** A Lua state whose globals are the entries of a Glue map. It puts the parts together, and none of them sees it. */
export class Backend {
  readonly engine: Engine;
  readonly support: BackendSupport;
  readonly entries: EntryTable<Handle>;
  readonly boundary: Boundary<Handle>;
  readonly tasks: Tasks;
  readonly reader: FromGuest;
  readonly definitions: Definitions;
  private readonly writer: ToGuest;
  private readonly copies: WatchedCopies;

  /** The globals are defined by `definitions.defineGlobals`. */
  constructor(wasm: WebAssembly.Module, limitBytes: number, map: GlueMap, host: BackendHost) {
    const engine: Engine = new Engine(wasm, limitBytes, {
      ...host,
      onReferenceDropped: (id) => objects.remove(id),
      toGuestError: (error) => this.writer.write(error),
    });
    const support: BackendSupport = new Support(engine);
    const catalog = new Catalog(map);
    const checker = new TypeChecker(catalog, () => engine.checkInterrupt(), adapterFor);
    const objects: ObjectTable<Handle> = new ObjectTable(engine, host);
    const entries = new EntryTable(engine, objects, catalog);
    const conversions: Conversions<Handle> = {
      toGuest: (value, member) => this.writer.write(value, member),
      toHost: (value) => this.reader.read(value),
      newIterator: (iterator, _readAhead, member) => this.writer.newIterator(iterator, member),
      kindOf: (value) => engine.kindOf(value),
      headingOf: (thrown) => this.reader.headingOf(thrown) ?? { message: "The script threw a value that has no text" },
    };
    const boundary = new Boundary(engine, objects, conversions, host);
    const overrides = new Overrides(boundary, checker, (instance, _entry, name) =>
      engine.isTruthy(support.call("isOverridden", instance, engine.newString(name))),
    );
    const standIns = new StandIns(boundary, reflectionFor(engine, support));
    this.engine = engine;
    this.support = support;
    this.entries = entries;
    this.boundary = boundary;
    this.tasks = new Tasks(engine, support, boundary, host);
    this.definitions = new Definitions(engine, support, new Members(boundary, entries, checker, overrides));
    this.reader = new FromGuest(engine, support, entries, standIns, host);
    this.writer = new ToGuest(engine, support, boundary, catalog, { ...this, standIns });
    this.copies = new WatchedCopies(engine, support, this.reader, this.writer);
    conversions.copies = this.copies;
    const chooser = new OperatorChooser(boundary, entries, checker, { whyUndefined: () => undefined });
    engine.scope(() => support.load(source, boundary, this.hostFunctions(chooser, host)));
  }

  /** The class of a bound object, or the class that a value is. */
  classAt(value: Handle): ClassEntry | undefined {
    const entry = this.entries.entryOf(value);
    return entry?.kind === "class" ? entry : undefined;
  }

  /** The first of several results, or the only one. */
  firstOf(result: Handle): Handle {
    return this.isSeveral(result) ? this.engine.elementOf(result, 1) : result;
  }

  isSeveral(result: Handle): boolean {
    return this.engine.isSame(this.engine.metatableOf(result), this.support.get("Several"));
  }

  private hostFunctions(chooser: OperatorChooser<Handle>, host: BackendHost): HandleFunctions {
    const { engine, boundary, tasks, writer } = this;
    const hostOf = (value: Handle): object => boundary.objects.hostOf(value) ?? {};
    const promiseAt = (value: Handle): object => {
      if (hostOf(value) instanceof Promise) return hostOf(value);
      throw new TypeError("Call await with a colon, as in promise:await()");
    };
    return {
      fail: (message) => {
        throw new TypeError(engine.bytesOf(message).toString());
      },
      // One function for each operator, since strings are slow to cross.
      chooserFor: (name) => {
        const operator = engine.readString(name) as Operator;
        return boundary.newFunction(operator, (_self, argc, left) =>
          writer.write(chooser.choose(operator, left, argc > 1 ? left + 1 : undefined, false)),
        );
      },
      textOf: (value) => engine.newString(host.textOf(hostOf(value))),
      propertiesOf: (value) => {
        const members = [...allEntries(this.entries.classOf(value)?.members ?? createMap())];
        return writer.write(members.flatMap(([name, { kind }]) => (kind === "property" ? name : [])));
      },
      waitFor: (promise) => engine.newBoolean(tasks.waitFor(promiseAt(promise))),
      outcomeOf: (promise) => this.copies.fulfil(promiseAt(promise), tasks.outcomeOf(promiseAt(promise))),
    };
  }
}

function reflectionFor(engine: Engine, support: BackendSupport): Reflection<Handle> {
  const get: Reflection<Handle>["get"] = (object, key) =>
    typeof key === "string" && engine.kindOf(object) === "table" ? engine.get(object, key) : engine.undefined;
  return {
    get,
    has: (object, key) => engine.kindOf(get(object, key)) !== "nil",
    keysOf: (object) => {
      const keys: string[] = [];
      if (engine.kindOf(object) === "table")
        engine.forEach(object, (key) => engine.kindOf(key) !== "string" || keys.push(engine.readString(key)));
      return keys;
    },
    batch: (fn, argumentCount, columnAt, results) => {
      const columns = Array.from(
        { length: Math.max(1, Math.min(argumentCount, engine.reachOf(fn))) },
        (_, argument) => {
          const [table, column] = [engine.newTable(results.length), columnAt(argument)];
          for (let i = 0; i < results.length; i++) engine.setElement(table, i + 1, () => engine.newFloat(column[i]));
          return table;
        },
      );
      const table = support.call("callInBatch", fn, engine.newInteger(BigInt(results.length)), ...columns);
      for (let i = 0; i < results.length; i++) {
        engine.scope(() => {
          const result = engine.elementOf(table, i + 1);
          const kind = engine.kindOf(result);
          if (kind !== "number" && kind !== "boolean") {
            const given = kind === "nil" ? "it returned nothing" : `got a ${kind}`;
            throw new TypeError(`The callback's result must be number, but ${given}.`);
          }
          results[i] = kind === "number" ? engine.readNumber(result) : Number(engine.isTruthy(result));
        });
      }
    },
  };
}
