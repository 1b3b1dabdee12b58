import { isMap } from "../../bindings/glue/map.ts";
import { isPlainObject } from "../../bindings/glue/script-values.ts";
import type { SandboxOptions } from "../api/options.ts";
import { newError } from "../link/failures.ts";
import type { Answer, Query, ToWorker } from "../link/protocol.ts";
import { type Library, type Parcel, Transfer } from "../link/transfer.ts";
import { programsEnd } from "./lending.ts";
import { LiveObjects } from "./live-objects.ts";

interface Peer {
  post(message: ToWorker): void;
  callScript(target: number, args: unknown[], isCurrent: () => boolean): Promise<unknown>;
}

const NO_LIBRARY: Library = {};

/** A result that comes later, and for which the script stands still: to the script, the function is not async. */
export class Blocking {
  constructor(readonly result: Promise<unknown>) {}
}

/** The main thread's side of what a script asks for: the user's answers, and the functions among `globals`. */
export class HostCalls {
  readonly objects: LiveObjects = new LiveObjects();
  private readonly transfer: Transfer;
  /** The script's functions that still exist. */
  private received: Set<number> = new Set();
  /** The calls that the script is waiting for. */
  private running: Set<object> = new Set();
  private questions: AbortController = new AbortController();

  constructor(
    private readonly ask: SandboxOptions["ask"],
    private readonly peer: Peer,
  ) {
    this.transfer = new Transfer({
      stubFor: (target) => {
        this.received.add(target);
        return (...args) => peer.callScript(target, args, () => this.received.has(target));
      },
      release: (target) => this.received.delete(target) && peer.post({ type: "release", target }),
      referenceTo: (object) => this.objects.referenceTo(object),
      objectFor: (reference) => this.objects.objectFor(reference),
      copyOf: (instance, isLive) => this.objects.copyOf(instance, isLive),
      stackOf: () => undefined,
    });
  }

  get isPending(): boolean {
    return this.running.size > 0;
  }

  /** Gives a function that forgets all that crosses from now on, to go with the worker's snapshot. */
  checkpoint(): () => void {
    const received = [...this.received];
    const forgetSent = this.transfer.checkpoint();
    const forgetObjects = this.objects.checkpoint();
    return () => {
      this.received = new Set(received);
      this.running = new Set();
      forgetSent();
      forgetObjects();
    };
  }

  async pack(value: unknown, isLive: boolean = false): Promise<Parcel> {
    const isObject = (one: unknown): one is object => typeof one === "object" && one !== null;
    const isFlat =
      !isObject(value) || ((Array.isArray(value) || isPlainObject(value)) && !Object.values(value).some(isObject));
    return this.transfer.pack(value, isFlat ? NO_LIBRARY : await loadLibrary(), isLive);
  }

  /** The maps go first, since their classes decide how the values cross. */
  packGlobals(globals: object): Promise<Parcel> {
    if (typeof globals !== "object" || globals === null || Array.isArray(globals)) {
      throw new TypeError("globals must be an object such as { limit: 10 }, or a map made with glue.map");
    }
    const maps = Object.entries(globals).filter(([, value]) => isMap(value));
    return this.pack(isMap(globals) ? globals : { ...Object.fromEntries(maps), ...globals });
  }

  async unpack(parcel: Parcel): Promise<unknown> {
    const needsLibrary = [...parcel.marks.values()].some((mark) => "className" in mark);
    return this.transfer.unpack(parcel, needsLibrary ? await loadLibrary() : NO_LIBRARY);
  }

  release(target: number): void {
    this.transfer.forget(target);
  }

  cancelQuestions(): void {
    this.questions.abort();
    this.questions = new AbortController();
  }

  answer(id: number, query: Query): Promise<Answer> {
    return this.attempt(id, async () => {
      if (query.kind === "ask") {
        return { id, value: await this.pack(String(await this.ask?.(query.question, this.questions.signal))) };
      }
      if (query.kind === "describe") {
        const { parts, isLive } = this.objects.describe(query.reference, programsEnd(await loadLibrary()));
        return { id, value: this.transfer.pack(parts, NO_LIBRARY, isLive) };
      }
      const { call, isLive } = this.transfer.functionAt(query.target);
      const args = (await this.unpack(query.args)) as unknown[];
      const result = this.run(call, args);
      if (result instanceof Blocking) return { id, value: await this.pack(await result.result, isLive) };
      if (typeof (result as Promise<unknown> | undefined)?.then !== "function")
        return { id, value: await this.pack(result, isLive) };
      void this.settleLater(id, result as Promise<unknown>, isLive);
      return { id, isPending: true };
    });
  }

  /** It counts as pending from the start, since it may call back before its first `await`. */
  private run(call: (...args: unknown[]) => unknown, args: unknown[]): unknown {
    this.running.add(args);
    try {
      return call(...args);
    } finally {
      this.running.delete(args);
    }
  }

  private async settleLater(id: number, promise: Promise<unknown>, isLive: boolean): Promise<void> {
    const call = {};
    this.running.add(call);
    await Promise.allSettled([promise]);
    if (!this.running.has(call)) return;
    const answer = await this.attempt(id, async () => ({ id, value: await this.pack(await promise, isLive) }));
    this.running.delete(call);
    this.peer.post({ type: "settle", answer });
  }

  private async attempt(id: number, action: () => Promise<Answer>): Promise<Answer> {
    try {
      return await action();
    } catch (thrown) {
      const error = asError(thrown);
      try {
        return { id, error: this.transfer.pack(error, NO_LIBRARY) };
      } catch {
        // Its causes go too deep, or a getter among its fields throws.
        return { id, error: this.transfer.pack(newError({ name: error.name, message: error.message }), NO_LIBRARY) };
      }
    }
  }
}

/** Some libraries throw plain objects such as `{ message, code }`. */
function asError(thrown: unknown): Error {
  if (thrown instanceof Error) return thrown;
  return isPlainObject(thrown) ? Object.assign(new Error(), thrown) : new Error(String(thrown));
}

export function loadLibrary(): Promise<Library> {
  return import("../../stdlib/index.ts");
}
