import { readdir, stat } from "node:fs/promises";
import { join, resolve } from "node:path";
import type { GlueMap } from "../../bindings/glue/map.ts";
import { allTopics, findTopics, nameOf } from "../../bindings/help/topics.ts";
import type { Completion } from "../api/interpreter.ts";
import type { Live } from "../link/live.ts";
import { matching, merged } from "./completions.ts";
import type { Place } from "./cursor.ts";

const PATH_PARAMETER = /^(path|source|file|filename|folder|directory)$|(Path|File|Folder)$/;
const MOST_PATHS = 500;

/** The string at the cursor names a module, or is an argument whose parameter is named as a path is. */
export function expectsPath(map: GlueMap, { within, isSpecifier, call }: Place): boolean {
  if (within !== "string") return false;
  if (isSpecifier) return true;
  if (!call?.isInnermost) return false;
  const known = call.owner ? findTopics(map, [...call.owner, call.name].join(".")) : [];
  const isMethod = known.length === 0 && call.owner?.length !== 0;
  const callees = isMethod ? allTopics(map).filter((topic) => topic.owner && nameOf(topic) === call.name) : known;
  return callees.some(({ subject }) => {
    const callee = subject.kind === "class" ? subject.construct : subject;
    const signatures = callee?.kind === "function" ? callee.signatures : [];
    return signatures.some(({ parameters }) => PATH_PARAMETER.test(parameters[call.argument]?.name ?? ""));
  });
}

/** Whole paths that begin with `prefix`. Folders end in a slash. */
export async function completePath(prefix: string, live: Live): Promise<Completion[]> {
  const typedFolder = prefix.slice(0, prefix.lastIndexOf("/") + 1);
  const typedName = prefix.slice(typedFolder.length);
  const folder = resolve(typedFolder);
  if (prefix.includes("\0") || !live.mayRead(folder)) return [];
  const names = await readdir(folder).catch((): string[] => []);
  // A name that would need escapes is left out: as typed, it could end the string.
  const shown = names.filter(
    (name) => !/["'`\\\p{Cc}]|\$\{/u.test(name) && (typedName !== "" || !name.startsWith(".")),
  );
  const items = matching(shown, typedName, (name) => name)
    .slice(0, MOST_PATHS)
    .map(async (name): Promise<Completion> => {
      const facts = await stat(join(folder, name)).catch(() => undefined);
      return { text: typedFolder + name + (facts?.isDirectory() ? "/" : ""), kind: "path" };
    });
  return merged(await Promise.all(items));
}
