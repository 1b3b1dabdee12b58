import type { MessagePort } from "node:worker_threads";

/** Finds out when nothing is left that could wake a script, a plugin's work included: Node's event loop runs dry. */
export class Idleness {
  private notify: (() => void) | undefined;
  private isExpectingMessage: boolean = false;

  constructor(private readonly port: MessagePort) {
    process.on("beforeExit", () => {
      this.stopWatching();
    });
  }

  watch(): Promise<void> {
    return new Promise((resolve) => {
      this.notify = resolve;
      this.updatePort();
    });
  }

  stopWatching(): void {
    this.notify?.();
    this.notify = undefined;
    this.updatePort();
  }

  expectMessage(isExpecting: boolean): void {
    this.isExpectingMessage = isExpecting;
    this.updatePort();
  }

  private updatePort(): void {
    if (this.notify && !this.isExpectingMessage) this.port.unref();
    else this.port.ref();
  }
}
