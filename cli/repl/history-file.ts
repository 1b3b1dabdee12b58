// Stored format: one JSON object a line, `{"version":1,"code":"…"}`, oldest first. The file is only ever appended to,
// a line in one write, so REPLs that share it need no lock, and damage costs only the lines that it touches.
import * as fs from "node:fs";
import { homedir } from "node:os";
import { dirname, isAbsolute, join } from "node:path";
import { causeOf, checkWritable } from "../../stdlib/core/files/file-errors.ts";
import { dialect } from "./editor/dialect.ts";

const VERSION = 1;
const UTF8 = new TextDecoder("utf-8", { fatal: true });
/** Only this much of the file's end is read, so that years of history do not slow the start. */
const READ_BYTES = 2 ** 20;
/** A named pipe in the file's place must not block the prompt. */
const { O_APPEND, O_CREAT, O_NONBLOCK, O_RDONLY, O_RDWR } = fs.constants;

export function historyPath(env: NodeJS.ProcessEnv = process.env): string {
  const named = [env.XDG_STATE_HOME, process.platform === "win32" ? env.LOCALAPPDATA : undefined];
  const state = named.find((folder) => folder && isAbsolute(folder)) ?? join(homedir(), ".local", "state");
  return join(
    state,
    "gluepad",
    dialect.language === "typescript" ? "history.jsonl" : `history-${dialect.language}.jsonl`,
  );
}

/** Earlier inputs. If the file cannot be used, they last until the REPL ends, and `warn` is told once. */
export class HistoryFile {
  /** Oldest first, each input at its latest place only. */
  entries: string[] = [];
  private warned: boolean = false;

  constructor(
    private readonly path: string,
    private readonly warn: (message: string) => void,
  ) {
    this.attempt(() => {
      if (!fs.existsSync(path)) return;
      const lines = withFile(path, O_RDONLY, readEnd).split(/[\r\n]+/);
      const codes = lines.flatMap(codeIn);
      if (codes.length === 0 && lines.some(Boolean)) warn(`No line of ${path} could be read as history.`);
      this.entries = [...new Set(codes.reverse())].reverse();
    });
  }

  add(code: string): void {
    if (code === this.entries.at(-1)) return;
    this.entries = [...this.entries.filter((entry) => entry !== code), code];
    const line = `${JSON.stringify({ version: VERSION, code })}\n`;
    // A line as long as all that is read would hide every other entry.
    if (Buffer.byteLength(line) > READ_BYTES / 4) return;
    this.attempt(() => {
      fs.mkdirSync(dirname(this.path), { recursive: true, mode: 0o700 });
      withFile(this.path, O_RDWR | O_APPEND | O_CREAT, (descriptor, stats) => {
        checkWritable(stats);
        if (stats.mode & 0o077) fs.fchmodSync(descriptor, 0o600);
        const isCutShort = stats.size > 0 && readEnd(descriptor, stats, 1) !== "\n";
        fs.writeFileSync(descriptor, isCutShort ? `\n${line}` : line);
      });
    });
  }

  private attempt(action: () => void): void {
    try {
      action();
    } catch (error) {
      if (!this.warned) this.warn(`History will not be kept in ${this.path}: ${causeOf(error)}`);
      this.warned = true;
    }
  }
}

function withFile<Result>(path: string, flags: number, use: (descriptor: number, stats: fs.Stats) => Result): Result {
  const descriptor = fs.openSync(path, flags | O_NONBLOCK, 0o600);
  try {
    const stats = fs.fstatSync(descriptor);
    if (!stats.isFile()) throw new Error("it is not a regular file");
    return use(descriptor, stats);
  } finally {
    fs.closeSync(descriptor);
  }
}

/** A character for each byte, so that each line can be decoded, and found damaged, by itself. */
function readEnd(descriptor: number, { size }: fs.Stats, most: number = READ_BYTES): string {
  const bytes = Buffer.alloc(Math.min(size, most));
  return bytes.toString("latin1", 0, fs.readSync(descriptor, bytes, 0, bytes.length, size - bytes.length));
}

/** Skips a line that is damaged, or that a later version wrote. */
function codeIn(line: string): string[] {
  try {
    // An editor may leave a byte-order mark before the object, and a power cut zeros.
    const { version, code } = JSON.parse(UTF8.decode(Buffer.from(line.slice(line.indexOf("{")), "latin1")));
    return version === VERSION && typeof code === "string" && code !== "" ? [code] : [];
  } catch {
    return [];
  }
}
