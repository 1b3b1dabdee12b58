import type { GlueMap } from "../../bindings/glue/map.ts";
import { Backend } from "../../bindings/lua/backend.ts";
import type { Handle } from "../../bindings/lua/binary/stack.ts";
import { collectGarbage } from "../platform/collector.ts";
import type { Language, Loan } from "../runtime/language.ts";
import { MEGABYTE } from "../runtime/memory-meter.ts";
import { frameLines } from "../runtime/traceback.ts";
import { installBuiltins } from "./builtins.ts";
import { Chunks } from "./chunks.ts";
import { Faults } from "./faults.ts";
import { LiveValues } from "./live.ts";
import { Printer } from "./printer.ts";
import { Results } from "./results.ts";

const MOST_WARNINGS_IN_A_CELL = 100;
/** A collection takes about as long as filling this many times the heap's size with fresh data. */
const BYTES_PER_HEAP_BYTE = 16;

/** Starts Lua, and wires its parts to it and to each other. */
export async function startLua(wasm: WebAssembly.Module, map: GlueMap, loan: Loan): Promise<Language<Handle>> {
  const { settings, scheduler, output, memory, files, scriptArguments } = loan;
  // The hooks that name the parts below are called only once a script runs.
  const backend: Backend = new Backend(wasm, settings.memoryMb * MEGABYTE, map, {
    shouldInterrupt: () => scheduler.isStopping,
    reserve: (bytes, kind) => memory.reserve(bytes, kind),
    runTask: (task) => scheduler.runTask(task),
    onStrayError: (error) => scheduler.reportStray(error),
    collectHostGarbage: collectGarbage,
    // The sandbox tells the user and starts another worker.
    onCrash: () => process.exit(1),
    heapFull: () => memory.refuseHeap(),
    textOf: (object) => printer.toText(object),
  });
  const { engine, boundary, tasks, definitions } = backend;
  const { toGuest } = boundary.convert;
  const printer: Printer = new Printer(backend, settings);
  const chunks = new Chunks(engine, files);
  const { builtins, live, results } = engine.scope(() => {
    const installed = installBuiltins(backend, { ...loan, map, printer, chunks });
    definitions.defineGlobals(map);
    const values = new LiveValues(backend, printer);
    return { builtins: installed, live: values, results: new Results(engine, values) };
  });
  const faults = new Faults(backend, { chunks, printer, live }, () => {
    shed();
    return memory.refuseHeap();
  });
  const warnings = new Set<string>();
  let uncollectedBytes = 0;

  /** Results that are kept only as `Out[n]` give way when memory is short. */
  function shed(): boolean {
    const hadAny = results.forget();
    if (hadAny) output.write("stderr", "Memory is short, so the results kept in Out were dropped.\n");
    return hadAny;
  }

  function defineGlobal(name: string, value: Handle): void {
    engine.set(engine.globals, engine.newString(name), value);
  }

  return {
    machine: tasks,
    catalog: backend.entries.catalog,

    beginCell: () => warnings.clear(),
    scriptAt: (path, isUntrusted) => chunks.scriptAt(path, isUntrusted),
    startCell: (source) => {
      const chunk = chunks.compile(source, !source.isScript);
      const { name, args } = scriptArguments.script;
      if (name !== source.title) return tasks.start(chunk, []);
      const arg = toGuest(args);
      engine.setElement(arg, 0, () => toGuest(name));
      defineGlobal("arg", arg);
      return tasks.start(
        chunk,
        args.map((word) => toGuest(word)),
      );
    },
    valueOfCell: (completion) => completion,
    startEvaluation: (source) => tasks.start(chunks.compile(source, false), []),
    compileLoop: (source, body) => {
      const job = engine.keep(chunks.compile({ ...source, wrapped: { text: body, shift: 0 } }, false));
      return {
        run: (count) => tasks.start(builtins.get("timeCalls"), [job, toGuest(count)]),
        release: () => engine.release(job),
      };
    },
    watchCompiling: () => () => "Nothing was compiled: Lua always runs in its interpreter.\n",
    callGlobal: (name, args) => {
      const steps = name.split(/[.:]/);
      let [holder, value] = [engine.undefined, engine.globals];
      for (const step of steps)
        [holder, value] = [value, engine.kindOf(value) === "nil" ? value : engine.get(value, step)];
      if (engine.kindOf(value) !== "function") throw new TypeError(`The script has no function ${name}`);
      const self = name.includes(":") || engine.isMethod(value, holder) ? [holder] : [];
      return tasks.start(value, [...self, ...args.map((arg) => toGuest(arg))]);
    },
    defineGlobal: (name, value) => engine.scope(() => defineGlobal(name, toGuest(value))),
    defineEntries: (entries) => definitions.defineGlobals(entries),
    saveGlobals: (names) => definitions.saveGlobals(names),

    copyIn: (value) => toGuest(value),
    copyOut: (value) => backend.reader.copy(value),
    show: (value, count) => {
      const rendering = printer.renderResult(value);
      if (rendering && count !== undefined) results.keep(count, backend.firstOf(value));
      return rendering;
    },
    variables: (names) => live.variables(names),
    members: (path) => live.members(path),

    explain: (error) => scheduler.runTask(() => faults.of(error)),
    framesAtStop: (trace) => chunks.framesOf(JSON.parse(trace || "[]")),
    advise: (message) => {
      const text = [`Warning: ${message}`, ...frameLines(chunks.framesOf(engine.levels(1)))].join("\n");
      if (warnings.has(text) || warnings.size >= MOST_WARNINGS_IN_A_CELL) return;
      warnings.add(text);
      output.write("stderr", `${text}\n`);
    },

    collectGarbage: () => boundary.objects.collectGarbage(),
    noteLargeData: (bytes) => {
      uncollectedBytes += bytes;
      if (uncollectedBytes < BYTES_PER_HEAP_BYTE * engine.bytesUsed) return;
      uncollectedBytes = 0;
      engine.collectGarbage();
    },
    limitHeap: (bytes) => engine.limitTo(bytes),
    usage: () => {
      engine.collectGarbage();
      return { heapBytes: engine.bytesUsed, hostObjects: boundary.objects.hosts };
    },
    snapshot: () => ({ ...engine.snapshot(), parts: [backend, builtins, faults, results] }),
    shed,
    dispose: () => boundary.objects.disposeAll(),
  };
}
