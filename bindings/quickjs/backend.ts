import { Boundary, type Conversions } from "../backend/boundary.ts";
import { EntryTable } from "../backend/entry-table.ts";
import type { Host } from "../backend/host.ts";
import { Members } from "../backend/members.ts";
import { ObjectTable } from "../backend/object-table.ts";
import { OperatorChooser } from "../backend/operators.ts";
import { Overrides } from "../backend/overrides.ts";
import { HostPromises } from "../backend/promises.ts";
import { StandIns } from "../backend/stand-ins.ts";
import { Catalog } from "../glue/catalog.ts";
import { TypeChecker } from "../glue/check-types.ts";
import type { Entry, GlueMap } from "../glue/map.ts";
import { Engine, type EngineHooks, type Handle } from "./binary/engine.ts";
import { Classes } from "./classes.ts";
import { WatchedCopies } from "./copies.ts";
import { Definitions } from "./definitions.ts";
import { FromGuest, type Instances } from "./from-guest.ts";
import { installOperators } from "./operators.ts";
import { type LoopFinder, reflectionFor } from "./reflection.ts";
import { Support } from "./support.ts";
import { ToGuest } from "./to-guest.ts";

export type BackendHost = Host<Handle> &
  Omit<EngineHooks, "toGuestError" | "onReferenceDropped"> & { loopFor?: LoopFinder };

/** A QuickJS engine whose globals are the entries of a Glue map. It puts the parts together, and none of them sees it. */
export class Backend {
  readonly catalog: Catalog;
  readonly checker: TypeChecker;
  readonly support: Support;
  readonly objects: ObjectTable<Handle>;
  readonly boundary: Boundary<Handle>;
  readonly promises: HostPromises<Handle>;
  readonly classes: Classes;
  private readonly entries: EntryTable<Handle>;
  readonly definitions: Definitions;
  private readonly reader: FromGuest;
  private readonly writer: ToGuest;
  private readonly resetOperators: Handle;

  static async create(wasm: WebAssembly.Module, limitBytes: number, map: GlueMap, host: BackendHost): Promise<Backend> {
    let backend: Backend | undefined;
    const engine: Engine = await Engine.create(wasm, limitBytes, {
      ...host,
      onReferenceDropped: (id) => backend?.objects.remove(id),
      toGuestError: (error) => {
        engine.checkInterrupt();
        return (backend as Backend).toGuest(error);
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
    const support = new Support(engine);
    const catalog = new Catalog(map);
    const checker = new TypeChecker(catalog, () => engine.checkInterrupt());
    const objects = new ObjectTable(engine, host);
    const entries = new EntryTable(engine, objects, catalog);
    // Converting a value may make a class, whose members convert values: hence the functions that look ahead.
    const conversions: Conversions<Handle> = {
      toGuest: (value) => this.writer.write(value),
      toHost: (value) => this.reader.read(value),
      newIterator: (iterator, readAhead) => this.writer.newIterator(iterator, readAhead),
      kindOf: (value) => support.kindOf(value),
      headingOf: (thrown) => support.headingOf(thrown),
    };
    const boundary = new Boundary(engine, objects, conversions, host);
    const overrides = new Overrides(boundary, checker, (...member) => this.classes.isOverridden(...member));
    const members = new Members(boundary, entries, checker, overrides);
    const definitions = new Definitions(support, members, (entry) => this.classes.constructorOf(entry));
    const standIns = new StandIns(boundary, reflectionFor(support, host.loopFor));
    this.support = support;
    this.catalog = catalog;
    this.checker = checker;
    this.objects = objects;
    this.entries = entries;
    this.definitions = definitions;
    this.boundary = boundary;
    this.promises = new HostPromises(boundary, host);
    this.classes = new Classes(support, members, definitions);
    this.reader = new FromGuest(support, entries, standIns, host);
    this.writer = new ToGuest(support, boundary, catalog, this.classes, standIns, this.promises);
    conversions.copies = new WatchedCopies(support, boundary, this.reader, this.writer);
    this.resetOperators = installOperators(
      support,
      new OperatorChooser(boundary, entries, checker, host.slips),
      host.slips,
    );
    definitions.defineGlobals(map);
  }

  /** Binds a map that comes after the start, and gives the namespace that it has under `name`. It adds no globals. */
  addNamespace(name: string, map: GlueMap): Handle {
    this.catalog.addMap(map);
    return this.definitions.newNamespace(name, map.entries.get(name) as GlueMap);
  }

  toGuest(value: unknown): Handle {
    return this.writer.write(value);
  }

  readValue(value: Handle, instances?: Instances): unknown {
    return this.reader.read(value, instances);
  }

  kindOf(value: Handle): string | undefined {
    return this.support.kindOf(value);
  }

  entryOf(value: Handle): Entry | undefined {
    return this.entries.entryOf(value);
  }

  checkInterrupt(): void {
    this.engine.checkInterrupt();
  }

  /** Comes before each entry into an idle engine. */
  beginTurn(): void {
    this.engine.renewAllowance();
    this.engine.scope(() => this.engine.call(this.resetOperators, []));
  }
}
