import { GuestException } from "../../bindings/backend/errors.ts";
import { errorFieldsOf } from "../../bindings/glue/error-fields.ts";
import { allEntries, createMap, isMap } from "../../bindings/glue/map.ts";
import { isPlainObject } from "../../bindings/glue/script-values.ts";
import { commandIn } from "../api/commands.ts";
import type { Rendering, Script, Usage, Variable } from "../api/events.ts";
import type { LiveMembers } from "../link/live.ts";
import type { FileContents, Requests, ThreadRequest } from "../link/protocol.ts";
import type { Parcel } from "../link/transfer.ts";
import type { FileGate } from "./file-gate.ts";
import type { Idleness } from "./idleness.ts";
import type { Language } from "./language.ts";
import { MEGABYTE, type MemoryMeter } from "./memory-meter.ts";
import type { Output } from "./output.ts";
import type { Panels } from "./panels.ts";
import type { Queries } from "./queries.ts";
import { bytesIn, reachableFrom } from "./rollback.ts";
import { type Scheduler, Stopped } from "./scheduler.ts";
import { HelpShown, type ScriptArguments } from "./script-arguments.ts";
import { type Source, withLineFeeds } from "./source.ts";
import { formatDuration, timeRepeatedly } from "./timing.ts";

export type Handlers<Names extends keyof Requests> = {
  [Name in Names]: (
    ...args: Parameters<Requests[Name]>
  ) => ReturnType<Requests[Name]> | Promise<ReturnType<Requests[Name]>>;
};

interface Surroundings<Value> {
  output: Output;
  panels: Panels<Value>;
  queries: Queries;
  files: FileGate;
  memory: MemoryMeter;
  idleness: Idleness;
  scriptArguments: ScriptArguments;
  hasPlugins: boolean;
  /** Renews what is limited for each cell. */
  beginCell(): void;
}

/** Carries out the requests of a `Sandbox`. */
export class Service<Value> implements Handlers<Exclude<keyof Requests, ThreadRequest>> {
  /** More than one while a function of the program's calls back. */
  private callsUnderWay: number = 0;
  /** Puts back the globals that the latest evaluation had others for. */
  private restoreGlobals: (() => void) | undefined;

  constructor(
    private readonly language: Language<Value>,
    private readonly scheduler: Scheduler<Value>,
    private readonly worker: Surroundings<Value>,
  ) {}

  async execute(code: string, count?: number): Promise<Rendering | undefined> {
    this.beginCell();
    const source = { title: count === undefined ? "<cell>" : `In[${count}]`, text: withLineFeeds(code) };
    const command = commandIn(source.text);
    if (!command || !("offset" in command)) {
      return this.runCell(source, (value) => {
        const hint = this.language.hintOn?.(source.text, value);
        if (hint) this.worker.output.write("stderr", `${hint}\n`);
        return this.show(value, count);
      });
    }
    const body = source.text.slice(0, command.offset).replace(/[^\n]/g, " ") + source.text.slice(command.offset);
    if (command.name === "timeit") {
      this.worker.output.write("stdout", `${await this.timeCell(source, body)}\n`);
      return undefined;
    }
    const cell = { ...source, wrapped: { text: body, shift: 0 } };
    if (command.name === "explain") {
      const report = this.scheduler.runTask(() => this.language.watchCompiling());
      return this.runCell(cell, (value) => this.show(value, count)).finally(() =>
        this.worker.output.write("stdout", this.scheduler.runTask(report)),
      );
    }
    const start = performance.now();
    return this.runCell(cell, (value) => {
      this.worker.output.write("stdout", `Wall time: ${formatDuration(performance.now() - start)}\n`);
      return this.show(value, count);
    });
  }

  async executeFile(
    path: string,
    count: number | undefined,
    isUntrusted: boolean,
    args?: string[],
  ): Promise<Rendering | undefined> {
    const { scriptArguments } = this.worker;
    this.beginCell();
    const source = this.language.scriptAt(path, isUntrusted);
    if (!args) return this.runCell(source, (value) => this.show(value, count));
    const earlier = scriptArguments.script;
    scriptArguments.script = { name: source.title, args };
    try {
      await this.runCell(source, () => {});
    } catch (error) {
      if (!(error instanceof HelpShown)) throw error;
    } finally {
      scriptArguments.script = earlier;
    }
    return undefined;
  }

  authorize(path: string): string {
    this.beginCell();
    return this.scheduler.runTask(() => this.worker.files.authorize(path, "read"));
  }

  async run(scripts: Script[], args: string[]): Promise<void> {
    const { language, scheduler } = this;
    const { idleness, scriptArguments, hasPlugins } = this.worker;
    this.beginCell(false);
    const sources = scripts.map((script) =>
      "path" in script ? language.scriptAt(script.path, false) : { title: "<code>", text: withLineFeeds(script.code) },
    );
    const runAll = async (): Promise<"done"> => {
      for (const source of sources) {
        scriptArguments.script = { name: source.title, args };
        await this.runCell({ ...source, isScript: true }, () => {});
      }
      return "done";
    };
    scheduler.areStraysFatal = true;
    try {
      const idle = scheduler.until(idleness.watch());
      if ((await Promise.race([idle, runAll()])) !== "done") {
        throw new Error(`${scriptArguments.script.name} awaits a promise that nothing is left to settle`);
      }
      // Node's loop does not run dry before V8's compiler threads are done, which can take longer than the script did.
      if (scheduler.isActive || hasPlugins) await idle;
      language.flushAdvice?.();
    } catch (error) {
      // As in Node, a script that fails does not wait for its timers.
      scheduler.abort(error);
      if (!(error instanceof HelpShown)) throw error;
    } finally {
      scheduler.areStraysFatal = false;
      idleness.stopWatching();
    }
  }

  /** With `isForOneCall`, they last until the next call begins. */
  defineGlobals(parcel: Parcel, isForOneCall: boolean = false): void {
    const { language } = this;
    this.scheduler.runTask(() => {
      const given = this.worker.queries.unpack(parcel) as object;
      const values = isMap(given) ? [] : Object.entries(given);
      const names = isMap(given) ? [...allEntries(given).keys()] : Object.keys(given);
      if (isForOneCall) this.restoreGlobals = language.saveGlobals(names);
      if (isMap(given)) language.defineEntries(given);
      for (const [name, value] of values) {
        if (isMap(value)) language.defineEntries(createMap({ entries: new Map([[name, value]]) }));
        else language.defineGlobal(name, value);
      }
    });
  }

  async setUp(code: string): Promise<void> {
    this.beginCell();
    await this.runCell({ title: "<setup>", text: withLineFeeds(code) }, () => {});
    if (this.scheduler.isActive) {
      throw new Error(
        "The setup script left a timer or a call waiting, which a clean state cannot have. Await it or clear it",
      );
    }
  }

  evaluate(code: string, globals?: Parcel, memoryMb?: number): Promise<Parcel> {
    this.beginCell(true, memoryMb);
    if (globals) this.defineGlobals(globals, true);
    const source = { title: "<code>", text: withLineFeeds(code) };
    return this.copyOut(() => this.language.startEvaluation(source));
  }

  call(target: string | number, args: Parcel): Promise<Parcel> {
    const { queries } = this.worker;
    this.beginCell();
    return this.copyOut(() => {
      const values = queries.unpack(args) as unknown[];
      if (typeof target === "number") return this.language.copyIn(queries.transfer.functionAt(target).call(...values));
      return this.language.callGlobal(target, values);
    });
  }

  adjust(panel: string, values: unknown[]): Promise<void> {
    this.beginCell();
    return this.settle(
      () => this.worker.panels.present(panel, values),
      () => {},
    );
  }

  closePanel(panel: string): void {
    this.scheduler.runTask(() => this.worker.panels.close(panel));
  }

  addFiles(files: FileContents): void {
    this.worker.files.addToMemory(files);
  }

  collectFiles(): FileContents {
    return this.worker.files.inMemory?.collect() ?? new Map();
  }

  async halt(): Promise<void> {
    const { scheduler } = this;
    // The signal to stop comes right after the request, and may already have ended a timer that was running.
    if (scheduler.wasTurnStopped) throw new Stopped();
    if (scheduler.isActive) await scheduler.until(new Promise(() => {}));
  }

  variables(names?: string[]): Variable[] {
    return this.scheduler.runTask(() => this.language.variables(names));
  }

  members(path: string[]): LiveMembers | undefined {
    return this.scheduler.runTask(() => this.language.members(path));
  }

  usage(): Omit<Usage, "cpuMs"> {
    const { heapBytes, hostObjects } = this.language.usage();
    return { heapBytes, dataBytes: bytesIn(reachableFrom([hostObjects, this.worker.files.inMemory])) };
  }

  /** The cause and the plain fields of what a script threw, unless they cannot be copied. */
  fieldsOf(error: unknown): Parcel | undefined {
    if (!(error instanceof GuestException)) return undefined;
    try {
      return this.scheduler.runTask(() => {
        const copy = this.language.copyOut(error.value);
        return copy instanceof Error || isPlainObject(copy) ? this.worker.queries.pack(errorFieldsOf(copy)) : undefined;
      });
    } catch {
      return undefined;
    }
  }

  dispose(): void {
    this.scheduler.abort(new Stopped());
    this.language.dispose();
  }

  private beginCell(isOutputCapped: boolean = true, memoryMb: number = this.worker.memory.mostMb): void {
    if (this.callsUnderWay === 0) {
      this.worker.memory.limitTo(memoryMb);
      this.language.limitHeap(memoryMb * MEGABYTE);
      if (this.restoreGlobals) this.scheduler.runTask(this.restoreGlobals);
      this.restoreGlobals = undefined;
    }
    this.worker.output.beginCell(isOutputCapped);
    this.worker.beginCell();
    this.language.beginCell();
  }

  private runCell<T>(source: Source, finish: (value: Value) => T): Promise<T> {
    const { language } = this;
    return this.worker.panels.duringCell(() =>
      this.settle(
        () => language.startCell(source),
        (completion) => finish(language.valueOfCell(completion)),
      ),
    );
  }

  private copyOut(start: () => Value): Promise<Parcel> {
    return this.settle(start, (value) => this.worker.queries.pack(this.language.copyOut(value)));
  }

  private settle<T>(start: () => Value, finish: (value: Value) => T): Promise<T> {
    this.callsUnderWay++;
    return this.scheduler
      .settle(start, (value) => {
        this.language.flushAdvice?.();
        return finish(value);
      })
      .finally(() => this.callsUnderWay--);
  }

  private async timeCell(source: Source, body: string): Promise<string> {
    const { language, scheduler } = this;
    const loop = scheduler.runTask(() => language.compileLoop(source, body));
    const time = (count: number): Promise<number> =>
      scheduler.settle(
        () => loop.run(count),
        (elapsed) => language.copyOut(elapsed) as number,
      );
    return timeRepeatedly(time).finally(() => loop.release());
  }

  private show(value: Value, count: number | undefined): Rendering | undefined {
    const rendering = this.language.show(value, count);
    if (!rendering || this.worker.panels.offerView(rendering, () => this.language.copyIn(undefined))) return undefined;
    return this.worker.output.result(rendering);
  }
}
