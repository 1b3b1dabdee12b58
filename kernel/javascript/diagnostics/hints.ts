import { nearestName } from "../../../common/nearest-name.ts";
import type { Frame } from "../../runtime/traceback.ts";
import { joinedLinesAt } from "../compiler/joined-lines.ts";
import { membersAt } from "../inspect/live.ts";
import type { Reflector } from "../inspect/reflector.ts";
import { textAround } from "../sources/traces.ts";

/** What people type out of habit from Python, and what it is here. */
const HABITS: Map<string, string> = new Map(
  Object.entries({
    ...{ print: "console.log", imread: "readImage", imwrite: "writeImage", imshow: "display", None: "null" },
    ...{ T: "transpose", shape: "rows", size: "length", dtype: "type", astype: "cast", copy: "clone", dot: "mul" },
    ...{ polyfit: "fitPolynomial", curve_fit: "fitCurve", loadtxt: "readMatrix", savetxt: "writeMatrix" },
    ...{ quad: "integrate", brentq: "findRoot", solve_ivp: "solveOde", odeint: "solveOde", fsolve: "leastSquares" },
    ...{ tolist: "toArray", clip: "clamp", eye: "identity", arange: "range", ravel: "flatten" },
  }),
);
const PACKAGES = ["np", "cv", "cv2", "plt", "require"];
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
  if (undefinedName) {
    if (PACKAGES.includes(undefinedName)) return `${message}. The library needs no prefix or import: help() lists it`;
    return message + suggestion(undefinedName, [...namesAt(reflector, []), "console.log", "null"]);
  }
  if (message !== "not a function") return message;
  const { owner, after } = textAround(frame);
  const name = /^[\p{ID_Continue}$]+(?=\s*[(<`])/u.exec(after)?.[0];
  if (!name) return message;
  // Only a global can be looked at afterwards.
  const names = owner && frame?.caller === "" ? namesAt(reflector, owner.split(".").slice(0, -1)) : [];
  return `${owner}${name} is not a function${suggestion(name, names)}`;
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

export function suggestion(typed: string, names: string[]): string {
  const meant = names.find((name) => name === HABITS.get(typed)) ?? nearestName(typed, names);
  return meant && !names.includes(typed) ? `. Did you mean "${meant}"?` : "";
}
