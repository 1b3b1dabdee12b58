import type { TypeChecker } from "../glue/check-types.ts";
import { allEntries, type ClassEntry, type Entry } from "../glue/map.ts";
import { SYMBOL_KEYS } from "../glue/symbol-keys.ts";
import type { Type } from "../glue/type.ts";
import type { Boundary } from "./boundary.ts";
import { LostError } from "./errors.ts";

/** Lets host code reach the methods and getters with which a script's class overrides a bound class's. */
export class Overrides<Value> {
  private readonly scripted: WeakSet<object> = new WeakSet();
  private readonly prototypes: Map<object, object> = new Map();
  private bypassed: { instance: object; name: string } | undefined;

  /** `hasOwn` tells whether the script has put a member of its own before that of the bound class. */
  constructor(
    private readonly boundary: Boundary<Value>,
    private readonly checker: TypeChecker,
    private readonly hasOwn: (instance: Value, entry: ClassEntry, name: string) => boolean,
  ) {}

  isScripted(receiver: unknown): receiver is object {
    return this.prototypes.size > 0 && this.scripted.has(receiver as object);
  }

  /** Puts a prototype that forwards to the script between an instance and its class. */
  attach(instance: object, entry: ClassEntry): void {
    const base: object = Object.getPrototypeOf(instance);
    const forwarding = this.prototypes.get(base) ?? this.newPrototype(base, entry);
    this.prototypes.set(base, forwarding);
    this.scripted.add(instance);
    Object.setPrototypeOf(instance, forwarding);
  }

  /** A script that reaches the bound member, as `super.area()` does, must not be sent back to its own override. */
  bypass<T>(instance: object, name: string, action: () => T): T {
    this.bypassed = { instance, name };
    try {
      return action();
    } finally {
      this.bypassed = undefined;
    }
  }

  private newPrototype(base: object, entry: ClassEntry): object {
    const prototype = Object.create(base);
    for (const [name, member] of allEntries(entry.members)) {
      if (!SYMBOL_KEYS.has(name)) Object.defineProperty(prototype, name, this.forwarder(base, entry, name, member));
    }
    return prototype;
  }

  private forwarder(base: object, entry: ClassEntry, name: string, member: Entry): PropertyDescriptor {
    const { boundary } = this;
    const { guest, convert } = boundary;
    const label = `${entry.name}.${name}`;
    const check = this.checker.enforce(resultType(member), `The result of the override of ${label}`);
    const findOverride = (instance: object): boolean => this.isOverridden(instance, entry, name);
    const guestOf = (instance: object): Value => convert.toGuest(instance);
    if (member.kind !== "function") {
      return {
        configurable: true,
        get(this: object): unknown {
          if (!findOverride(this)) return Reflect.get(base, name, this);
          return check(boundary.fetch(() => guest.get(guestOf(this), name)));
        },
        set(this: object, value: unknown): void {
          Reflect.set(base, name, value, this);
        },
      };
    }
    function forward(this: object, ...args: unknown[]): unknown {
      if (findOverride(this)) {
        const call = (self: Value): Value => boundary.call(guest.get(self, name), args, self);
        return check(boundary.fetch(() => call(guestOf(this))));
      }
      const inherited: unknown = Reflect.get(base, name, this);
      if (typeof inherited !== "function") throw new TypeError(`${label} is abstract: the class must implement it`);
      return inherited.apply(this, args);
    }
    return { value: forward, writable: true, configurable: true };
  }

  private isOverridden(instance: object, entry: ClassEntry, name: string): boolean {
    if (!this.scripted.has(instance)) throw new LostError();
    if (this.bypassed?.instance === instance && this.bypassed.name === name) {
      this.bypassed = undefined;
      return false;
    }
    return this.boundary.enter(() => this.hasOwn(this.boundary.convert.toGuest(instance), entry, name));
  }
}

function resultType(member: Entry): Type {
  if (member.kind === "function") return { kind: "union", options: member.signatures.map(({ returns }) => returns) };
  return member.kind === "property" ? member.type : { kind: "unknown" };
}
