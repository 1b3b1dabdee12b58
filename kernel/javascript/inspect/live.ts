// What the running session can tell completion and `%who`. None of it runs the user's code.
import type { Handle } from "../../../bindings/quickjs/binary/engine.ts";
import { toGuest } from "../../../bindings/quickjs/to-guest.ts";
import type { Variable } from "../../api/events.ts";
import type { LiveMembers } from "../../link/live.ts";
import type { Realm } from "../../worker/realm.ts";
import { inspectValue } from "./render.ts";

const MOST_NAMES = 2000;
const LONGEST_SUMMARY = 60;
const IDENTIFIER = /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u;

/** With `names`, only those. */
export function variablesOf(realm: Realm, names?: string[]): Variable[] {
  const { engine, reflector } = realm;
  return reflector
    .propertiesOf(engine.global, { most: MOST_NAMES, keys: names && toGuest(realm.backend, names) })
    .filter(({ key }) => engine.typeOf(key) === "string")
    .map(({ key }) =>
      engine.scope(() => {
        const value = reflector.lookUp(engine.global, key);
        return { name: engine.readString(key), type: typeOf(realm, value), summary: summaryOf(realm, value) };
      }),
    );
}

export function membersAt(realm: Realm, path: string[]): LiveMembers | undefined {
  const { engine, reflector } = realm;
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
  return { type: typeOf(realm, value), names: [...names].map(([name, kind]) => ({ name, kind })) };
}

function typeOf({ engine, reflector }: Realm, value: Handle): string {
  if (engine.typeOf(value) !== "object") return engine.typeOf(value);
  return reflector.isFunction(value) ? "function" : (reflector.classNameOf(value) ?? "Object");
}

function summaryOf(realm: Realm, value: Handle): string {
  const options = { depth: 0, maxArrayLength: 8, maxStringLength: LONGEST_SUMMARY, breakLength: 2 * LONGEST_SUMMARY };
  const [line] = inspectValue(realm, value, { ...options, compact: true, colors: false, customInspect: false }).split(
    "\n",
  );
  return line.length > LONGEST_SUMMARY ? `${[...line].slice(0, LONGEST_SUMMARY - 1).join("")}…` : line;
}
