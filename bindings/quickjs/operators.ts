import { fuse } from "../backend/fusion.ts";
import type { HostFunction } from "../backend/guest.ts";
import { CONDITION, definedOperators, type OperatorChooser } from "../backend/operators.ts";
import type { Slips } from "../backend/slips.ts";
import { operatorMethod } from "../glue/catalog.ts";
import type { BinaryOperator, ClassEntry, Operator } from "../glue/map.ts";
import type { Handle } from "./binary/engine.ts";
import type { Host as GuestHost } from "./guest/host.ts";
import type { Support } from "./support.ts";

/** The global names through which compiled code applies operators; `guest/operators.ts` says how. */
export const OPERATOR_NAMES = { pending: "$$pending", helpers: "$$op", masks: "$$masks" };

const ALWAYS_OVERLOADED: BinaryOperator[] = ["+", "-", "*", "/", "**"];

/** The operators that compiled code has to watch. Watching `<` in every loop costs time, so it needs a taker. */
export function overloadedOperators(classes: Iterable<ClassEntry>): Set<string> {
  return new Set([...ALWAYS_OVERLOADED, ...definedOperators(classes)]);
}

/** Declares the names above, and gives the guest function that forgets conversions that no operator claimed. */
export function installOperators(support: Support, chooser: OperatorChooser<Handle>, slips: Slips<Handle>): Handle {
  const { engine } = support;
  for (const [name, fn] of Object.entries(hostFunctions(support, chooser, slips))) {
    support.define(support.get("host"), name, engine.newFunction(name, fn));
  }
  const helpers = support.call("newOperators");
  const { pending, masks, helpers: name } = OPERATOR_NAMES;
  engine.call(
    engine.evaluate(`let ${pending} = 0, ${masks} = false, ${name}; (helpers) => { ${name} = helpers; }`, "<gluepad>"),
    [helpers],
  );
  return engine.keep(engine.get(helpers, "reset"));
}

function hostFunctions(
  support: Support,
  chooser: OperatorChooser<Handle>,
  slips: Slips<Handle>,
): Record<keyof GuestHost, HostFunction<Handle>> {
  const { engine } = support;
  const { boundary, entries } = chooser;
  const isBound = (value: Handle): boolean => boundary.objects.hostOf(value) !== undefined;
  const isText = (value?: Handle): boolean => value !== undefined && engine.typeOf(value) === "string";
  const procedure =
    (action: (argv: Handle) => void): HostFunction<Handle> =>
    (_self, _argc, argv) => {
      action(argv);
      return engine.undefined;
    };
  return {
    isBound: (_self, _argc, value) => engine.newBoolean(isBound(value)),
    hasSign: (_self, _argc, value) => {
      const entry = entries.classOf(value);
      return engine.newBoolean(entry !== undefined && operatorMethod(entry, "unary -") !== undefined);
    },
    refusesCondition: (_self, _argc, value) => {
      const warning: unknown = Reflect.get(boundary.objects.hostOf(value) ?? {}, CONDITION);
      if (typeof warning === "string") slips.advise(warning);
      return engine.newBoolean(typeof warning === "string");
    },
    noteConversion: procedure(() => slips.noteConversion()),
    claimBound: (_self, argc, argv) => {
      let count = 0;
      for (let i = 0; i < argc; i++) if (isBound(engine.argumentAt(argv, i))) count++;
      slips.claimConversions(count);
      return engine.newNumber(count);
    },
    // One function for each operator, and names that are kept, since strings are slow to cross.
    finderFor: (_self, _argc, name) => {
      const operator = boundary.convert.toHost(name) as Operator;
      return boundary.newFunction(operator, (_receiver, argc, left) => {
        const right = argc > 1 ? engine.argumentAt(left, 1) : undefined;
        const joinsText = operator === "+" && (isText(left) || isText(right));
        const method = chooser.choose(operator, left, right, joinsText);
        if (typeof method === "string") return engine.nameOf(method);
        return method ? support.call("listOf", engine.nameOf(method[0])) : engine.undefined;
      });
    },
    fuse: (_self, argc, argv) => {
      const shape = engine.readString(argv);
      const operands = Array.from({ length: argc - 1 }, (_, index) => engine.argumentAt(argv, index + 1));
      boundary.objects.disposeDropped();
      return boundary.convert.toGuest(fuse(engine, entries, shape, operands));
    },
    noteMissingMember: procedure((argv) => {
      const entry = entries.classOf(argv);
      if (entry) slips.noteMissingMember(entry, argv, engine.readString(engine.argumentAt(argv, 1)));
    }),
    advise: procedure((argv) => slips.advise(engine.readString(argv))),
  };
}
