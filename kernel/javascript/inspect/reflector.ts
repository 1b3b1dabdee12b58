import type { Backend } from "../../../bindings/quickjs/backend.ts";
import type { Engine, Handle } from "../../../bindings/quickjs/binary/engine.ts";
import { typedArrayClass } from "../../../bindings/quickjs/from-guest.ts";
import type { GuestModule } from "../../../bindings/quickjs/guest-module.ts";
import { LONGEST_TEXT } from "../../runtime/failures.ts";
import type * as Guest from "../guest/index.ts";

const LONGEST_CHAIN = 64;

export interface Property {
  key: Handle;
  /** "value", or which accessors it has: "get", "set" or "get set". */
  form: string;
  value: Handle;
}

/** Looks into guest values without running a getter or a proxy's trap. */
export class Reflector {
  readonly engine: Engine;

  constructor(
    readonly backend: Backend,
    readonly guest: GuestModule<typeof Guest>,
  ) {
    this.engine = backend.engine;
  }

  /** The object behind any proxies. */
  unwrap(value: Handle): Handle {
    const { backend, engine } = this;
    let target = value;
    while (backend.kindOf(target) === "Proxy") target = engine.targetOf(target);
    return target;
  }

  isFunction(value: Handle): boolean {
    return this.engine.typeOf(value) === "object" && this.backend.support.test("isFunction", value);
  }

  /** The value, if it is an object, and its prototypes. A proxy's target can make the chain a loop. */
  *chainOf(value: Handle): Generator<Handle> {
    const { engine, guest } = this;
    let holder = this.unwrap(value);
    for (let i = 0; i < LONGEST_CHAIN && !["null", "undefined"].includes(engine.typeOf(holder)); i++) {
      if (engine.typeOf(holder) === "object") yield holder;
      holder = this.unwrap(guest.call("getPrototypeOf", holder));
    }
  }

  /** The value of a data property, which may be inherited. */
  lookUp(object: Handle, key: Handle): Handle {
    const { engine, guest } = this;
    for (const holder of this.chainOf(object)) {
      const value = guest.call("ownValue", holder, key);
      if (engine.typeOf(value) !== "undefined") return value;
    }
    return engine.undefined;
  }

  textAt(object: Handle, key: string | Handle): string | undefined {
    const { backend, engine } = this;
    const value = this.lookUp(object, typeof key === "string" ? engine.newString(key) : key);
    return engine.typeOf(value) === "string" ? backend.support.textOf(value, LONGEST_TEXT) : undefined;
  }

  /** Undefined for an object without a prototype. */
  classNameOf(object: Handle): string | undefined {
    const { engine, guest } = this;
    const [, ...prototypes] = this.chainOf(object);
    for (const prototype of prototypes) {
      const type = guest.call("ownValue", prototype, engine.newString("constructor"));
      const name = this.isFunction(type) && this.textAt(type, "name");
      if (name) return name;
    }
    return prototypes.length > 0 ? "Object" : undefined;
  }

  /** The length of an array or a typed array, and otherwise 0. */
  elementCountOf(object: Handle): number {
    const { backend, engine } = this;
    const kind = backend.kindOf(object);
    if (kind === "Array") return engine.lengthOf(object);
    return typedArrayClass(kind) ? engine.bytesOf(object, 1).length : 0;
  }

  /** `keys` is a guest array, by default of all own keys. */
  propertiesOf(object: Handle, options: { most: number; includeHidden?: boolean; keys?: Handle }): Property[] {
    const { engine, guest } = this;
    const { most, includeHidden = false, keys = guest.call("allKeys", object) } = options;
    const items = guest.list("ownProperties", object, keys, engine.newBoolean(includeHidden), engine.newNumber(most));
    return Array.from({ length: items.length / 3 }, (_, i) => ({
      key: items[3 * i],
      form: engine.readString(items[3 * i + 1]),
      value: items[3 * i + 2],
    }));
  }
}
