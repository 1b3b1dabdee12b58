import { operatorMethod } from "../glue/catalog.ts";
import { type ArgumentCheck, compileArgumentCheck } from "../glue/check-call.ts";
import { allEntries, type ClassEntry, type HostClass } from "../glue/map.ts";
import type { Backend } from "./backend.ts";
import type { Handle } from "./binary/engine.ts";
import { VALUE_BYTES } from "./binary/layout.ts";
import { defineEntries, type Holder } from "./members.ts";
import { standardErrorName, toGuest } from "./to-guest.ts";

const MOST_FACTORIES_NAMED = 4;

interface GuestClass {
  class: Handle;
  prototype: Handle;
}

/** The guest's class for each bound class, made when first needed and kept for good. */
export class Classes {
  private readonly made: Map<ClassEntry, GuestClass> = new Map();

  constructor(private readonly backend: Backend) {}

  constructorOf(entry: ClassEntry): Handle {
    return this.classFor(entry).class;
  }

  prototypeOf(entry: ClassEntry): Handle {
    return this.classFor(entry).prototype;
  }

  hostOf(value: Handle): HostClass | undefined {
    const entry = this.backend.objects.hostOf(value) ? undefined : this.backend.entryOf(value);
    return entry?.kind === "class" ? entry.host : undefined;
  }

  private classFor(entry: ClassEntry): GuestClass {
    return this.made.get(entry) ?? this.backend.engine.scope(() => this.make(entry));
  }

  private make(entry: ClassEntry): GuestClass {
    const { backend } = this;
    const { engine, support, catalog } = backend;
    if (!catalog.entryOf(entry.host)) catalog.addClass(entry);
    const name = engine.newString(entry.name);
    const base = entry.base && this.constructorOf(entry.base);
    const guest = entry.isError
      ? support.call("newErrorClass", name, base ?? engine.newString(standardErrorName(entry.host.prototype)))
      : support.call("newClass", name, base ?? engine.undefined, this.newConstructor(entry));
    const made = { class: engine.keep(guest), prototype: engine.keep(engine.get(guest, "prototype")) };
    defineEntries(backend, this.instanceHolder(entry, made.prototype), entry.members, entry.base?.members);
    defineEntries(backend, this.staticHolder(entry, made.class), entry.statics, entry.base?.statics);
    if (entry.operators["[]"] || entry.operators["[]="]) {
      const methods = [operatorMethod(entry, "[]"), operatorMethod(entry, "[]=")];
      support.call("addIndexing", made.prototype, name, ...methods.map((method) => toGuest(backend, method)));
    }
    // Last, so that a class whose making was interrupted is made anew.
    this.made.set(entry, made);
    backend.noteEntry(guest, entry);
    return made;
  }

  private instanceHolder(entry: ClassEntry, prototype: Handle): Holder {
    const host = entry.host as new () => object;
    const receiver = (self: Handle, label: string): object => {
      const instance = this.backend.objects.hostOf(self);
      if (instance instanceof host) return instance;
      throw new TypeError(`${label} needs a ${entry.name} as its "this"`);
    };
    return { object: prototype, prefix: `${entry.name}.`, enumerable: false, receiver };
  }

  private staticHolder(entry: ClassEntry, guestClass: Handle): Holder {
    const receiver = (self: Handle): HostClass => {
      const named = this.hostOf(self) ?? this.nearestBoundTo(self);
      return named && Object.prototype.isPrototypeOf.call(entry.host, named) ? named : entry.host;
    };
    return { object: guestClass, prefix: `${entry.name}.`, enumerable: false, receiver };
  }

  /** The bound class that a script's class extends. */
  private nearestBoundTo(guestClass: Handle): HostClass | undefined {
    const { support } = this.backend;
    const isClass = (value: Handle): boolean =>
      this.backend.kindOf(value) !== "Proxy" && support.test("isFunction", value);
    let link = guestClass;
    while (isClass(link) && !this.hostOf(link)) link = support.call("getPrototypeOf", link);
    return this.hostOf(link);
  }

  /** Its first argument is `new.target`. */
  private newConstructor(entry: ClassEntry): Handle {
    const { backend } = this;
    const { engine, objects } = backend;
    let check: ArgumentCheck | undefined;
    return backend.newFunction(entry.name, (_self, argc, newTarget) => {
      const isExtended = this.hostOf(newTarget) !== entry.host;
      if (!entry.construct) throw new TypeError(`${entry.name} cannot be constructed.${adviseFactories(entry)}`);
      if (entry.abstract && !isExtended)
        throw new TypeError(`${entry.name} is abstract: construct a class that extends it`);
      check ??= compileArgumentCheck(`new ${entry.name}`, entry.construct.signatures, backend.checker);
      const args = check(backend.readArguments(argc - 1, newTarget + VALUE_BYTES));
      const instance = entry.construct.call(undefined, args) as object;
      if (!isExtended || objects.guestOf(instance)) return toGuest(backend, instance);
      const guest = objects.add(instance, engine.get(newTarget, "prototype"));
      objects.pin(instance);
      backend.overrides.attach(instance, entry);
      return guest;
    });
  }
}

function adviseFactories(entry: ClassEntry): string {
  const factories = [...allEntries(entry.statics)]
    .filter(([, member]) => member.kind === "function")
    .slice(0, MOST_FACTORIES_NAMED)
    .map(([name]) => `${entry.name}.${name}()`);
  return factories.length === 0 ? "" : ` Try ${factories.join(", ")}.`;
}
