import type { Slips } from "./slips.ts";

/** What any back end asks of whoever runs scripts in it. */
export interface Host<Value> {
  /** Throws when the host may not take `bytes` more. A nominal charge only brings the next measurement nearer. */
  reserve(bytes: number, kind?: "nominal"): void;
  /** Wraps each entry into guest code, so that one from outside any script gets its limits and its promise jobs. */
  runTask<T>(task: () => T): T;
  /** An error that no script is in a place to catch. */
  onStrayError(error: unknown): void;
  /** Frees unreachable host objects at once, even those that a fresh `WeakRef` points to. */
  collectHostGarbage(): void;
  slips: Slips<Value>;
}
