import type { SandboxEvents } from "../api/events.ts";
import type { OutputEvent } from "../link/protocol.ts";
import type { Gathering } from "./gathering.ts";

type Listener = (event: never) => unknown;

interface Item {
  output: OutputEvent;
  /** Tells the worker that there is room for more. */
  onTaken: (() => void)[];
}

/** Gives events to listeners in order, joining text that gathers while they are busy. */
export class Outbox {
  /** While there is one, listeners get only what it leaves. */
  gathering: Gathering | undefined;
  private readonly listeners: Map<keyof SandboxEvents, Set<Listener>> = new Map();
  private readonly items: Item[] = [];
  /** Those that are being delivered, to which no text can be joined any more. */
  private batch: Item[] = [];
  private delivery: Promise<void> | undefined;
  private stopWaiting: (() => void) | undefined;
  private isHurried: boolean = false;

  on(name: keyof SandboxEvents, listener: Listener): void {
    this.listeners.set(name, (this.listeners.get(name) ?? new Set<Listener>()).add(listener));
  }

  off(name: keyof SandboxEvents, listener: Listener): void {
    this.listeners.get(name)?.delete(listener);
  }

  add(output: OutputEvent, onTaken: () => void = (): void => {}): void {
    if (this.gathering?.take(output)) {
      onTaken();
      return;
    }
    const last = this.items.at(-1);
    if (last?.output.name === "stream" && output.name === "stream" && last.output.event.name === output.event.name) {
      last.output.event.text += output.event.text;
      last.onTaken.push(onTaken);
    } else {
      this.items.push({ output, onTaken: [onTaken] });
    }
    this.delivery ??= this.deliver();
  }

  /** Resolves when listeners have taken all that was added so far. */
  async flushed(): Promise<void> {
    const last = this.items.at(-1) ?? this.batch.at(-1);
    if (last) await new Promise<void>((resolve) => last.onTaken.push(resolve));
  }

  /** Until it is empty, no listener is waited for: a script that was stopped must not be held up by a slow reader. */
  hurry(): void {
    this.isHurried = this.delivery !== undefined;
    this.stopWaiting?.();
  }

  private async deliver(): Promise<void> {
    do {
      await new Promise(setImmediate);
      this.batch = this.items.splice(0);
      for (const { output, onTaken } of this.batch) {
        const waits = this.emit(output);
        if (waits.length > 0 && !this.isHurried) await this.waitFor(waits);
        for (const notify of onTaken) notify();
      }
      this.batch = [];
    } while (this.items.length > 0);
    this.delivery = undefined;
    this.isHurried = false;
  }

  /** As with an `EventTarget`, what a listener throws is an uncaught exception, and the others still run. */
  private emit({ name, event }: OutputEvent): Promise<unknown>[] {
    const report = (error: unknown): void =>
      process.nextTick(() => {
        throw error;
      });
    return [...(this.listeners.get(name) ?? [])].flatMap((listener) => {
      try {
        const result = listener(event as never);
        return result instanceof Promise ? [result.catch(report)] : [];
      } catch (error) {
        report(error);
        return [];
      }
    });
  }

  private waitFor(waits: Promise<unknown>[]): Promise<void> {
    return new Promise((resolve) => {
      this.stopWaiting = resolve;
      void Promise.all(waits).then(() => resolve());
    });
  }
}
