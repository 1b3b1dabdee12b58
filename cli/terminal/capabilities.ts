import { supportsColor } from "chalk";
import type { DisplayTarget } from "../../kernel/api/events.ts";

/** `iterm2-whole` is the protocol of iTerm2 before 3.5, where a picture is one sequence of any length. */
export type GraphicsProtocol = "kitty" | "iterm2" | "iterm2-whole";

export interface Size {
  columns: number;
  rows: number;
}

/** A pseudo-terminal that nobody has sized reports 0 by 0. */
export function sizeOf(stream: NodeJS.WriteStream): Size {
  return { columns: stream.columns || 80, rows: stream.rows || 24 };
}

export function colorLevel(): DisplayTarget["colorLevel"] {
  return process.env.NO_COLOR || !supportsColor ? 0 : supportsColor.level;
}

/** Goes by the environment: asking the terminal would delay the prompt, and some print the question. */
export function graphicsProtocol(env: NodeJS.ProcessEnv): GraphicsProtocol | undefined {
  const { GLUEPAD_GRAPHICS: chosen, TERM: term = "", TERM_PROGRAM: program = "" } = env;
  if (chosen === "kitty") return chosen;
  if (chosen === "iterm2") return iterm2Dialect(env);
  if (chosen === "text") return undefined;
  if (chosen) throw new Error(`GLUEPAD_GRAPHICS must be kitty, iterm2 or text, not "${chosen}"`);
  // A multiplexer inherits the outer terminal's variables, but does not pass pictures on.
  if (env.TMUX || env.ZELLIJ || /^(screen|tmux)/.test(term)) return undefined;
  if (/kitty|ghostty/.test(term) || program === "ghostty") return "kitty";
  // LC_TERMINAL is how iTerm2 is known at the far end of ssh.
  if (/^(iTerm\.app|WezTerm|mintty)$/.test(program) || (!program && env.LC_TERMINAL === "iTerm2"))
    return iterm2Dialect(env);
  return undefined;
}

function iterm2Dialect(env: NodeJS.ProcessEnv): GraphicsProtocol {
  const version = env.TERM_PROGRAM === "iTerm.app" ? env.TERM_PROGRAM_VERSION : env.LC_TERMINAL_VERSION;
  const isOld = /^([0-2]|3\.[0-4])\./.test(version ?? "");
  return isOld || /^(WezTerm|mintty)$/.test(env.TERM_PROGRAM ?? "") ? "iterm2-whole" : "iterm2";
}

/** Nearly every terminal wraps its lines again when it is resized. xterm and the Linux console cut them. */
export function rewrapsOnResize(env: NodeJS.ProcessEnv): boolean {
  return Boolean(env.TMUX) || !(env.XTERM_VERSION || env.TERM === "linux");
}
