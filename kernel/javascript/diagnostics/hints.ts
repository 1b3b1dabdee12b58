import { nearestName } from "../../../common/nearest-name.ts";
import { counterpartOf } from "../../library/habits.ts";
import type { Frame } from "../../runtime/traceback.ts";
import { joinedLinesAt } from "../compiler/joined-lines.ts";
import { membersAt } from "../inspect/live.ts";
import type { Reflector } from "../inspect/reflector.ts";
import { textAround } from "../sources/traces.ts";

const PACKAGE = /^(np|numpy|scipy|linalg|signal|optimize|ndi|ndimage|skimage|cv2?|plt|pd|require)$/;
const FAULTS_OF_JOINS = ["TypeError", "ReferenceError", "RangeError"];

/** An error's message, with what the place where it arose tells about its cause. */
export function withHint(reflector: Reflector, name: string, message: string, frame: Frame | undefined): string {
  const join = FAULTS_OF_JOINS.includes(name) && frame?.text ? joinedLinesAt(frame.text, frame.line) : undefined;
  const named = withNames(reflector, message, frame);
  return join ? `${named}${/[.?]$/.test(named) ? "" : "."} ${join}` : named;
}

/** The engine's messages for the two commonest slips, with the name that was typed and the one that may be meant. */
function withNames(reflector: Reflector, message: string, frame: Frame | undefined): string {
  const undefinedName = /^(\S+) is not defined$/.exec(message)?.[1];
  if (undefinedName) return message + onUndefined(reflector, undefinedName, frame);
  if (message !== "not a function") return message;
  const { owner, after } = textAround(frame);
  const name = /^[\p{ID_Continue}$]+(?=\s*[(<`])/u.exec(after)?.[0];
  if (!name) return message;
  // Only a global can be looked at afterwards.
  const names = owner && frame?.caller === "" ? namesAt(reflector, owner.split(".").slice(0, -1)) : [];
  return `${owner}${name} is not a function${suggestion(name, names)}`;
}

function onUndefined(reflector: Reflector, typed: string, frame: Frame | undefined): string {
  const line = frame?.text?.split("\n")[frame.line - 1] ?? "";
  const [written, last] = PACKAGE.test(typed) ? (new RegExp(`\\b${typed}(?:\\.(\\w+))+`).exec(line) ?? []) : [];
  const example = last && counterpartOf(last);
  const advice = ". The library needs no prefix or import: help() lists it";
  if (example) return `${advice}. For ${written}, write as in ${example}`;
  if (PACKAGE.test(typed) && typed !== "signal") return advice;
  const names = [...namesAt(reflector, []), "console.log", "null", "true", "false"];
  // A variable such as `line` or `size` has nothing to do with the function of that name.
  const isHabit = line.includes(`${typed}(`) || !nearestName(typed, names) || /^[A-Z]/.test(typed);
  return suggestion(typed, names, isHabit ? counterpartOf(typed) : "");
}

/** For a cell such as `A.dtype`, which would otherwise show nothing at all. */
export function missingMemberIn(reflector: Reflector, cell: string): string | undefined {
  const [, owner, name] = /^\s*([\w$]+)\.([\w$]+)\s*$/.exec(cell) ?? [];
  const { backend, engine } = reflector;
  if (!owner || !backend.entryOf(reflector.lookUp(engine.global, engine.newString(owner)))) return undefined;
  const names = namesAt(reflector, [owner]);
  return names.includes(name) ? undefined : `${owner} has no member "${name}"${suggestion(name, names)}`;
}

function namesAt(reflector: Reflector, path: string[]): string[] {
  return membersAt(reflector, path)?.names.map((member) => member.name) ?? [];
}

export function suggestion(typed: string, names: string[], example = counterpartOf(typed)): string {
  if (names.includes(typed)) return "";
  // Of `A.cast("f32")` a member may be meant, and of `readImage("a.png")` or `console.log(x)` a global.
  const callee = example && /^([\w.]+?)(?:\(.*\))?$/.exec(example)?.[1];
  const meant = callee ? names.find((name) => name === callee || callee.endsWith(`.${name}`)) : undefined;
  if (example && !meant) return `. For the ${typed} of Python or OpenCV, write as in ${example}`;
  const nearest = meant ?? nearestName(typed, names);
  return nearest ? `. Did you mean "${nearest}"?` : "";
}
