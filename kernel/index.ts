// The package's main entry, for programs that embed a sandbox.
export type { Control, ControlValue, Panel } from "./api/controls.ts";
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
  Variable,
} from "./api/events.ts";
export type { Completeness, Completion, Completions, SignatureHint } from "./api/interpreter.ts";
export type { SandboxOptions } from "./api/options.ts";
export { Sandbox } from "./session/sandbox.ts";
