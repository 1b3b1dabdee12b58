import { type MessagePort, receiveMessageOnPort } from "node:worker_threads";
import type { Catalog } from "../../bindings/glue/catalog.ts";
import { allEntries } from "../../bindings/glue/map.ts";
import { originalOf } from "../../bindings/glue/script-values.ts";
import * as library from "../../stdlib/index.ts";
import type { Question } from "../api/events.ts";
import type { Answer, FromWorker, Query } from "../link/protocol.ts";
import type { Signals } from "../link/signals.ts";
import { type Parcel, Transfer } from "../link/transfer.ts";
import { Borrowing } from "./borrowing.ts";
import { Mirrors } from "./mirrors.ts";

const PENDING_CALL_BYTES = 1024;

/** It outlives sessions, so that a late answer is never taken for that to a query of the next. */
let lastId = 0;

interface Line {
  post(message: FromWorker): void;
  signals: Signals;
  answers: MessagePort;
  canAsk: boolean;
  /** Keeps the worker from being taken for idle. */
  expectMessage(isExpecting: boolean): void;
}

interface Hooks {
  checkInterrupt(): void;
  reserve(bytes: number): void;
  collectGarbage(): void;
  catalog(): Catalog;
  stackOf(error: Error): string;
}

/** The worker's side of what only the main thread can do: ask the user, and run the functions among `globals`. */
export class Queries {
  readonly transfer: Transfer;
  readonly mirrors: Mirrors;
  readonly borrowing: Borrowing;
  private readonly pending: Map<number, (answer: Answer) => void> = new Map();

  constructor(
    private readonly line: Line,
    private readonly hooks: Hooks,
  ) {
    this.borrowing = new Borrowing(hooks.collectGarbage);
    this.mirrors = new Mirrors(
      {
        describe: (reference) => this.send({ kind: "describe", reference }),
        drop: (reference, count) => line.post({ type: "drop", reference, count }),
        catalog: hooks.catalog,
      },
      this.borrowing,
    );
    this.transfer = new Transfer({
      stubFor:
        (target) =>
        (...args) => {
          this.borrowing.writeAllBack();
          return this.send({ kind: "call", target, args: this.pack(args) });
        },
      release: (target) => line.post({ type: "release", target }),
      poll: hooks.checkInterrupt,
      referenceTo: (object) => this.mirrors.referenceTo(object),
      objectFor: (reference) => this.mirrors.objectFor(reference),
      copyOf: (instance) => ({ fields: this.publicFieldsOf(instance) }),
      stackOf: hooks.stackOf,
    });
  }

  pack(value: unknown): Parcel {
    return this.transfer.pack(value, library);
  }

  unpack(parcel: Parcel): unknown {
    return this.transfer.unpack(parcel, library);
  }

  ask(question: Question): string {
    if (!this.line.canAsk) throw new Error("There is nobody to answer a prompt here");
    return this.send({ kind: "ask", question }) as string;
  }

  settle(answer: Answer): void {
    this.pending.get(answer.id)?.(answer);
    this.pending.delete(answer.id);
    this.line.expectMessage(this.pending.size > 0);
  }

  abandonAll(): void {
    this.pending.clear();
    this.line.expectMessage(false);
  }

  /** Blocks, so that a host function that is not async is not async for the script either. */
  private send(query: Query): unknown {
    const { line, hooks } = this;
    const id = ++lastId;
    let answer: Answer | undefined;
    line.post({ type: "query", id, query });
    line.signals.waitUntil(() => {
      // Answers to queries that were interrupted may still be on the port.
      do answer = receiveMessageOnPort(line.answers)?.message;
      while (answer && answer.id !== id);
      return answer !== undefined;
    });
    hooks.checkInterrupt();
    if (answer && !("isPending" in answer)) return this.valueIn(answer);
    hooks.reserve(PENDING_CALL_BYTES);
    line.expectMessage(true);
    return new Promise<Answer>((resolve) => this.pending.set(id, resolve)).then((settled) => this.valueIn(settled));
  }

  private valueIn(answer: Answer): unknown {
    if ("error" in answer) throw this.unpack(answer.error);
    return "value" in answer ? this.unpack(answer.value) : undefined;
  }

  /** The main thread does not have a plugin's classes, and gets what a script could read of their instances. */
  private publicFieldsOf(instance: object): object {
    const entry = this.hooks.catalog().classOf(instance);
    const remedy = originalOf(instance) ? ": pass a plain object or an array" : "";
    if (!entry) throw new TypeError(`A ${instance.constructor?.name} cannot be copied out of a sandbox${remedy}`);
    return Object.fromEntries(
      [...allEntries(entry.members)].flatMap(([name, one]) =>
        one.kind === "property" ? [[name, one.get(instance)]] : [],
      ),
    );
  }
}
