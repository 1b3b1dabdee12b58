import type { DisplayTarget, Globals, Question } from "./events.ts";
import type { LanguageName } from "./languages.ts";

export const LEAST_MEMORY_MB = 8;

export interface SandboxOptions {
  /** The language of all code that the sandbox runs. "typescript" by default. */
  language?: LanguageName;
  /** Caps the engine's heap and, separately, the library's data. 256 by default. */
  memoryMb?: number;
  /** For each evaluation. 30,000 by default; `Infinity` for none. */
  timeoutMs?: number;
  /** For each evaluation, the time that it may compute. Waiting for a timer or for the program does not count. No limit by default. */
  cpuMs?: number;
  /** A script that runs once. What it makes is part of the clean state, to which `reset` and a pool go back. */
  setup?: string;
  /** Files and folders that scripts may read. None by default. */
  allowRead?: string[];
  /** Files and folders that scripts may write. None by default. */
  allowWrite?: string[];
  /** Files in memory, by path, which scripts read and import. With it, what they write outside `allowWrite` joins them. */
  files?: Record<string, string | Uint8Array>;
  /** Installed npm packages that scripts may import. They run inside the sandbox, with the packages that they depend on. */
  packages?: string[];
  /** Data is copied. Functions run on the caller's thread, and may be async. */
  globals?: Globals;
  /** Trusted modules whose exports become globals. */
  plugins?: string[];
  /** Plugins by name. One is loaded when a script imports that name, and adds no globals. */
  optionalPlugins?: Record<string, string>;
  /** With `false`, hot loops and functions stay in the interpreter, and nothing is compiled to WebAssembly. */
  compile?: boolean;
  /** Plain text, 80 columns wide, by default. */
  display?: Partial<DisplayTarget>;
  /**
   * Answers `prompt()`, and requests for files that were not granted, where `y` or `yes` allows. Without it, or when it
   * rejects, `prompt()` throws and the file is refused. `signal` aborts when the script stops waiting.
   */
  ask?: (question: Question, signal: AbortSignal) => Promise<string>;
}

export interface PoolOptions extends SandboxOptions {
  /** How many evaluations run at once, each on a thread of its own. By default one for each core, up to 4. */
  size?: number;
  /** How many more may wait. 1,000 by default. */
  maxQueue?: number;
}
