import type { GlueMap } from "../../bindings/glue/map.ts";
import type { Completion, Completions } from "../api/interpreter.ts";
import type { Live } from "../link/live.ts";
import { completeCommand } from "./completions.ts";
import type { Place } from "./cursor.ts";
import { completePath, expectsPath } from "./paths.ts";

/** Completes a `%` command or a path at the end of `before`, and leaves all else to the language's `completeCode`. */
export async function completeAt(
  before: string,
  place: Place,
  { map, live }: { map: GlueMap; live: Live },
  completeCode: () => Promise<Completion[]>,
): Promise<Completions> {
  const end = before.length;
  const command = /^\s*(%\w*)$/.exec(before)?.[1];
  if (command) return { start: end - command.length, end, items: completeCommand(command) };
  const given = /^\s*%(?:load|cd|ls|run(?:\s+\S+)*)\s+(.*)$/.exec(before)?.[1];
  const path = given ?? (expectsPath(map, place) ? place.prefix : undefined);
  const items = path === undefined ? await completeCode() : await completePath(path, live);
  return { start: end - (path ?? place.prefix).length, end, items };
}
