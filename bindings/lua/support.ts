import type { Boundary } from "../backend/boundary.ts";
import { type Engine, OWN_CODE } from "./binary/engine.ts";
import type { Handle } from "./binary/stack.ts";

/** Host functions that take Lua's values as they are. An argument that was left out is `nil`. */
export type HandleFunctions = Record<string, (...values: Handle[]) => Handle>;

/** A chunk of our own Lua code. It is given a table of host functions, and returns a table of what it exports. */
export class Support<Name extends string> {
  private readonly exported: Map<string, Handle> = new Map();

  constructor(private readonly engine: Engine) {}

  load(source: string, boundary: Boundary<Handle>, functions: HandleFunctions, ...more: Handle[]): void {
    const { engine } = this;
    const host = engine.newTable();
    for (const [name, fn] of Object.entries(functions)) {
      const made = boundary.newFunction(name, (_self, argc, argv) =>
        fn(...Array.from({ length: Math.max(argc, fn.length) }, (_, i) => (i < argc ? argv + i : engine.undefined))),
      );
      engine.set(host, engine.newString(name), made);
    }
    engine.forEach(engine.call(engine.compile(source, OWN_CODE), [host, ...more]), (name, value) =>
      this.exported.set(engine.readString(name), engine.keep(value)),
    );
  }

  get(name: Name): Handle {
    return this.exported.get(name) as Handle;
  }

  call(name: Name, ...args: Handle[]): Handle {
    return this.engine.call(this.get(name), args);
  }
}

/** The back end's own, from `guest.lua`. */
export type BackendSupport = Support<
  | "Error"
  | "Holes"
  | "Promise"
  | "Several"
  | "classOf"
  | "fieldsOf"
  | "fail"
  | "awaiting"
  | "callInBatch"
  | "defineGlobals"
  | "guard"
  | "guarded"
  | "instanceof"
  | "isOverridden"
  | "method"
  | "newClass"
  | "newErrorClass"
  | "newNamespace"
  | "patch"
  | "run"
>;
