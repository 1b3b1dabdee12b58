import type { Backend } from "../../bindings/quickjs/backend.ts";
import type { Engine, Handle } from "../../bindings/quickjs/binary/engine.ts";
import { checkOptionsArgument } from "../../common/options.ts";
import { withBuiltins } from "../library/builtins.ts";
import { newDisplayId, sharedBuiltins, showHelp } from "../runtime/builtins.ts";
import type { Loan } from "../runtime/language.ts";
import type { Callback, Timers } from "../runtime/timers.ts";
import type { Decoders } from "./decoders.ts";
import type { Host } from "./guest/host.ts";
import type { ScriptConsole } from "./inspect/console.ts";
import type { Printer } from "./inspect/printer.ts";
import type { Tier } from "./numeric/tier.ts";

/** These take guest values as they are; the others take copies. */
type OnHandles = "print" | "show" | "help" | "setTimer" | "offerControls" | "kindOf" | "seek";

/** The built-ins are a script's way to most parts of the worker. */
interface Parts extends Pick<Loan, "settings" | "output" | "panels" | "scriptArguments" | "ask"> {
  timers: Timers;
  console: ScriptConsole;
  printer: Printer;
  tier: Tier;
  constants: ReadonlySet<string>;
  decoders: Decoders;
  afterTimer(): void;
}

/** The guest object behind the built-ins in `guest/`. */
export function newBuiltinHost(backend: Backend, parts: Parts): Handle {
  const { engine } = backend;
  const host = backend.toGuest(copyingFunctions(parts));
  for (const [name, fn] of Object.entries(handleFunctions(backend, parts))) {
    const guestFunction = backend.boundary.newFunction(name, (_self, argc, argv) =>
      backend.toGuest(fn(Array.from({ length: argc }, (_, i) => engine.argumentAt(argv, i)))),
    );
    backend.support.define(host, name, guestFunction);
  }
  // Its result is a value of the guest's already.
  const offer = backend.boundary.newFunction("offer", (_self, _argc, argv) =>
    parts.tier.offer(engine.readNumber(argv), engine.argumentAt(argv, 1), engine.argumentAt(argv, 2)),
  );
  backend.support.define(host, "offer", offer);
  return host;
}

function handleFunctions(backend: Backend, parts: Parts): Record<OnHandles, (values: Handle[]) => unknown> {
  const { engine } = backend;
  const { console, printer, output, panels, timers, afterTimer } = parts;
  return {
    print: ([method, ...values]) => console.call(backend.support.textOf(method), values),
    show: ([value, earlier]) => {
      const id = earlier === undefined ? newDisplayId() : backend.support.textOf(earlier);
      output.display(id, earlier !== undefined, () => printer.renderDisplay(value));
      return id;
    },
    help: ([subject]) => helpOnValue(backend, parts, subject),
    setTimer: ([callback, delay, repeats]) =>
      timers.set(
        () => keepCallback(engine, callback, afterTimer),
        engine.readNumber(delay),
        engine.readBoolean(repeats),
      ),
    offerControls: ([controls, present]) =>
      panels.offer(backend.readValue(controls, "copy"), () => {
        const kept = engine.keep(present);
        return { call: (values) => engine.call(kept, [backend.toGuest(values)]), release: () => engine.release(kept) };
      }),
    seek: ([iterator, index]) => parts.tier.seek(iterator, engine.readNumber(index)),
    kindOf: ([value]) => (backend.objects.hostOf(value) ? "Bound" : backend.kindOf(value)),
  };
}

function keepCallback(engine: Engine, fn: Handle, after: () => void): Callback {
  const kept = engine.keep(fn);
  return {
    call: () => {
      // A handle of its own, since the callback may clear its timer.
      engine.call(engine.objectAt(engine.addressOf(kept)), []);
      after();
    },
    release: () => engine.release(kept),
  };
}

function copyingFunctions(parts: Parts): Omit<Host, OnHandles | "offer"> {
  const { timers, constants, decoders } = parts;
  return {
    checkOptions: checkOptionsArgument,
    ...sharedBuiltins(parts),
    clearTimer: (id) => timers.clear(id),
    encode: (text) => new TextEncoder().encode(text),
    newDecoder: (label, fatal, ignoreBOM) => decoders.create(label, { fatal, ignoreBOM }),
    toBase64: (text) => btoa(text),
    fromBase64,
    isConstant: (name) => constants.has(name),
  };
}

function fromBase64(text: string, isLast: boolean): ReturnType<Host["fromBase64"]> {
  const digits = text.replace(/[\t\n\f\r ]+/g, "");
  const end = isLast ? digits.length : 4 * Math.floor(Math.max(0, digits.length - 1) / 4);
  // With a digit after it, `atob` refuses padding in the middle of the text.
  const bytes = atob(isLast || digits[end - 1] !== "=" ? digits.slice(0, end) : digits);
  return { bytes, rest: digits.slice(end) };
}

function helpOnValue(backend: Backend, parts: Parts, subject: Handle): boolean {
  const type = backend.engine.typeOf(subject);
  const topic = type === "string" ? backend.engine.readString(subject) : backend.entryOf(subject);
  return (topic !== undefined || type === "undefined") && showHelp(parts, withBuiltins(backend.map), topic);
}
