import { spawn, spawnSync } from "node:child_process";
import { EventEmitter, once } from "node:events";
import { fileURLToPath } from "node:url";
import unicode11 from "@xterm/addon-unicode11";
import headless from "@xterm/headless";

const BRIDGE = fileURLToPath(new URL("pty-bridge.py", import.meta.url));
const PYTHON = ["/usr/bin/python3", "python3"].find((name) => spawnSync(name, ["-c", "import pty"]).status === 0);
const PATIENCE_MS = 30_000;

/** Node cannot open a pseudo-terminal by itself, so these tests borrow Python's. */
export const hasPty = PYTHON !== undefined;

export const CLI = [process.execPath, fileURLToPath(new URL("../../dist/cli.cjs", import.meta.url))];

export function emulator(columns, rows, options = {}) {
  const terminal = new headless.Terminal({
    cols: columns,
    rows,
    scrollback: 10_000,
    allowProposedApi: true,
    ...options,
  });
  terminal.loadAddon(new unicode11.Unicode11Addon());
  terminal.unicode.activeVersion = "11";
  return terminal;
}

/** The rows of an emulator from row `first` of its scrollback on, without the blank ones at the end. */
export function textOf(terminal, first = 0) {
  const buffer = terminal.buffer.active;
  const row = (_, index) =>
    buffer
      .getLine(first + index)
      .translateToString(true)
      .trimEnd();
  return Array.from({ length: buffer.length - first }, row)
    .join("\n")
    .trimEnd();
}

/** A command on a pseudo-terminal, seen through a terminal emulator. */
export class TerminalSession {
  /** All that the command has written. */
  raw = "";
  changes = new EventEmitter();

  constructor(command, { columns = 80, rows = 24, cwd, env = {} } = {}) {
    this.terminal = emulator(columns, rows);
    this.bridge = spawn(PYTHON, [BRIDGE, String(columns), String(rows), ...command], {
      cwd,
      env: { PATH: process.env.PATH, HOME: cwd, LANG: "C.UTF-8", TERM: "xterm-256color", ...env },
      stdio: ["pipe", "pipe", "inherit"],
    });
    this.bridge.stdin.on("error", () => {});
    this.bridge.stdout.setEncoding("utf8").on("data", (text) => {
      this.raw += text;
      this.terminal.write(text, () => this.changes.emit("change"));
    });
    this.terminal.onData((reply) => this.type(reply));
    /** The exit status, once all output is on the screen. */
    this.exited = once(this.bridge, "close").then(
      ([status]) => new Promise((resolve) => this.terminal.write("", () => resolve(status))),
    );
  }

  /** The window with its scrollback. */
  get text() {
    return textOf(this.terminal);
  }

  get window() {
    return textOf(this.terminal, this.terminal.buffer.active.baseY);
  }

  get cursor() {
    const { cursorX, cursorY } = this.terminal.buffer.active;
    return { row: cursorY, column: cursorX };
  }

  get cursorLine() {
    return this.window.split("\n")[this.cursor.row] ?? "";
  }

  cell(row, column) {
    const buffer = this.terminal.buffer.active;
    return buffer.getLine(buffer.baseY + row).getCell(column);
  }

  type(keys) {
    this.order({ keys });
  }

  paste(text) {
    this.type(`\x1b[200~${text.replaceAll("\n", "\r")}\x1b[201~`);
  }

  resize(columns, rows) {
    this.terminal.resize(columns, rows);
    this.order({ size: [columns, rows] });
  }

  /** Signals the job in the foreground. */
  signal(signal) {
    this.order({ signal });
  }

  order(order) {
    this.bridge.stdin.write(`${JSON.stringify(order)}\n`);
  }

  /** Waits until the window shows a text or a pattern, or until a function holds. */
  async until(wanted) {
    const shows = () => (typeof wanted === "string" ? this.window.includes(wanted) : wanted.test(this.window));
    const holds = typeof wanted === "function" ? wanted : shows;
    const signal = AbortSignal.timeout(PATIENCE_MS);
    while (!holds()) {
      await once(this.changes, "change", { signal }).catch(() => {
        throw new Error(`Waited in vain for ${wanted}. The window shows:\n${this.window}`);
      });
    }
  }

  async close() {
    this.bridge.stdin.end();
    await this.exited;
  }
}
