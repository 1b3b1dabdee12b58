// Ink's own decoder reports Backspace as Delete, and takes one read for one key. This one does neither.

/**
 * `name` is a key such as `left`, `ctrl-a` or `alt-enter`, or one of three that carry `text`: `text` for a run of typed
 * characters, `paste`, and `position` for the column in the terminal's report of its cursor.
 */
export interface Key {
  name: string;
  text: string;
}

const ESC = "\x1b";
const PASTE_START = "\x1b[200~";
const PASTE_END = "\x1b[201~";

// biome-ignore-start lint/suspicious/noControlCharactersInRegex: controls are what this file reads
const TEXT = /[^\x00-\x1f\x7f]+/y;
/** CSI and SS3 sequences, with the Linux console's function keys. Some terminals put another ESC first for Alt. */
const SEQUENCE = /(\x1b)?\x1b(?:\[\[|\[|O)([0-?]*)[ -/]*([@-~])/y;
const UNFINISHED = /\x1b{1,2}(?:(?:\[\[|\[|O)[ -?]*)?$/y;
// biome-ignore-end lint/suspicious/noControlCharactersInRegex: see above

const CONTROLS: Record<string, string> = {
  "\r": "enter",
  // Keys that are typed before raw mode begins arrive with their CR turned into LF.
  "\n": "enter",
  "\t": "tab",
  "\b": "backspace",
  "\x7f": "backspace",
  [ESC]: "escape",
};
const BY_LETTER: Record<string, string> = {
  A: "up",
  B: "down",
  C: "right",
  D: "left",
  F: "end",
  H: "home",
  M: "enter",
  Q: "f2",
  Z: "shift-tab",
};
const BY_NUMBER: Record<string, string> = {
  1: "home",
  3: "delete",
  4: "end",
  5: "pageup",
  6: "pagedown",
  7: "home",
  8: "end",
  12: "f2",
};

export function named(name: string): Key {
  return { name, text: "" };
}

/** Turns a terminal's input into keys, wherever the reads happen to split it. */
export class KeyDecoder {
  private rest: string = "";
  private afterCarriageReturn: boolean = false;

  /** What the unread input might still become. The caller calls `flush` if nothing follows. */
  get waitingFor(): "paste" | "sequence" | undefined {
    if (this.rest === "") return undefined;
    return this.rest.startsWith(PASTE_START) ? "paste" : "sequence";
  }

  decode(chunk: string): Key[] {
    const input = this.rest + chunk;
    const keys: Key[] = [];
    let at = 0;
    while (at < input.length) {
      const read = readKey(input, at);
      if (!read) break;
      const endsCrLf = this.afterCarriageReturn && input[at] === "\n";
      if (read.key && !endsCrLf) keys.push(read.key);
      at += read.length;
      this.afterCarriageReturn = input[at - 1] === "\r";
    }
    this.rest = input.slice(at);
    return keys;
  }

  flush(): Key[] {
    if (this.waitingFor === "paste") return this.decode(PASTE_END);
    const keys = this.rest.endsWith(ESC) ? [named("escape")] : [];
    this.rest = "";
    return keys;
  }
}

/** Gives nothing if the input ends too soon to tell, and no key for a sequence that means nothing here. */
function readKey(input: string, at: number): { key: Key | undefined; length: number } | undefined {
  const text = matchAt(TEXT, input, at)?.[0];
  if (text) return { key: { name: "text", text }, length: text.length };
  if (input.startsWith(PASTE_START, at)) {
    const end = input.indexOf(PASTE_END, at);
    if (end < 0) return undefined;
    const pasted = input.slice(at + PASTE_START.length, end).replace(/\r\n?/g, "\n");
    return { key: { name: "paste", text: pasted }, length: end + PASTE_END.length - at };
  }
  if (matchAt(UNFINISHED, input, at)) return undefined;
  if (input.startsWith(ESC + PASTE_START, at)) return { key: named("escape"), length: 1 };
  const sequence = matchAt(SEQUENCE, input, at);
  if (sequence) return { key: sequenceKey(sequence), length: sequence[0].length };
  if (input[at] !== ESC || input[at + 1] === ESC) return { key: named(characterName(input[at])), length: 1 };
  const [character] = input.slice(at + 1, at + 3);
  return { key: named(`alt-${characterName(character)}`), length: 1 + character.length };
}

function sequenceKey([whole, alt, parameters, final]: RegExpExecArray): Key | undefined {
  const [number, modifiers = "1"] = parameters.split(";");
  if (final === "R" && parameters.includes(";")) return { name: "position", text: modifiers };
  if (whole.includes("[[")) return final === "B" ? named("f2") : undefined;
  // Terminals that can tell Shift-Enter from Enter send one of these.
  if (/^(13;[2-8]u|27;[2-8];13~)$/.test(parameters + final)) return named("alt-enter");
  const name = final === "~" ? BY_NUMBER[number] : BY_LETTER[final];
  if (!name) return undefined;
  const bits = Number(modifiers) - 1;
  return named(bits & 4 ? `ctrl-${name}` : alt || bits & 10 ? `alt-${name}` : name);
}

function characterName(character: string): string {
  const code = character.charCodeAt(0);
  return CONTROLS[character] ?? (code < 0x20 ? `ctrl-${String.fromCharCode(code + 0x40)}` : character).toLowerCase();
}

function matchAt(pattern: RegExp, input: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(input);
}
