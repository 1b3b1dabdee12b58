// What the running session can tell completion and `%who`. None of it runs the user's code.
import type { Handle } from "../../../bindings/quickjs/binary/engine.ts";
import type { Variable } from "../../api/events.ts";
import type { LiveMembers } from "../../link/live.ts";
import type { Printer } from "./printer.ts";
import type { Reflector } from "./reflector.ts";

const MOST_NAMES = 2000;
const LONGEST_SUMMARY = 60;
const IDENTIFIER = /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u;

/** With `names`, only those. */
export function variablesOf(printer: Printer, names?: string[]): Variable[] {
  const { reflector } = printer;
  const { backend, engine } = reflector;
  return reflector
    .propertiesOf(engine.global, { most: MOST_NAMES, keys: names && backend.toGuest(names) })
    .filter(({ key }) => engine.typeOf(key) === "string")
    .map(({ key }) =>
      engine.scope(() => {
        const value = reflector.lookUp(engine.global, key);
        return { name: engine.readString(key), type: typeOf(reflector, value), summary: summaryOf(printer, value) };
      }),
    );
}

export function membersAt(reflector: Reflector, path: string[]): LiveMembers | undefined {
  const { engine } = reflector;
  let value = engine.global;
  for (const name of path)
    value = engine.typeOf(value) === "object" ? reflector.lookUp(value, engine.newString(name)) : engine.undefined;
  if (["undefined", "null"].includes(engine.typeOf(value))) return undefined;
  const names = new Map<string, "method" | "property">();
  for (const holder of reflector.chainOf(value)) {
    if (reflector.elementCountOf(holder) > MOST_NAMES) continue;
    for (const property of reflector.propertiesOf(holder, { most: MOST_NAMES, includeHidden: true })) {
      const name = engine.typeOf(property.key) === "string" ? engine.readString(property.key) : "";
      if (IDENTIFIER.test(name) && !names.has(name))
        names.set(name, reflector.isFunction(property.value) ? "method" : "property");
    }
  }
  return { type: typeOf(reflector, value), names: [...names].map(([name, kind]) => ({ name, kind })) };
}

function typeOf(reflector: Reflector, value: Handle): string {
  const { engine } = reflector;
  if (engine.typeOf(value) !== "object") return engine.typeOf(value);
  return reflector.isFunction(value) ? "function" : (reflector.classNameOf(value) ?? "Object");
}

function summaryOf(printer: Printer, value: Handle): string {
  const options = { depth: 0, maxArrayLength: 8, maxStringLength: LONGEST_SUMMARY, breakLength: 2 * LONGEST_SUMMARY };
  const [line] = printer.inspect(value, { ...options, compact: true, colors: false, customInspect: false }).split("\n");
  return line.length > LONGEST_SUMMARY ? `${[...line].slice(0, LONGEST_SUMMARY - 1).join("")}…` : line;
}
