// Answers about plain dotted names, from the map and the live values. They need no compiler.
import { formatHead, formatParameter, formatSignature, isIdentifier } from "../../bindings/glue/format.ts";
import type { GlueMap } from "../../bindings/glue/map.ts";
import { findTopics, type Topic, topicsInside } from "../../bindings/help/topics.ts";
import type { Completion, SignatureHint } from "../api/interpreter.ts";
import type { Live } from "../link/live.ts";
import { completionOf } from "./completions.ts";
import type { Call } from "./cursor.ts";

/** Tells which globals the user has defined. */
export interface Variables {
  has(name: string): Promise<boolean>;
}

const OF_EVERY_OBJECT = new Set([...Object.getOwnPropertyNames(Object.prototype), "prototype", "caller", "arguments"]);

/** The map's entries under `owner`, whether that is a namespace, a class or a live instance of one. */
export async function topicsUnder(map: GlueMap, live: Live, variables: Variables, owner: string[]): Promise<Topic[]> {
  if (owner.length === 0) return topicsInside({ path: "", subject: map });
  const named = (await variables.has(owner[0])) ? [] : findTopics(map, owner.join("."));
  const containers = named.filter(({ subject }) => subject.kind === "class" || subject.kind === "map");
  if (containers.length > 0) {
    return containers.flatMap((one) => topicsInside(one)).filter((topic) => !topic.owner || topic.isStatic);
  }
  const type = (await live.members(owner))?.type;
  const classes = type === undefined || (await variables.has(type)) ? [] : findTopics(map, type);
  return classes.flatMap((one) => topicsInside(one)).filter((topic) => topic.owner && !topic.isStatic);
}

/** If `owner` is a bound class, its statics. What every function has, such as `bind`, would only bury them. */
export async function staticsOf(map: GlueMap, variables: Variables, owner: string[]): Promise<Topic[] | undefined> {
  const [topic] = findTopics(map, owner.join("."));
  if (topic?.subject.kind !== "class" || (await variables.has(owner[0]))) return undefined;
  return topicsInside(topic).filter(({ isStatic }) => isStatic);
}

export function topicCompletions(topics: Topic[]): Completion[] {
  return topics.map(completionOf).filter(({ text }) => isIdentifier(text));
}

export function variableCompletion(name: string, type: string): Completion {
  return type === "function"
    ? { text: name, kind: type }
    : { text: name, kind: "variable", signature: `${name}: ${type}` };
}

/** The properties that the value at `owner` has now. */
export async function liveCompletions(live: Live, owner: string[]): Promise<Completion[]> {
  const names = (await live.members(owner))?.names ?? [];
  const kinds = owner.length === 0 ? ({ method: "function", property: "variable" } as const) : undefined;
  return names
    .filter(({ name }) => isIdentifier(name) && !OF_EVERY_OBJECT.has(name))
    .map(({ name, kind }) => ({ text: name, kind: kinds?.[kind] ?? kind }));
}

/** The first overload that has a parameter for the argument at the cursor. */
export function hintFor({ subject }: Topic, { name, argument }: Call): SignatureHint | undefined {
  const callee = subject.kind === "class" ? subject.construct : subject;
  if (callee?.kind !== "function") return undefined;
  const fitting = callee.signatures.find(({ parameters }) => argument < parameters.length || parameters.at(-1)?.rest);
  const signature = fitting ?? callee.signatures[0];
  const text = formatSignature(name, signature);
  if (!fitting) return { signature: text };
  const parameters = signature.parameters.slice(0, argument + 1);
  const end = name.length + formatHead({ ...signature, parameters }).length - 1;
  return { signature: text, active: [end - formatParameter(parameters[parameters.length - 1]).length, end] };
}
