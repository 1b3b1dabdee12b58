import { operatorMethod } from "../glue/catalog.ts";
import { acceptsArguments } from "../glue/check-call.ts";
import { BINARY_OPERATORS, type BinaryOperator, type ClassEntry, find, type Operator } from "../glue/map.ts";
import type { Backend } from "./backend.ts";
import type { Handle, HostFunction } from "./binary/engine.ts";
import { VALUE_BYTES } from "./binary/layout.ts";
import { readValue } from "./from-guest.ts";
import type { Host as GuestHost } from "./guest/host.ts";

/** The global names through which compiled code applies operators; `guest/operators.ts` says how. */
export const OPERATOR_NAMES = { pending: "$$pending", helpers: "$$op" };

const ALWAYS_OVERLOADED: BinaryOperator[] = ["+", "-", "*", "/", "**"];
const MIRRORED: Partial<Record<Operator, Operator>> = { "<": ">", "<=": ">=", ">": "<", ">=": "<=" };

/** The operators that compiled code has to watch. Watching `<` in every loop costs time, so it needs a taker. */
export function overloadedOperators(backend: Backend): Set<string> {
  const defined = [...backend.catalog.classes].flatMap((entry) => Object.keys(entry.operators));
  const isDefined = (operator: Operator): boolean =>
    defined.some((one) => one === operator || one === `reflected ${operator}` || one === MIRRORED[operator]);
  return new Set([...ALWAYS_OVERLOADED, ...BINARY_OPERATORS.filter(isDefined)]);
}

/** Declares the names above, and gives the guest function that forgets conversions that no operator claimed. */
export function installOperators(backend: Backend): Handle {
  const { engine, support } = backend;
  for (const [name, fn] of Object.entries(hostFunctions(backend))) {
    support.call(
      "define",
      support.get("host"),
      engine.newString(name),
      engine.newFunction(name, fn),
      engine.newBoolean(false),
    );
  }
  const helpers = support.call("newOperators");
  const { pending, helpers: name } = OPERATOR_NAMES;
  engine.call(engine.evaluate(`let ${pending} = 0, ${name}; (helpers) => { ${name} = helpers; }`, "<gluepad>"), [
    helpers,
  ]);
  return engine.keep(engine.get(helpers, "reset"));
}

function hostFunctions(backend: Backend): Record<keyof GuestHost, HostFunction> {
  const { engine, objects, support } = backend;
  const { slips } = backend.host;
  const procedure =
    (action: (argv: Handle) => void): HostFunction =>
    (_self, _argc, argv) => {
      action(argv);
      return engine.undefined;
    };
  return {
    isBound: (_self, _argc, value) => engine.newBoolean(objects.hostOf(value) !== undefined),
    hasSign: (_self, _argc, value) => {
      const entry = classOf(backend, value);
      return engine.newBoolean(entry !== undefined && operatorMethod(entry, "unary -") !== undefined);
    },
    noteConversion: procedure(() => slips.noteConversion()),
    claimBound: (_self, argc, argv) => {
      let count = 0;
      for (let i = 0; i < argc; i++) if (objects.hostOf(argv + i * VALUE_BYTES)) count++;
      slips.claimConversions(count);
      return engine.newNumber(count);
    },
    // One function for each operator, and names that are kept, since strings are slow to cross.
    finderFor: (_self, _argc, name) => {
      const operator = readValue(backend, name) as Operator;
      return backend.newFunction(operator, (_receiver, argc, argv) => {
        const method = chooseMethod(backend, operator, argv, argc > 1 ? argv + VALUE_BYTES : undefined);
        if (typeof method === "string") return engine.nameOf(method);
        return method ? support.call("listOf", engine.nameOf(method[0])) : engine.undefined;
      });
    },
    noteMissingMember: procedure((argv) => {
      const entry = classOf(backend, argv);
      if (entry) slips.noteMissingMember(entry, argv, engine.readString(argv + VALUE_BYTES));
    }),
    advise: procedure((argv) => slips.advise(engine.readString(argv))),
  };
}

function classOf({ objects, catalog }: Backend, value: Handle | undefined): ClassEntry | undefined {
  const host = value === undefined ? undefined : objects.hostOf(value);
  return host && catalog.classOf(host);
}

/** As in Python: the left operand's method, unless it cannot take the right operand and that has a reflected one. */
function chooseMethod(
  backend: Backend,
  operator: Operator,
  left: Handle,
  right?: Handle,
): string | [string] | undefined {
  const { engine } = backend;
  const [leftClass, rightClass] = [classOf(backend, left), classOf(backend, right)];
  if (!leftClass && !rightClass) return undefined;

  const direct = leftClass && operatorMethod(leftClass, operator);
  const reflected =
    rightClass &&
    (operatorMethod(rightClass, `reflected ${operator}` as Operator) ??
      (MIRRORED[operator] && operatorMethod(rightClass, MIRRORED[operator])));
  const [side, other, owner, method] = leftClass
    ? (["right", right, leftClass, direct] as const)
    : (["left", left, rightClass, reflected] as const);
  const type = other === undefined ? undefined : engine.typeOf(other);
  if (
    (type === "undefined" || type === "null") &&
    !(owner && method && takes(backend, owner, method, other as Handle))
  ) {
    const cause = type === "undefined" ? backend.host.slips.whyUndefined(side) : undefined;
    throw new TypeError(`Cannot apply ${operator}, since the ${side} side is ${type}${cause ? `: ${cause}` : ""}`);
  }
  const joinsText = operator === "+" && [left, right as Handle].some((operand) => engine.typeOf(operand) === "string");
  if (direct && (!(reflected || joinsText) || takes(backend, leftClass, direct, right as Handle))) return direct;
  if (reflected && (!(direct || joinsText) || takes(backend, rightClass, reflected, left))) return [reflected];
  if (joinsText) return undefined;
  if (direct) return direct;

  const nameOf = (operand: Handle): string =>
    classOf(backend, operand)?.name ?? backend.kindOf(operand) ?? engine.typeOf(operand);
  const operands = right === undefined ? nameOf(left) : `${nameOf(left)} and ${nameOf(right)}`;
  throw new TypeError(`There is no operator ${operator} for ${operands}`);
}

function takes(backend: Backend, owner: ClassEntry, method: string, operand: Handle): boolean {
  const entry = find(owner.members, method);
  return (
    entry?.kind === "function" && acceptsArguments(entry.signatures, [readValue(backend, operand)], backend.checker)
  );
}
