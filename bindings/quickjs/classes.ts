import type { Members } from "../backend/members.ts";
import { CONDITION } from "../backend/operators.ts";
import { operatorMethod } from "../glue/catalog.ts";
import { allEntries, type ClassEntry, type HostClass } from "../glue/map.ts";
import type { Handle } from "./binary/engine.ts";
import type { Definitions } from "./definitions.ts";
import type { Support } from "./support.ts";

const STANDARD_ERRORS = [EvalError, RangeError, ReferenceError, SyntaxError, TypeError, URIError];
const INDEXING = ["[]", "[]=", "[list]", "[list]="] as const;

interface GuestClass {
  class: Handle;
  prototype: Handle;
}

/** The guest's class for each bound class, made when first needed and kept for good. */
export class Classes {
  readonly made: Map<ClassEntry, GuestClass> = new Map();

  constructor(
    private readonly support: Support,
    private readonly members: Members<Handle>,
    private readonly definitions: Definitions,
  ) {}

  constructorOf(entry: ClassEntry): Handle {
    return this.classFor(entry).class;
  }

  prototypeOf(entry: ClassEntry): Handle {
    return this.classFor(entry).prototype;
  }

  /** Makes the guest object for a host object that has none. */
  newInstance(host: object, prototype: Handle): Handle {
    return this.support.call("setPrototypeOf", this.members.boundary.objects.add(host), prototype);
  }

  isOverridden(instance: Handle, entry: ClassEntry, name: string): boolean {
    return this.support.test("isOverridden", instance, this.prototypeOf(entry), this.support.engine.newString(name));
  }

  private classFor(entry: ClassEntry): GuestClass {
    return this.made.get(entry) ?? this.support.engine.scope(() => this.make(entry));
  }

  private make(entry: ClassEntry): GuestClass {
    const { support, members, definitions } = this;
    const { engine } = support;
    const { boundary, entries } = members;
    if (!entries.catalog.entryOf(entry.host)) entries.catalog.addClass(entry);
    const name = engine.newString(entry.name);
    const base = entry.base && this.constructorOf(entry.base);
    const adopt = (host: object, subclass: Handle): Handle => {
      const instance = this.newInstance(host, engine.get(subclass, "prototype"));
      boundary.objects.pin(host);
      return instance;
    };
    const guest = entry.isError
      ? support.call("newErrorClass", name, base ?? engine.newString(standardErrorName(entry.host.prototype)))
      : support.call("newClass", name, base ?? engine.undefined, members.newConstructor(entry, adopt));
    const made = { class: engine.keep(guest), prototype: engine.keep(engine.get(guest, "prototype")) };
    const instances = { ...members.instancesOf(entry), object: made.prototype, enumerable: false };
    const statics = members.staticsOf(entry, (guestClass) => this.nearestBoundTo(guestClass));
    definitions.defineEntries(instances, entry.members, entry.base?.members);
    definitions.defineEntries(
      { ...statics, object: made.class, enumerable: false },
      entry.statics,
      entry.base?.statics,
    );
    if (!base && !entry.isError && !entry.fields && !allEntries(entry.members).has("toJSON"))
      this.addToJson(made.prototype);
    if (INDEXING.some((operator) => entry.operators[operator])) {
      const methods = INDEXING.map((operator) => operatorMethod(entry, operator));
      support.call("addIndexing", made.prototype, name, ...methods.map((method) => boundary.convert.toGuest(method)));
    }
    if (CONDITION in entry.host.prototype) support.call("watchConditions");
    // Last, so that a class whose making was interrupted is made anew.
    this.made.set(entry, made);
    entries.add(guest, entry);
    return made;
  }

  /** As in the host, getters are left out, unless the class shows its data through nothing else. */
  private addToJson(prototype: Handle): void {
    const { boundary, entries } = this.members;
    const fieldsOf = boundary.newFunction("fieldsOf", (_self, _argc, instance) => {
      const members = entries.classOf(instance)?.members;
      const names = [...(members ? allEntries(members) : [])].flatMap(([name, { kind }]) =>
        kind === "property" ? name : [],
      );
      const fields = names.filter((name) => Object.hasOwn(boundary.objects.hostOf(instance) as object, name));
      return boundary.convert.toGuest(fields.length > 0 ? fields : names);
    });
    this.support.call("addToJson", prototype, fieldsOf);
  }

  private nearestBoundTo(guestClass: Handle): HostClass | undefined {
    const { support } = this;
    const { entries } = this.members;
    const isClass = (value: Handle): boolean => support.kindOf(value) !== "Proxy" && support.test("isFunction", value);
    let link = guestClass;
    while (isClass(link) && !entries.hostClassOf(link)) link = support.call("getPrototypeOf", link);
    return entries.hostClassOf(link);
  }
}

/** The name of the language's own class that an error, or an error class's prototype, comes from. */
export function standardErrorName(error: object): string {
  return (STANDARD_ERRORS.find((type) => error instanceof type) ?? Error).name;
}
