// The package's main entry, for programs that embed a sandbox.
export type { Control, ControlValue, Panel } from "./api/controls.ts";
export { CpuLimitError, OutOfMemoryError, QueueFullError, SandboxError, TimeoutError } from "./api/errors.ts";
export type {
  CellOptions,
  CellResult,
  DisplayTarget,
  ErrorReport,
  EvaluateOptions,
  Limits,
  MimeBundle,
  Question,
  Rendering,
  RunOptions,
  SandboxEvents,
  Script,
  Showing,
  Usage,
  Variable,
} from "./api/events.ts";
export type { Completeness, Completion, Completions, SignatureHint } from "./api/interpreter.ts";
export type { PoolOptions, SandboxOptions } from "./api/options.ts";
export { live } from "./session/live.ts";
export { SandboxPool } from "./session/pool.ts";
export { Sandbox } from "./session/sandbox.ts";
