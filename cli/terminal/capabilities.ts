import { supportsColor } from "chalk";
import type { DisplayTarget } from "../../kernel/events.ts";

export type GraphicsProtocol = "kitty" | "iterm2";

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
  if (chosen === "kitty" || chosen === "iterm2") return chosen;
  if (chosen === "text") return undefined;
  if (chosen) throw new Error(`GLUEPAD_GRAPHICS must be kitty, iterm2 or text, not "${chosen}"`);
  // A multiplexer inherits the outer terminal's variables, but does not pass pictures on.
  if (env.TMUX || env.ZELLIJ || /^(screen|tmux)/.test(term)) return undefined;
  if (/kitty|ghostty/.test(term) || program === "ghostty") return "kitty";
  // LC_TERMINAL is how iTerm2 is known at the far end of ssh.
  if (/^(iTerm\.app|WezTerm|mintty)$/.test(program) || (!program && env.LC_TERMINAL === "iTerm2")) return "iterm2";
  return undefined;
}

/** Nearly every terminal wraps its lines again when it is resized. xterm and the Linux console cut them. */
export function rewrapsOnResize(env: NodeJS.ProcessEnv): boolean {
  return Boolean(env.TMUX) || !(env.XTERM_VERSION || env.TERM === "linux");
}
