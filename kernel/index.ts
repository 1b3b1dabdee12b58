// The package's main entry, for programs that embed a sandbox.
export type {
  CellOptions,
  CellResult,
  DisplayTarget,
  ErrorReport,
  Limits,
  MimeBundle,
  Question,
  Rendering,
  RunOptions,
  SandboxEvents,
  Script,
  Variable,
} from "./events.ts";
export type { Completeness, Completion, Completions, SignatureHint } from "./interpreter.ts";
export type { SandboxOptions } from "./options.ts";
export { Sandbox } from "./sandbox.ts";
