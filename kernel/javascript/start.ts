import { GuestException } from "../../bindings/backend/errors.ts";
import type { GlueMap } from "../../bindings/glue/map.ts";
import { Backend } from "../../bindings/quickjs/backend.ts";
import type { Handle } from "../../bindings/quickjs/binary/engine.ts";
import { GuestModule } from "../../bindings/quickjs/guest-module.ts";
import { saveGlobals, snapshotOf } from "../../bindings/quickjs/saved-state.ts";
import { collectGarbage } from "../platform/collector.ts";
import type { Language, Loan } from "../runtime/language.ts";
import { MEGABYTE } from "../runtime/memory-meter.ts";
import { newBuiltinHost } from "./builtin-host.ts";
import { Cells } from "./cells.ts";
import { CELL_HELPERS } from "./compiler/emitter.ts";
import { TIER } from "./compiler/outcomes.ts";
import { Decoders } from "./decoders.ts";
import { Advice } from "./diagnostics/advice.ts";
import { Faults } from "./diagnostics/faults.ts";
import { missingMemberIn } from "./diagnostics/hints.ts";
import { MissingMembers } from "./diagnostics/missing-members.ts";
import { source as guestSource } from "./generated/guest.ts";
import type * as Guest from "./guest/index.ts";
import { ScriptConsole } from "./inspect/console.ts";
import { membersAt, variablesOf } from "./inspect/live.ts";
import { Printer } from "./inspect/printer.ts";
import { Reflector } from "./inspect/reflector.ts";
import { machineOf } from "./machine.ts";
import { Modules } from "./modules/modules.ts";
import { Tier } from "./numeric/tier.ts";
import { Rejections } from "./rejections.ts";
import { Places } from "./sources/places.ts";
import { Traces } from "./sources/traces.ts";
import { Units } from "./sources/units.ts";

/** Starts QuickJS, and wires the parts of JavaScript to it and to each other. */
export async function startJavaScript(wasm: WebAssembly.Module, map: GlueMap, loan: Loan): Promise<Language<Handle>> {
  const { settings, scheduler, output, memory, files, scriptArguments, ask } = loan;
  // The hooks that name the parts below are called only once a script runs.
  const backend: Backend = await Backend.create(wasm, settings.memoryMb * MEGABYTE, map, {
    shouldInterrupt: () => scheduler.isStopping,
    reserve: (bytes, kind) => memory.reserve(bytes, kind),
    runTask: (task) => scheduler.runTask(task),
    onStrayError: (error) => scheduler.reportStray(error),
    slips: {
      advise: (message) => advice.give(message),
      noteConversion: () => advice.noteConversion(),
      claimConversions: (count) => advice.claimConversions(count),
      noteMissingMember: (entry, object, name) => missingMembers.note(entry, object, name),
      whyUndefined: (side) => missingMembers.whyUndefined(side),
    },
    onRejection: (promise, isHandled) => {
      if (isHandled || !modules.isRequiring) rejections.note(promise, isHandled, modules.hasImported);
    },
    resolveModule: (specifier, importer) => modules.resolve(specifier, importer),
    loadModule: (name) => modules.load(name),
    collectHostGarbage: collectGarbage,
    onCrash: crash,
    loopFor: (fn, columnCount, length) => tier.loopFor(fn, columnCount, length),
  });
  const { engine } = backend;
  engine.scope(() => engine.evaluate(`let ${CELL_HELPERS}, ${TIER};`, "<gluepad>"));
  const guest = new GuestModule<typeof Guest>(engine, guestSource);

  const units = new Units(backend, settings, () => places.forget());
  const modules = new Modules(backend, guest, units, { files, settings });
  const traces = new Traces(backend, units);
  const tier: Tier = new Tier(backend, guest, units, settings.compile);
  const places: Places = new Places({
    compiledPlace: () => tier.currentPlace,
    callSite: () => engine.callSite,
    rawStack: () => engine.scope(() => engine.readString(guest.call("rawStack"))),
    framesOf: (rawStack) => traces.framesOf(rawStack),
  });
  const reflector = new Reflector(backend, guest);
  const printer = new Printer(reflector, traces, settings);
  const cells = new Cells({ engine, guest }, units, settings.memoryMb);
  const advice = new Advice(places, (text) => output.write("stderr", text));
  const missingMembers = new MissingMembers(places, backend, (message) => advice.give(message));
  const rejections = new Rejections(engine, scheduler, output);
  const faults = new Faults(printer, traces, () => {
    shed();
    return memory.refuseHeap();
  });
  const flushAdvice = (): void => advice.reportConversions();

  /** Results that are kept only as `Out[n]` give way when memory is short. */
  function shed(): boolean {
    const hadAny = guest.test("forgetResults");
    if (hadAny) output.write("stderr", "Memory is short, so the results kept in Out were dropped.\n");
    return hadAny;
  }

  const builtinParts = {
    settings,
    output,
    panels: loan.panels,
    scriptArguments,
    ask,
    printer,
    tier,
    timers: scheduler.timers,
    console: new ScriptConsole(printer, traces, output),
    constants: units.constants,
    decoders: new Decoders(),
    afterTimer: flushAdvice,
  };
  engine.scope(() => guest.call("install", newBuiltinHost(backend, builtinParts)));

  return {
    machine: machineOf(backend, rejections, traces),

    beginCell: () => {
      engine.wasRefused();
      advice.beginCell();
      modules.beginCell();
      tier.beginCell();
    },
    scriptAt: (path, isUntrusted) => modules.scriptAt(path, isUntrusted),
    startCell: (source) => cells.start(source),
    valueOfCell: (completion) => engine.get(completion, "value"),
    startEvaluation: (source) => guest.call("valueOfCell", cells.start(source)),
    compileLoop: (source, body) => cells.compileLoop(source, body),
    watchCompiling: () => tier.watch(),
    callGlobal: (name, args) => guest.call("callGlobal", engine.newString(name), backend.toGuest(args)),
    defineGlobal: (name, value) => backend.support.define(engine.global, name, backend.toGuest(value)),
    defineEntries: (entries) => backend.definitions.defineEntriesAsGlobals(entries),
    saveGlobals: (names) => saveGlobals(backend, names),

    copyIn: (value) => backend.toGuest(value),
    copyOut: (value) => backend.readValue(value, "copy"),
    catalog: backend.catalog,
    show: (value, count) => {
      const rendering = printer.renderResult(value);
      if (rendering && count !== undefined) guest.call("keepResult", engine.newNumber(count), value);
      return rendering;
    },
    variables: (names) => variablesOf(printer, names),
    members: (path) => membersAt(reflector, path),

    explain: (error) => (error instanceof GuestException ? scheduler.runTask(() => faults.of(error.value)) : undefined),
    framesAtStop: (trace) => traces.framesAtStop(trace),
    framesOf: (copy) => traces.framesOf(String(copy.stack)),
    hintOn: (cell, value) => (engine.typeOf(value) === "undefined" ? missingMemberIn(reflector, cell) : undefined),
    advise: (message) => advice.give(message),
    flushAdvice,

    collectGarbage: () => backend.objects.collectGarbage(),
    shed: () => tier.shed() || shed(),
    limitHeap: (bytes) => engine.limitTo(bytes),
    usage: () => {
      engine.collectGarbage();
      return { heapBytes: engine.bytesUsed, hostObjects: backend.objects.hosts };
    },
    snapshot: () => {
      tier.forget();
      // Each part that has state must be reachable from these.
      return snapshotOf(backend, [
        builtinParts,
        guest,
        modules,
        places,
        cells,
        advice,
        missingMembers,
        rejections,
        faults,
      ]);
    },
    dispose: () => backend.objects.disposeAll(),
  };
}

/** The engine's state cannot be trusted, so the worker ends; the sandbox tells the user and starts another. */
function crash(): never {
  process.exit(1);
}
