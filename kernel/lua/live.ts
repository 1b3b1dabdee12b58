// What the running session can tell completion and `%who`. None of it runs the user's code.
import { allEntries } from "../../bindings/glue/map.ts";
import type { Backend } from "../../bindings/lua/backend.ts";
import type { Handle } from "../../bindings/lua/binary/stack.ts";
import { isName } from "../../bindings/lua/names.ts";
import type { Variable } from "../api/events.ts";
import type { LiveMembers } from "../link/live.ts";
import type { Printer } from "./printer.ts";

const MOST_NAMES = 2000;
const MOST_BASES = 20;
const LONGEST_SUMMARY = 60;

export class LiveValues {
  /** The globals that were there before any script. */
  private readonly given: Handle;

  constructor(
    private readonly backend: Backend,
    private readonly printer: Printer,
  ) {
    const { engine } = backend;
    this.given = engine.keep(engine.newTable());
    engine.forEach(engine.globals, (name, value) => engine.set(this.given, name, value));
  }

  /** Keeps a global out of the user's variables. */
  hide(name: Handle): void {
    const { engine } = this.backend;
    engine.set(this.given, name, engine.lookUp(engine.globals, name));
  }

  isHidden(name: Handle): boolean {
    const { engine } = this.backend;
    return engine.isSame(engine.lookUp(engine.globals, name), engine.lookUp(this.given, name));
  }

  /** With `names`, only those. */
  variables(names?: string[]): Variable[] {
    const { engine } = this.backend;
    const variables: Variable[] = [];
    engine.forEach(engine.globals, (key, value) => {
      const name = this.nameAt(key);
      if (name === undefined || names?.includes(name) === false || this.isHidden(key)) return true;
      const [line] = this.printer.inspect(value, false).split("\n");
      const summary = line.length > LONGEST_SUMMARY ? `${[...line].slice(0, LONGEST_SUMMARY - 1).join("")}…` : line;
      return variables.push({ name, type: this.typeOf(value), summary }) < MOST_NAMES;
    });
    return variables.sort((a, b) => (a.name < b.name ? -1 : 1));
  }

  members(path: string[]): LiveMembers | undefined {
    const { engine, entries } = this.backend;
    let value = engine.globals;
    for (const name of path) {
      const found = this.holdersOf(value).map((holder) => engine.fieldOf(holder, name));
      value = found.find((one) => one !== engine.undefined) ?? engine.undefined;
    }
    if (value === engine.undefined) return undefined;
    const names = new Map<string, "method" | "property">();
    for (const holder of this.holdersOf(value)) {
      engine.forEach(holder, (key, field) => {
        const name = this.nameAt(key);
        if (name && !names.has(name)) names.set(name, engine.kindOf(field) === "function" ? "method" : "property");
        return names.size < MOST_NAMES;
      });
    }
    const entry = entries.entryOf(value);
    const isInstance = engine.kindOf(value) === "userdata";
    const map = entry?.kind === "class" ? entry[isInstance ? "members" : "statics"] : entry;
    for (const [name, { kind }] of map?.kind === "map" ? allEntries(map) : [])
      if (isName(name)) names.set(name, kind === "function" ? "method" : "property");
    return { type: this.typeOf(value), names: [...names].map(([name, kind]) => ({ name, kind })) };
  }

  /** The tables in which a value's fields are looked for. */
  private holdersOf(value: Handle): Handle[] {
    const { engine, support } = this.backend;
    const isTable = (one: Handle): boolean => engine.kindOf(one) === "table";
    const fallbackOf = (one: Handle): Handle => {
      const metatable = engine.metatableOf(one);
      return isTable(metatable) ? engine.fieldOf(metatable, "__index") : engine.undefined;
    };
    const isInstance = engine.kindOf(value) === "userdata";
    const holders = [isInstance ? engine.lookUp(support.get("fieldsOf"), value) : value];
    let next = isInstance ? engine.lookUp(support.get("classOf"), value) : fallbackOf(value);
    for (; isTable(next) && holders.length < MOST_BASES; next = fallbackOf(next)) holders.push(next);
    return holders.filter(isTable);
  }

  private nameAt(key: Handle): string | undefined {
    const { engine } = this.backend;
    const name = engine.kindOf(key) === "string" ? engine.bytesOf(key).toString("latin1", 0, 1000) : "";
    return isName(name) ? name : undefined;
  }

  private typeOf(value: Handle): string {
    return this.backend.entries.classOf(value)?.name ?? this.backend.engine.kindOf(value);
  }
}
