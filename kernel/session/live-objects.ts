import { type ClassEntry, type GlueMap, isEntry } from "../../bindings/glue/map.ts";
import { classPaths } from "../../bindings/glue/survey.ts";
import { classWithLoans, type LoanEnd, mapWithLoans } from "../link/loans.ts";
import type { Copy, Reference } from "../link/transfer.ts";
import { classNameOf, hasForeignClass, isMarkedLive, isPublic, ownPrototypesOf, stepsOf } from "./live.ts";
import { LiveClasses } from "./live-classes.ts";

/** The language calls these by itself, and a copy does without them. */
const IMPLICIT_METHODS = ["toJSON", "toString", "toLocaleString", "valueOf", "then"];

interface Held {
  object: object;
  /** Absent for a map or a class itself. */
  entry?: ClassEntry;
  /** How often it was sent, less what the worker has said that it dropped. */
  count: number;
}

/** The program's objects, maps and classes that a worker has numbers for. */
export class LiveObjects {
  private held: Map<number, Held> = new Map();
  /** The classes of the maps among them, by prototype. */
  private bound: Map<object, ClassEntry> = new Map();
  private readonly ids: WeakMap<object, number> = new WeakMap();
  private lastId: number = 0;
  private classes: LiveClasses = this.newClasses();
  private readonly lostMethods: WeakMap<object, Copy["mark"]> = new WeakMap();

  /** Undefined for what is to be copied. */
  referenceTo(object: object): Reference | undefined {
    if (isEntry(object) && (object.kind === "map" || object.kind === "class")) {
      if (!this.held.has(this.ids.get(object) ?? 0)) this.bind(object);
      return { reference: this.hold(object) };
    }
    const entry = this.boundClassOf(object) ?? (isMarkedLive(object) ? this.classes.entryFor(object) : undefined);
    return entry && this.referenceAs(object, entry);
  }

  /** For an instance of a class that is neither bound nor the library's. With `isLive`, a live object has given it. */
  copyOf(instance: object, isLive: boolean): Copy {
    if (/Generator$|Iterator/.test(String(Reflect.get(instance, Symbol.toStringTag)))) {
      return {
        fields: stepsOf(instance as Iterator<unknown>),
        mark: { iterator: Symbol.iterator in instance ? "sync" : "async" },
      };
    }
    if (!isLive) return { fields: instance, mark: this.lostMethodsOf(instance) };
    if (!hasForeignClass(instance) && !Object.hasOwn(instance, "constructor"))
      return { mark: this.referenceAs(instance, this.classes.entryFor(instance)) };
    throw new TypeError(
      `This ${classNameOf(instance)} is one of Node's own objects, extends one, or is a prototype. A script gets it only if it is marked with live()`,
    );
  }

  /** A class stands for the host's class, which is what a static method gets. */
  objectFor({ reference }: Reference): object {
    const { object } = this.held.get(reference) as Held;
    return isEntry(object) && object.kind === "class" ? object.host : object;
  }

  /** A map or a class as plain data, and whether it was found by reflection. */
  describe(reference: number, end: LoanEnd): { parts: object; isLive: boolean } {
    const held = (this.held.get(reference) as Held).object as GlueMap | ClassEntry;
    // Without its kind, it crosses as data.
    const inline = (map: GlueMap): object => ({ ...map, kind: undefined });
    if (held.kind === "map") return { parts: inline(mapWithLoans(held, end)), isLive: false };
    const entry = classWithLoans(held, end);
    const isLive = entry.fields !== undefined;
    const parts = { ...entry, kind: undefined, host: undefined, fuse: undefined };
    // Its maps are its own, so they need no queries of their own.
    return {
      parts: isLive ? { ...parts, members: inline(entry.members), statics: inline(entry.statics) } : parts,
      isLive,
    };
  }

  drop(reference: number, count: number): void {
    const held = this.held.get(reference);
    if (held) held.count -= count;
    if (held && held.count <= 0) this.held.delete(reference);
  }

  /** Gives a function that lets go of all that is sent from now on. */
  checkpoint(): () => void {
    const [held, bound] = [[...this.held], [...this.bound]];
    return () => {
      // The snapshot holds these for good.
      this.held = new Map(held.map(([id, one]) => [id, { ...one, count: Infinity }]));
      this.bound = new Map(bound);
      this.classes = this.newClasses();
    };
  }

  private newClasses(): LiveClasses {
    return new LiveClasses((entry) =>
      [...this.held.values()].filter((one) => one.entry === entry).map(({ object }) => object),
    );
  }

  private referenceAs(instance: object, entry: ClassEntry): Reference {
    return { reference: this.hold(instance, entry), entry: this.hold(entry) };
  }

  private hold(object: object, entry?: ClassEntry): number {
    const id = this.ids.get(object) ?? ++this.lastId;
    const held = this.held.get(id) ?? { object, entry, count: 0 };
    held.count++;
    this.ids.set(object, id);
    this.held.set(id, held);
    return id;
  }

  private bind(entry: GlueMap | ClassEntry): void {
    if (entry.kind === "class") this.bound.set(entry.host.prototype, entry);
    else for (const one of classPaths(entry).keys()) this.bind(one);
  }

  private boundClassOf(object: object): ClassEntry | undefined {
    const prototype = this.bound.size > 0 ? Object.getPrototypeOf(object) : null;
    return prototype ? (this.bound.get(prototype) ?? this.boundClassOf(prototype)) : undefined;
  }

  private lostMethodsOf(instance: object): Copy["mark"] {
    const prototype = Object.getPrototypeOf(instance);
    if (!this.lostMethods.has(prototype)) {
      const lostMethods = ownPrototypesOf(instance)
        .flatMap((one) => Object.entries(Object.getOwnPropertyDescriptors(one)))
        .filter(
          ([name, { value }]) => typeof value === "function" && isPublic(name) && !IMPLICIT_METHODS.includes(name),
        )
        .map(([name]) => name);
      this.lostMethods.set(prototype, lostMethods.length > 0 ? { lostMethods, of: classNameOf(instance) } : undefined);
    }
    return this.lostMethods.get(prototype);
  }
}
