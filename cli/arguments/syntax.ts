// What the command line accepts, as data for both the parser and the help.

export interface Flag {
  short?: string;
  /** How its value is written. A flag without one is a switch. */
  value?: string;
  /** The value may be left out, so it must be joined on with `=`. */
  optional?: boolean;
  summary: string;
}

export interface Command {
  usages: string[];
  summary: string;
  flags: FlagName[];
  /** The fewest and the most words that may stand beside the flags. */
  operands: [number, number];
}

export const DEFAULT_MEMORY_MB = 1024;

const FLAG_TABLE = {
  eval: { short: "e", value: "CODE", summary: "Run this code, in its place among the files" },
  watch: { summary: "Run again at each save of a script or its imports" },
  interactive: { short: "i", value: "FILE", summary: "Run a file first, and keep its variables" },
  language: { value: "NAME", summary: "typescript, or lua (the default for FILE.lua)" },
  "allow-read": { value: "PATH,…", optional: true, summary: "Let scripts read these paths, or all" },
  "allow-write": { value: "PATH,…", optional: true, summary: "Let scripts write these paths, or all" },
  memory: { value: "MB", summary: `Cap the heap and the library's data (${DEFAULT_MEMORY_MB} each)` },
  timeout: { value: "SECONDS", summary: "Stop a script or cell after this long (no limit)" },
  plugin: { value: "FILE", summary: "Make a trusted module's exports globals" },
  "no-compile": { summary: "Leave hot loops to the interpreter" },
  user: { summary: "Install for this user (the default)" },
  "sys-prefix": { summary: "Install in the active Python environment" },
  prefix: { value: "DIR", summary: "Install under DIR/share/jupyter" },
  spec: { value: "DIR", summary: "Take the options before this one from DIR/kernel.json" },
  out: { short: "o", value: "FILE", summary: "Write to a file, not to standard output" },
  help: { short: "h", summary: "Show this help" },
  version: { short: "v", summary: "Show the version" },
} satisfies Record<string, Flag>;

export type FlagName = keyof typeof FLAG_TABLE;
export const FLAGS: Record<FlagName, Flag> = FLAG_TABLE;

export const SANDBOX_FLAGS: FlagName[] = [
  "language",
  "allow-read",
  "allow-write",
  "memory",
  "timeout",
  "plugin",
  "no-compile",
];
export const COMMON_FLAGS: FlagName[] = ["help", "version"];

export type CommandName = "repl" | "run" | "kernel" | "install" | "init" | "check" | "types" | "doc" | "pipe";

export const COMMANDS: Record<CommandName, Command> = {
  repl: {
    usages: ["[-i FILE]"],
    summary: "Open the REPL, or evaluate piped input",
    flags: ["interactive", ...SANDBOX_FLAGS],
    operands: [0, 0],
  },
  run: {
    usages: ["run FILE... [-- ARG...]", "run -e CODE [-- ARG...]"],
    summary: "Run scripts in one shared context",
    flags: ["eval", "watch", ...SANDBOX_FLAGS],
    operands: [0, Infinity],
  },
  kernel: {
    usages: ["kernel CONNECTION_FILE"],
    summary: "Serve as Jupyter's kernel",
    flags: [...SANDBOX_FLAGS, "spec"],
    operands: [1, 1],
  },
  install: {
    usages: ["install"],
    summary: "Add the kernel to Jupyter",
    flags: ["user", "sys-prefix", "prefix", ...SANDBOX_FLAGS],
    operands: [0, 0],
  },
  init: {
    usages: ["init [DIR]"],
    summary: "Set a folder of scripts up for editors",
    flags: ["plugin"],
    operands: [0, 1],
  },
  check: {
    usages: ["check FILE..."],
    summary: "Check the types in scripts",
    flags: ["plugin"],
    operands: [1, Infinity],
  },
  types: {
    usages: ["types [--out FILE]"],
    summary: "Print the declarations of the globals",
    flags: ["out", "language", "plugin"],
    operands: [0, 0],
  },
  doc: {
    usages: ["doc [NAME]"],
    summary: "Describe the library, or a name in it",
    flags: ["plugin"],
    operands: [0, 1],
  },
  pipe: {
    usages: ["pipe"],
    summary: "Serve a sandbox to the Python package",
    flags: [],
    operands: [0, 0],
  },
};

/** A command line that cannot be carried out as written. */
export class UsageError extends Error {
  override name: string = "UsageError";
}
