import { Catalog } from "../glue/catalog.ts";
import { TypeChecker } from "../glue/check-types.ts";
import { allEntries, type Entry, type GlueMap, lineage } from "../glue/map.ts";
import { Engine, type EngineHooks, type Handle, type HostFunction } from "./binary/engine.ts";
import { VALUE_BYTES } from "./binary/layout.ts";
import { Classes } from "./classes.ts";
import { readValue } from "./from-guest.ts";
import { source } from "./generated/guest.ts";
import type * as Support from "./guest/index.ts";
import { GuestModule } from "./guest-module.ts";
import { defineEntry, defineResolver, namespaceHolder, newValue } from "./members.ts";
import { ObjectTable } from "./object-table.ts";
import { installOperators } from "./operators.ts";
import { Overrides } from "./overrides.ts";
import { HostPromises } from "./promises.ts";
import type { Slips } from "./slips.ts";
import { StandIns } from "./stand-ins.ts";
import { toGuest } from "./to-guest.ts";

/** What the back end asks of whoever runs scripts in it. */
export interface BackendHost extends Omit<EngineHooks, "toGuestError" | "onReferenceDropped"> {
  /** Throws when the host may not take `bytes` more. A nominal charge only brings the next measurement nearer. */
  reserve(bytes: number, kind?: "nominal"): void;
  /** Wraps each entry into guest code, so that one from outside any script gets its limits and its promise jobs. */
  runTask<T>(task: () => T): T;
  /** An error that no script is in a place to catch. */
  onStrayError(error: unknown): void;
  slips: Slips;
}

/** A QuickJS engine whose globals are the entries of a Glue map. */
export class Backend {
  readonly catalog: Catalog;
  readonly checker: TypeChecker;
  readonly support: GuestModule<typeof Support>;
  readonly objects: ObjectTable = new ObjectTable(this);
  readonly classes: Classes = new Classes(this);
  readonly standIns: StandIns = new StandIns(this);
  readonly promises: HostPromises = new HostPromises(this);
  readonly overrides: Overrides = new Overrides(this);
  private readonly kinds: Map<number, string> = new Map();
  private readonly entriesByAddress: Map<number, Entry> = new Map();
  private readonly resetOperators: Handle;

  static async create(wasm: WebAssembly.Module, limitBytes: number, map: GlueMap, host: BackendHost): Promise<Backend> {
    let backend: Backend | undefined;
    const engine = await Engine.create(wasm, limitBytes, {
      ...host,
      onReferenceDropped: (id) => backend?.objects.remove(id),
      toGuestError: (error) => {
        (backend as Backend).checkInterrupt();
        return toGuest(backend as Backend, error);
      },
    });
    backend = engine.scope(() => new Backend(engine, map, host));
    return backend;
  }

  private constructor(
    readonly engine: Engine,
    readonly map: GlueMap,
    readonly host: BackendHost,
  ) {
    this.catalog = new Catalog(map);
    this.checker = new TypeChecker(this.catalog, () => this.checkInterrupt());
    this.support = new GuestModule(engine, source);
    const samples = this.support.list("samples");
    for (let i = 0; i < samples.length; i += 2)
      this.kinds.set(engine.classIdOf(samples[i + 1]), engine.readString(samples[i]));
    this.resetOperators = installOperators(this);
    this.defineGlobals();
  }

  /** Which of the language's classes an object has: "Object", "Array", "Map", "Float64Array", "Proxy" and so on. */
  kindOf(value: Handle): string | undefined {
    return this.engine.typeOf(value) === "object" ? this.kinds.get(this.engine.classIdOf(value)) : undefined;
  }

  /** The entry behind a bound function, namespace or class, or the class of a bound object. */
  entryOf(value: Handle): Entry | undefined {
    if (this.engine.typeOf(value) !== "object") return undefined;
    const instance = this.objects.hostOf(value);
    return instance ? this.catalog.classOf(instance) : this.entriesByAddress.get(this.engine.addressOf(value));
  }

  /** The value is kept for good, so that its address is not used again. */
  noteEntry(value: Handle, entry: Entry): Handle {
    this.entriesByAddress.set(this.engine.addressOf(this.engine.keep(value)), entry);
    return value;
  }

  checkInterrupt(): void {
    this.engine.checkInterrupt();
  }

  newFunction(name: string, implementation: HostFunction): Handle {
    return this.engine.newFunction(name, (self, argc, argv) => {
      this.checkInterrupt();
      this.objects.disposeDropped();
      return implementation(self, argc, argv);
    });
  }

  /** A guest function for a host function that has no signature, and checks its arguments itself. */
  wrapFunction(name: string, fn: (...args: unknown[]) => unknown, mode?: "noArguments"): Handle {
    return this.newFunction(name, (_self, argc, argv) =>
      toGuest(this, fn(...this.readArguments(mode ? 0 : argc, argv))),
    );
  }

  readArguments(argc: number, argv: Handle): unknown[] {
    const args: unknown[] = new Array(argc);
    for (let i = 0; i < argc; i++) args[i] = readValue(this, argv + i * VALUE_BYTES);
    return args;
  }

  /** Calls `settle` from a promise job once `promise`, or any other value, has settled. */
  observe(promise: Handle, settle: (isFulfilled: boolean, outcome: Handle) => void): void {
    const { engine } = this;
    const listener = engine.newFunction("settle", (_self, _argc, argv) => {
      settle(engine.readBoolean(argv), argv + VALUE_BYTES);
      return engine.undefined;
    });
    this.support.call("observe", promise, listener);
  }

  /** Comes before each entry into an idle engine. */
  beginTurn(): void {
    this.engine.renewAllowance();
    this.engine.scope(() => this.engine.call(this.resetOperators, []));
  }

  /** Frees what neither side can reach. Each side's garbage may be all that holds the other's, hence two rounds. */
  collectGarbage(): void {
    for (let round = 0; round < 2; round++) {
      this.checkInterrupt();
      this.engine.collectGarbage();
      this.objects.disposeDropped();
      this.objects.unpinGarbageAfter(this.host.collectHostGarbage);
      this.engine.retainer.sweep();
    }
  }

  private defineGlobals(): void {
    const { engine } = this;
    const holder = namespaceHolder(engine.global, "");
    const entries = allEntries(this.map);
    const lazy = [...entries.keys()].filter((name) => entries.get(name)?.kind !== "property");
    const make = this.newFunction("make", (_self, _argc, argv) => {
      const name = String(readValue(this, argv));
      const entry = entries.get(name);
      return entry && entry.kind !== "property" ? newValue(this, holder, name, entry) : engine.undefined;
    });
    this.support.call("defineLazily", engine.global, toGuest(this, lazy), make);
    for (const [name, entry] of entries) if (entry.kind === "property") defineEntry(this, holder, name, entry);
    defineResolver(this, holder, lineage(this.map).at(-1)?.extends);
  }
}
