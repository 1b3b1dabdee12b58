import type { Handle } from "../../bindings/quickjs/binary/engine.ts";
import { readValue } from "../../bindings/quickjs/from-guest.ts";
import { toGuest } from "../../bindings/quickjs/to-guest.ts";
import { commandIn } from "../api/commands.ts";
import type { Rendering, Script, Variable } from "../api/events.ts";
import { missingMemberIn } from "../javascript/diagnostics/hints.ts";
import { membersAt, variablesOf } from "../javascript/inspect/live.ts";
import { renderResult } from "../javascript/inspect/render.ts";
import { type Source, withLineFeeds } from "../javascript/sources/units.ts";
import type { LiveMembers } from "../link/live.ts";
import type { Requests } from "../link/protocol.ts";
import type { Parcel } from "../link/transfer.ts";
import type { Realm } from "../worker/realm.ts";
import { Stopped } from "./scheduler.ts";
import { HelpShown } from "./script-arguments.ts";
import { formatDuration, timeRepeatedly } from "./timing.ts";

type Handlers = {
  [Name in keyof Requests]: (
    ...args: Parameters<Requests[Name]>
  ) => ReturnType<Requests[Name]> | Promise<ReturnType<Requests[Name]>>;
};

/** Carries out the requests of a `Sandbox`. */
export class Service implements Handlers {
  constructor(private readonly realm: Realm) {}

  start(engine: WebAssembly.Module, globals: Parcel): Promise<void> {
    return this.realm.start(engine, globals);
  }

  async execute(code: string, count?: number): Promise<Rendering | undefined> {
    this.beginCell();
    const source = { title: count === undefined ? "<cell>" : `In[${count}]`, text: withLineFeeds(code) };
    const command = commandIn(source.text);
    if (!command || !("offset" in command)) {
      return this.runCell(source, (value) => {
        const hint = this.realm.engine.typeOf(value) === "undefined" && missingMemberIn(this.realm, source.text);
        if (hint) this.realm.output.write("stderr", `${hint}\n`);
        return this.show(value, count);
      });
    }
    const body = source.text.slice(0, command.offset).replace(/[^\n]/g, " ") + source.text.slice(command.offset);
    if (command.name === "timeit") {
      this.realm.output.write("stdout", `${await timeRepeatedly(this.realm, source, body)}\n`);
      return undefined;
    }
    const start = performance.now();
    return this.runCell({ ...source, wrapped: { text: body, shift: 0 } }, (value) => {
      this.realm.output.write("stdout", `Wall time: ${formatDuration(performance.now() - start)}\n`);
      return this.show(value, count);
    });
  }

  executeFile(path: string, count: number | undefined, isUntrusted: boolean): Promise<Rendering | undefined> {
    this.beginCell();
    return this.runCell(this.realm.modules.scriptAt(path, isUntrusted), (value) => this.show(value, count));
  }

  async run(scripts: Script[], args: string[]): Promise<void> {
    const { realm } = this;
    const { scheduler, idleness, modules } = realm;
    this.beginCell(false);
    const sources = scripts.map((script) =>
      "path" in script ? modules.scriptAt(script.path, false) : { title: "<code>", text: withLineFeeds(script.code) },
    );
    const runAll = async (): Promise<"done"> => {
      for (const source of sources) {
        realm.script = { name: source.title, args };
        await this.runCell(source, () => {});
      }
      return "done";
    };
    scheduler.areStraysFatal = true;
    try {
      const idle = scheduler.until(idleness.watch());
      if ((await Promise.race([idle, runAll()])) !== "done") {
        throw new Error(`${realm.script.name} awaits a promise that nothing is left to settle`);
      }
      // Node's loop does not run dry before V8's compiler threads are done, which can take longer than the script did.
      if (scheduler.isActive || realm.settings.plugins.length > 0) await idle;
      realm.advice.reportConversions();
    } catch (error) {
      // As in Node, a script that fails does not wait for its timers.
      scheduler.abort(error);
      if (!(error instanceof HelpShown)) throw error;
    } finally {
      scheduler.areStraysFatal = false;
      idleness.stopWatching();
    }
  }

  evaluate(code: string): Promise<Parcel> {
    this.beginCell();
    const source = { title: "<code>", text: withLineFeeds(code) };
    return this.copyOut(() => this.realm.guest.call("valueOfCell", this.startCell(source)));
  }

  call(target: string | number, args: Parcel): Promise<Parcel> {
    const { backend, engine, guest, queries } = this.realm;
    this.beginCell();
    return this.copyOut(() => {
      const values = queries.unpack(args) as unknown[];
      if (typeof target === "number") return toGuest(backend, queries.transfer.functionAt(target)(...values));
      return guest.call("callGlobal", engine.newString(target), toGuest(backend, values));
    });
  }

  async halt(): Promise<void> {
    const { scheduler } = this.realm;
    // The signal to stop comes right after the request, and may already have ended a timer that was running.
    if (scheduler.wasTurnStopped) throw new Stopped();
    if (scheduler.isActive) await scheduler.until(new Promise(() => {}));
  }

  variables(names?: string[]): Variable[] {
    return this.realm.scheduler.runTask(() => variablesOf(this.realm, names));
  }

  members(path: string[]): LiveMembers | undefined {
    return this.realm.scheduler.runTask(() => membersAt(this.realm, path));
  }

  dispose(): void {
    this.realm.backend.objects.disposeAll();
  }

  private beginCell(isOutputCapped: boolean = true): void {
    this.realm.output.beginCell(isOutputCapped);
    this.realm.memory.beginCell();
    this.realm.advice.beginCell();
    this.realm.files.beginCell();
    this.realm.modules.beginCell();
  }

  private runCell<T>(source: Source, finish: (value: Handle) => T): Promise<T> {
    const { engine, scheduler } = this.realm;
    return scheduler.settle(
      () => this.startCell(source),
      (completion) => {
        this.realm.advice.reportConversions();
        return finish(engine.get(completion, "value"));
      },
    );
  }

  /** Gives a promise of `{ value }`. */
  private startCell(source: Source): Handle {
    const { engine, units } = this.realm;
    const { code, name } = units.addCell(source);
    const completion = engine.evaluate(code, name, "async");
    // It may have filled the heap, and what follows needs a little.
    engine.renewAllowance();
    return completion;
  }

  private copyOut(start: () => Handle): Promise<Parcel> {
    const { advice, backend, queries, scheduler } = this.realm;
    return scheduler.settle(start, (value) => {
      advice.reportConversions();
      return queries.pack(readValue(backend, value, "copy"));
    });
  }

  private show(value: Handle, count: number | undefined): Rendering | undefined {
    const { engine, guest } = this.realm;
    const rendering = renderResult(this.realm, value);
    if (rendering && count !== undefined) guest.call("keepResult", engine.newNumber(count), value);
    return rendering && this.realm.output.result(rendering);
  }
}
