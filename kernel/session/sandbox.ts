import { defineField } from "../../bindings/glue/script-values.ts";
import { type Command, commandIn } from "../api/commands.ts";
import type { ControlValue } from "../api/controls.ts";
import type {
  CellOptions,
  CellResult,
  DisplayTarget,
  ErrorReport,
  EvaluateOptions,
  Limits,
  MimeBundle,
  Rendering,
  RunOptions,
  SandboxEvents,
  Script,
  Showing,
  Usage,
  Variable,
} from "../api/events.ts";
import type { Completeness, Completions, Interpreter, SignatureHint } from "../api/interpreter.ts";
import type { SandboxOptions } from "../api/options.ts";
import { newError, plainFailure } from "../link/failures.ts";
import type { Outcome, Settings } from "../link/protocol.ts";
import type { Parcel } from "../link/transfer.ts";
import { checkCallOptions, checkDisplay, checkScripts } from "./call-options.ts";
import { compiledEngine } from "./compiled-engine.ts";
import { exchangingFiles } from "./file-exchange.ts";
import { Gathering } from "./gathering.ts";
import { LazyLanguage } from "./lazy-language.ts";
import { listOf } from "./listings.ts";
import { Outbox } from "./outbox.ts";
import { settingsFor } from "./settings.ts";
import { type Job, Supervisor } from "./supervisor.ts";
import type { WorkerLink } from "./worker-link.ts";
import { WorkingFolder } from "./working-folder.ts";

/** Runs scripts that are not trusted, in QuickJS or in Lua, on a thread of its own. Variables last until `reset`. */
export class Sandbox implements Interpreter {
  private readonly outbox: Outbox = new Outbox();
  private readonly supervisor: Supervisor;
  private readonly language: LazyLanguage;
  private readonly folder: WorkingFolder;

  static async create(options: SandboxOptions = {}): Promise<Sandbox> {
    const sandbox = new Sandbox(await settingsFor(options), options);
    const { failure } = await sandbox.supervisor.enqueue((link) => link.started);
    if (!failure) return sandbox;
    await sandbox.dispose();
    throw newError(failure);
  }

  private constructor(settings: Settings, { globals = {}, ask }: SandboxOptions) {
    this.supervisor = new Supervisor(settings, globals, {
      outbox: this.outbox,
      ask,
      callScript: (target, args, isCurrent) => this.callInto(target, args, isCurrent),
      onRestart: () => this.language.reset(),
    });
    this.language = new LazyLanguage(this.supervisor);
    this.folder = new WorkingFolder(settings.frontEnd);
  }

  /**
   * Runs code, and gives a copy of the value of its last expression, awaited. Library values arrive as values of
   * `gluepad/stdlib`, and functions as async functions. It rejects with the script's error, that of a limit, or the
   * signal's reason.
   */
  async evaluate(code: string, options: EvaluateOptions = {}): Promise<unknown> {
    checkCallOptions("evaluate", options);
    const { globals, memoryMb } = options;
    const { memoryMb: mostMb } = this.supervisor.settings;
    if (memoryMb !== undefined && memoryMb > mostMb) {
      throw new RangeError(`An evaluation's memoryMb may be at most the sandbox's ${mostMb}, not ${memoryMb}`);
    }
    const job = copying(async (link) => {
      const given = globals === undefined ? undefined : await link.calls.packGlobals(globals);
      return link.request("evaluate", checkedCode(code), given, memoryMb);
    });
    const outcome = await this.supervisor.enqueue(this.reporting(exchangingFiles(job, options), options), options);
    this.language.addCell(code);
    // That variables were lost matters more than why the script was stopped.
    if (outcome.failure?.stop && !outcome.failure.hasLostVariables) options.signal?.throwIfAborted();
    return valueIn(outcome);
  }

  /** Calls a global function of the script, or a method by its dotted name. Values cross as they do in `evaluate`. */
  call(name: string, ...args: unknown[]): Promise<unknown> {
    return this.callInto(String(name), args);
  }

  /** Runs scripts as `gluepad run` does: in order, until their timers are done or an error is not caught. */
  async run(scripts: Script[], options: RunOptions = {}): Promise<CellResult> {
    checkScripts(scripts);
    checkCallOptions("run", options);
    const job = exchangingFiles((link) => link.request("run", scripts, options.args ?? []), options);
    const outcome = await this.supervisor.enqueue(job, options);
    return resultOf(outcome.failure ? outcome : { value: undefined });
  }

  async execute(code: string, options: CellOptions = {}): Promise<CellResult> {
    checkCallOptions("execute", options);
    const command = commandIn(checkedCode(code));
    if (command && !("offset" in command)) return this.runCommand(command, options);
    const outcome = await this.supervisor.enqueue((link) => link.request("execute", code, options.count), options);
    this.language.addCell(code);
    return resultOf(outcome);
  }

  async executeFile(path: string, options: CellOptions = {}): Promise<CellResult> {
    checkCallOptions("executeFile", options);
    return this.runFile((link) => link.request("executeFile", path, options.count, false), options);
  }

  async adjust(panel: string, values: ControlValue[], limits: Limits = {}): Promise<Showing> {
    checkCallOptions("adjust", limits);
    const gathering = new Gathering();
    const { failure } = await this.supervisor.enqueue((link) => {
      this.outbox.gathering = gathering;
      return link.request("adjust", panel, values).finally(() => {
        this.outbox.gathering = undefined;
      });
    }, limits);
    return { shown: gathering.shown, error: failure && reportOf(failure) };
  }

  async closePanel(panel: string): Promise<void> {
    await this.supervisor.enqueue((link) => link.request("closePanel", panel));
  }

  interrupt(): void {
    this.supervisor.interrupt();
  }

  async isComplete(code: string): Promise<Completeness> {
    const { language, memoryMb } = this.supervisor.settings;
    if (language === "lua")
      return (await import("../lua/syntax/completeness.ts")).completenessOf(code, compiledEngine(language));
    return (await import("../javascript/compiler/completeness.ts")).completenessOf(code, memoryMb);
  }

  async complete(code: string, cursor: number): Promise<Completions> {
    return (await this.language.load()).complete(code, cursor);
  }

  async inspect(code: string, cursor: number): Promise<MimeBundle | undefined> {
    return (await this.language.load()).inspect(code, cursor, this.supervisor.settings.display.columns);
  }

  async signatureHint(code: string, cursor: number): Promise<SignatureHint | undefined> {
    return (await this.language.load()).signatureHint(code, cursor);
  }

  async variables(): Promise<Variable[]> {
    return valueIn(await this.supervisor.enqueue((link) => link.request("variables")));
  }

  /** The processor time since the start or the latest reset, and the memory that is in use. It waits for its turn. */
  async usage(): Promise<Usage> {
    return valueIn(await this.supervisor.enqueue(async (link) => ({ value: await usageOf(link, 0) })));
  }

  /** Goes back to the state in which `create` left the sandbox. */
  async reset(): Promise<void> {
    valueIn(await this.supervisor.reset());
  }

  setDisplay(target: Partial<DisplayTarget>): void {
    checkDisplay("Sandbox.setDisplay", target);
    this.supervisor.setDisplay(target);
  }

  on<Name extends keyof SandboxEvents>(name: Name, listener: (event: SandboxEvents[Name]) => unknown): this {
    this.outbox.on(name, listener);
    return this;
  }

  off<Name extends keyof SandboxEvents>(name: Name, listener: (event: SandboxEvents[Name]) => unknown): this {
    this.outbox.off(name, listener);
    return this;
  }

  /** Ends the sandbox's threads. Evaluations that are under way reject. */
  async dispose(): Promise<void> {
    this.outbox.hurry();
    await Promise.all([this.supervisor.dispose(), this.language.dispose()]);
  }

  /** Adds the listeners of one evaluation to its job. */
  private reporting<T>(job: Job<T>, { onStream, onUsage }: EvaluateOptions): Job<T> {
    return async (link) => {
      const earlierCpuMs = onUsage ? link.cpuMs : 0;
      const listener = (event: SandboxEvents["stream"]): unknown => onStream?.(event);
      this.on("stream", listener);
      const outcome = await job(link).finally(() => this.off("stream", listener));
      if (onUsage) await onUsage(await usageOf(link, earlierCpuMs));
      return outcome;
    };
  }

  /** `isCurrent` tells whether a function that the script sent out still exists. */
  private async callInto(target: string | number, args: unknown[], isCurrent = (): boolean => true): Promise<unknown> {
    const lost = { failure: plainFailure("Error", "The function was lost when the sandbox restarted") };
    // It must not even take a turn, since another evaluation may have the sandbox by now.
    if (!isCurrent()) return valueIn(lost);
    const job = copying(async (link) =>
      isCurrent() ? link.request("call", target, await link.calls.pack(args)) : lost,
    );
    const { supervisor } = this;
    return valueIn(await (supervisor.isAwaitingHost ? supervisor.runNow(job) : supervisor.enqueue(job)));
  }

  private async runFile(job: Job<Rendering | undefined>, options: CellOptions): Promise<CellResult> {
    const outcome = await this.supervisor.enqueue(job, options);
    // The language service learns the file's names from the live variables.
    this.language.addCell("");
    return resultOf(outcome);
  }

  private async runCommand(command: Exclude<Command, { offset: number }>, options: CellOptions): Promise<CellResult> {
    const { language, folder, supervisor } = this;
    let refusal: Outcome<string>["failure"];
    const authorize = async (path: string): Promise<string> => {
      const outcome = await supervisor.enqueue((link) => link.request("authorize", path), options);
      refusal = outcome.failure;
      return valueIn(outcome);
    };
    try {
      switch (command.name) {
        case "load":
        case "run": {
          const [path, args] = [folder.expanded(command.subject), command.name === "run" ? command.args : undefined];
          return await this.runFile((link) => link.request("executeFile", path, options.count, true, args), options);
        }
        case "cd":
        case "ls":
        case "pwd":
          return await this.print(
            await folder[command.name](command.subject, authorize, supervisor.settings.display.columns),
          );
        case "help":
          return { status: "ok", page: await language.help(command.subject) };
        case "search":
          return { status: "ok", page: await language.search(command.subject, await this.variables()) };
        case "who": {
          const variables = await this.variables();
          return await this.print(listOf(variables, await language.hiding(variables)));
        }
        case "reset":
          await this.reset();
          return await this.print("");
        case "wrong":
          return resultOf({ failure: plainFailure("UsageError", command.message) });
      }
    } catch (error) {
      return resultOf({ failure: refusal ?? plainFailure((error as Error).name, (error as Error).message) });
    }
  }

  private async print(text: string): Promise<CellResult> {
    if (text) this.outbox.add({ name: "stream", event: { name: "stdout", text } });
    await this.outbox.flushed();
    return { status: "ok" };
  }
}

function checkedCode(code: string): string {
  if (typeof code !== "string") throw new TypeError(`The code must be a string, not ${typeof code}`);
  return code;
}

function copying(job: Job<Parcel>): Job<unknown> {
  return async (link) => {
    const outcome = await job(link);
    if (!outcome.failure) return { value: await link.calls.unpack(outcome.value) };
    const { fields } = outcome.failure;
    return { ...outcome, fields: fields && (await link.calls.unpack(fields)) };
  };
}

function valueIn<T>(outcome: Outcome<T> & { fields?: object }): T {
  if (!outcome.failure) return outcome.value;
  const error = newError(outcome.failure);
  for (const [key, value] of Object.entries(outcome.fields ?? {})) defineField(error, key, value);
  throw error;
}

/** A worker that has ended holds nothing. */
async function usageOf(link: WorkerLink, earlierCpuMs: number): Promise<Usage> {
  const cpuMs = Math.max(0, link.cpuMs - earlierCpuMs);
  const outcome = await link.request("usage");
  return { cpuMs, ...(outcome.failure ? { heapBytes: 0, dataBytes: 0 } : outcome.value) };
}

function resultOf(outcome: Outcome<Rendering | undefined>): CellResult {
  if (!outcome.failure) return outcome.value ? { status: "ok", value: outcome.value } : { status: "ok" };
  return { status: outcome.failure.stop === "interrupt" ? "interrupted" : "error", error: reportOf(outcome.failure) };
}

function reportOf({ name, message, traceback }: ErrorReport): ErrorReport {
  return { name, message, traceback };
}
