import type { ControlValue } from "./controls.ts";
import type {
  CellOptions,
  CellResult,
  DisplayTarget,
  Limits,
  MimeBundle,
  SandboxEvents,
  Showing,
  Variable,
} from "./events.ts";

export interface Completion {
  text: string;
  kind: "variable" | "function" | "class" | "method" | "property" | "keyword" | "literal" | "path";
  signature?: string;
  /** The first line of the documentation. */
  summary?: string;
}

/** Each item replaces the code from `start` to `end`. Offsets count UTF-16 units. */
export interface Completions {
  start: number;
  end: number;
  items: Completion[];
}

/** The call that the cursor is in. */
export interface SignatureHint {
  signature: string;
  /** Where in `signature` the parameter under the cursor starts and ends. */
  active?: [number, number];
}

/** `incomplete` code could become right with more lines; `invalid` code could not. */
export type Completeness = "complete" | "incomplete" | "invalid";

/** All that a front end knows of the language. `Sandbox` implements it. */
export interface Interpreter {
  /** Runs a cell, `%` commands and `name?` included. Cells run one at a time, in order. Never rejects. */
  execute(code: string, options?: CellOptions): Promise<CellResult>;
  /** Runs a file as a cell. It may import from its own folder. */
  executeFile(path: string, options?: CellOptions): Promise<CellResult>;
  /** Calls the function behind a panel of controls, as a cell is run, and gathers what it shows. Never rejects. */
  adjust(panel: string, values: ControlValue[], limits?: Limits): Promise<Showing>;
  /** Lets go of the function behind a panel. */
  closePanel(panel: string): Promise<void>;
  /** Stops the running cell, and the timers that cells have left. */
  interrupt(): void;
  isComplete(code: string): Promise<Completeness>;
  /** Runs none of the user's code. */
  complete(code: string, cursor: number): Promise<Completions>;
  /** Help on the name, or the call, at the cursor. */
  inspect(code: string, cursor: number): Promise<MimeBundle | undefined>;
  signatureHint(code: string, cursor: number): Promise<SignatureHint | undefined>;
  variables(): Promise<Variable[]>;
  /** Forgets all variables. */
  reset(): Promise<void>;
  setDisplay(target: Partial<DisplayTarget>): void;
  /** A listener that returns a promise holds the script's further output back until it settles. */
  on<Name extends keyof SandboxEvents>(name: Name, listener: (event: SandboxEvents[Name]) => unknown): this;
  off<Name extends keyof SandboxEvents>(name: Name, listener: (event: SandboxEvents[Name]) => unknown): this;
  dispose(): Promise<void>;
}
