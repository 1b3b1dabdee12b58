import { nearestName } from "../../bindings/glue/nearest-name.ts";
import { membersAt } from "./live.ts";
import type { Realm } from "./realm.ts";
import type { Frame } from "./traces.ts";

/** What people type out of habit from Python. */
const HABITS: Map<string, string> = new Map(
  Object.entries({ print: "console.log", imread: "readImage", imwrite: "writeImage", imshow: "display", None: "null" }),
);

/** The engine's messages for the two commonest slips, with the name that was typed and the one that may be meant. */
export function withHint(realm: Realm, message: string, frame: Frame | undefined): string {
  const undefinedName = /^(\S+) is not defined$/.exec(message)?.[1];
  if (undefinedName) return message + suggestion(HABITS.get(undefinedName) ?? nearestIn(realm, [], undefinedName));
  if (message !== "not a function" || frame?.text === undefined || frame.column === undefined) return message;
  const line = frame.text.split("\n", frame.line)[frame.line - 1];
  const name = /^[\p{ID_Continue}$]+(?=\s*[(<])/u.exec(line.slice(frame.column - 1))?.[0];
  if (!name) return message;
  const before = line.slice(Math.max(0, frame.column - 201), frame.column - 1);
  const owner = /(?<![.\p{ID_Continue}$])(?:[\p{ID_Continue}$]+\.)*$/u.exec(before)?.[0] ?? "";
  // Only a global can be looked at afterwards.
  const nearest = owner && frame.caller === "" ? nearestIn(realm, owner.split(".").slice(0, -1), name) : undefined;
  return `${owner}${name} is not a function${suggestion(nearest)}`;
}

function nearestIn(realm: Realm, path: string[], name: string): string | undefined {
  const names = membersAt(realm, path)?.names.map((member) => member.name) ?? [];
  return names.includes(name) ? undefined : nearestName(name, names);
}

function suggestion(name: string | undefined): string {
  return name ? `. Did you mean "${name}"?` : "";
}
