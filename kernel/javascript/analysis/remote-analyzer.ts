import { Worker } from "node:worker_threads";
import { packageFile } from "../../platform/package-file.ts";
import type { CompiledPlugin } from "../../plugins/compiled-plugin.ts";
import type { Method, Reply, Request } from "./protocol.ts";
import type { Analyzer } from "./typed/analyzer.ts";

/** Runs the compiler's first, slow requests before the user's. */
const WARM_UP = ["const a = mat([[1]]); (a * a).svd({ ", "[1].map((x) => Math.a", "ve"];

/** How long a caller waits before it answers without the analyzer. */
const PATIENCE_MS = { cold: 20_000, warm: 5000 };

/** An `Analyzer` in a worker, which keeps no process alive. */
export class RemoteAnalyzer {
  isWarm: boolean = false;
  /** The worker died or hung. */
  hasEnded: boolean = false;
  private readonly worker: Worker;
  private readonly waiting: Map<number, (result: unknown) => void> = new Map();
  private lastId: number = 0;

  constructor(plugins: CompiledPlugin[]) {
    const options = { workerData: plugins, execArgv: [], stdout: true, stderr: true };
    this.worker = new Worker(packageFile("dist/language-worker.js"), options)
      .on("message", ({ id, result }: Reply) => this.waiting.get(id)?.(result))
      .on("error", () => this.end())
      .on("exit", () => this.end());
    this.worker.unref();
    const requests = WARM_UP.map((code) => this.send("complete", { code, cursor: code.length }, ""));
    void Promise.all(requests).then(() => {
      this.isWarm = !this.hasEnded;
    });
  }

  /** Gives undefined if the analyzer fails. The promise alone does not keep the process alive. */
  send<M extends Method>(method: M, ...args: Parameters<Analyzer[M]>): Promise<ReturnType<Analyzer[M]> | undefined> {
    if (this.hasEnded) return Promise.resolve(undefined);
    const request: Request = { id: ++this.lastId, method, args };
    this.worker.postMessage(request);
    return new Promise((resolve) => {
      this.waiting.set(request.id, (result) => {
        this.waiting.delete(request.id);
        resolve(result as ReturnType<Analyzer[M]>);
      });
    });
  }

  /** As `send`, but gives up after a while. A warm worker that takes so long is stuck, and is ended. */
  async ask<M extends Method>(
    method: M,
    ...args: Parameters<Analyzer[M]>
  ): Promise<ReturnType<Analyzer[M]> | undefined> {
    const { isWarm } = this;
    let timer: NodeJS.Timeout | undefined;
    const patience = new Promise<undefined>((resolve) => {
      timer = setTimeout(
        () => {
          if (isWarm) void this.end();
          resolve(undefined);
        },
        PATIENCE_MS[isWarm ? "warm" : "cold"],
      );
    });
    return Promise.race([this.send(method, ...args), patience]).finally(() => clearTimeout(timer));
  }

  async end(): Promise<void> {
    this.hasEnded = true;
    this.isWarm = false;
    for (const resolve of this.waiting.values()) resolve(undefined);
    await this.worker.terminate();
  }
}
