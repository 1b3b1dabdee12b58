import type { GlueMap } from "../../bindings/glue/map.ts";
import type { Panel } from "./controls.ts";

/** One value in several forms, by MIME type. `text/plain` is always there; binary forms are base64. */
export type MimeBundle = { "text/plain": string } & Record<string, unknown>;

/** A value as a front end shows it. */
export interface Rendering {
  data: MimeBundle;
  metadata: Record<string, unknown>;
}

/** Where output will be shown, which decides the forms that are made for it. */
export interface DisplayTarget {
  /** `text` is plain text alone. `terminal` draws pictures with characters. `notebook` adds HTML, SVG and PNG. */
  kind: "text" | "terminal" | "notebook";
  columns: number;
  rows: number;
  /** As in chalk: 0 none, 1 sixteen colours, 2 256, 3 true colour. Text then holds SGR sequences. */
  colorLevel: 0 | 1 | 2 | 3;
  /** The terminal can show `image/png`. */
  graphics: boolean;
  /** The front end takes `controls` events. Without it, `interact` shows its result for the starting values. */
  controls?: boolean;
}

/** What a sandbox emits, in the order in which the script caused it. */
export interface SandboxEvents {
  /** Text from `console`, and warnings. */
  stream: { name: "stdout" | "stderr"; text: string };
  /** `display(value)`, or with `update` a new value for the earlier display of that `id`. */
  display: Rendering & { id: string; update: boolean };
  clear: { wait: boolean };
  /** A long job, a few times a second at most. The last event of each `id` has `finished` set. */
  progress: { id: string; label: string; done: number; total: number; finished: boolean };
  /** A cell has called `interact`. Its function runs only through `adjust`. */
  controls: Panel;
}

export type Shown = SandboxEvents["stream"] | SandboxEvents["display"];

/** All that one call showed, and its error if it failed. */
export interface Showing {
  shown: Shown[];
  error?: ErrorReport;
}

/** Something that only the user can answer. The script waits. */
export type Question =
  { kind: "prompt"; message: string } | { kind: "permission"; access: "read" | "write"; path: string };

/** An error as a front end shows it. */
export interface ErrorReport {
  name: string;
  message: string;
  /** The lines to show: name and message, a code frame, and the script's own frames. */
  traceback: string[];
}

/** How a cell ended. */
export type CellResult =
  /** `value` is absent for `undefined`. `page` is the answer to `name?`. */
  { status: "ok"; value?: Rendering; page?: MimeBundle } | { status: "error" | "interrupted"; error: ErrorReport };

/** What ends a call early. */
export interface Limits {
  signal?: AbortSignal;
  /** For this call, in place of the sandbox's. It counts from the call's turn; `Infinity` is no limit. */
  timeoutMs?: number;
  /** The same for the time that the script computes. */
  cpuMs?: number;
}

/** The files in memory of one call. Either option gives the sandbox such files, if it had none. */
export interface FileOptions {
  /** They are added before the code runs. */
  files?: Record<string, string | Uint8Array>;
  /** Gets each file that was written during the call. It is awaited before the call settles. */
  onFile?: (path: string, bytes: Uint8Array) => unknown;
}

/** Its globals and its memory limit hold until the next call begins. */
export interface EvaluateOptions extends Limits, FileOptions {
  /** Besides the sandbox's, and over those of the same name. */
  globals?: Globals;
  /** No more than the sandbox's. */
  memoryMb?: number;
  /** Gets what is printed meanwhile, as a listener for `stream` does. */
  onStream?: (event: SandboxEvents["stream"]) => unknown;
  /** Gets the processor time of this evaluation and the memory at its end, even if it failed. */
  onUsage?: (usage: Usage) => unknown;
}

/** Values by name, or a map whose entries become the globals. */
export type Globals = Record<string, unknown> | GlueMap;

/** What scripts have cost. */
export interface Usage {
  /** The processor time of the sandbox's thread. Waiting does not count. */
  cpuMs: number;
  /** What the engine holds, its own built-ins included. */
  heapBytes: number;
  /** The elements of the library values that scripts hold, and the files in memory. */
  dataBytes: number;
}

export interface CellOptions extends Limits {
  /** The cell's number. Its value is then kept as `_` and `Out[count]`, and traces call it `In[count]`. */
  count?: number;
}

/** A global that the user's code made. */
export interface Variable {
  name: string;
  /** A class name, or what `typeof` gives. */
  type: string;
  /** One short line. */
  summary: string;
}

/** A file to run, or code that has none. */
export type Script = { path: string } | { code: string };

export interface RunOptions extends Limits, FileOptions {
  /** What the script's `args` reads. */
  args?: string[];
}
