import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { CLI, hasPty, TerminalSession } from "../../support/terminal.ts";
import type { Row } from "../harness.ts";

const IPYTHON = ["ipython3", "--no-confirm-exit"];
const WINDOW = { columns: 200, rows: 50 };
const KEY_TARGET = { atMost: 30 };

export default async function* (): AsyncGenerator<Row> {
  if (!hasPty) return;
  const home = mkdtempSync(join(tmpdir(), "gluepad-"));
  try {
    const hasIPython = spawnSync(IPYTHON[0], ["--version"]).status === 0;
    const peer = hasIPython ? { name: "IPython", value: await launchMs(IPYTHON, home) } : undefined;
    const ours = await launchMs(CLI, home);
    yield { job: "REPL: launch to the first key shown", unit: "ms", ours, peer, target: peer && { atMost: 1 } };
    yield* keyRows(home);
  } finally {
    rmSync(home, { recursive: true, force: true });
  }
}

async function launchMs(command: string[], cwd: string): Promise<number> {
  let best = Infinity;
  for (let run = 0; run < 4; run++) {
    // The clock starts at the first output, which leaves out the start of the pseudo-terminal.
    const session = new TerminalSession(["sh", "-c", 'echo launching; exec "$@"', "sh", ...command], { cwd });
    await session.until("launching");
    const start = performance.now();
    await session.until("In [1]:");
    session.type("6*7");
    await session.until("In [1]: 6*7");
    best = Math.min(best, performance.now() - start);
    session.type("\r");
    await session.until("Out[1]: 42");
    await session.close();
  }
  return best;
}

async function* keyRows(cwd: string): AsyncGenerator<Row> {
  const session = new TerminalSession(["sh", "-c", 'echo $$ > pid; exec "$@"', "sh", ...CLI], { cwd, ...WINDOW });
  const row = async (when: string, target?: Row["target"]): Promise<Row> => ({
    job: `REPL: a key shown, ${when} (90th percentile)`,
    unit: "ms",
    ours: await keyMs(session),
    target,
    peakMb: peakMbOf(readFileSync(join(cwd, "pid"), "utf8").trim()),
  });
  let count = 0;
  const runCellsUpTo = async (total: number): Promise<void> => {
    session.type(`\x03${Array.from({ length: total - count }, () => `${++count} + 0\r`).join("")}`);
    await session.until(`Out[${total}]: ${total}\n\nIn [${total + 1}]:`);
  };
  const pasteLines = async (lines: number): Promise<void> => {
    session.type("\x03");
    session.paste(
      Array.from({ length: lines }, (_, line) => `const v${line} = vec(${line}, 2).norm() // a note\n`).join(""),
    );
    await session.until(`const v${lines - 1} =`);
  };
  try {
    await session.until("In [1]:");
    await runCellsUpTo(1);
    yield await row("at first", KEY_TARGET);
    await pasteLines(200);
    yield await row("in 200 lines", KEY_TARGET);
    await pasteLines(2000);
    yield await row("in 2,000 lines");
    await runCellsUpTo(1000);
    yield await row("after 1,000 cells", KEY_TARGET);
    await runCellsUpTo(10_000);
    yield await row("after 10,000 cells");
  } finally {
    await session.close();
  }
}

/** From writing a key to the emulator's showing it. */
async function keyMs(session: TerminalSession): Promise<number> {
  const times: number[] = [];
  for (const key of "total = Math.hypot(first.x, second.y) + [1, 2, 3].length") {
    const { column } = session.cursor;
    const start = performance.now();
    session.type(key);
    await session.until(() => session.cursor.column === column + 1);
    times.push(performance.now() - start);
  }
  return times.sort((a, b) => a - b)[Math.floor(times.length * 0.9)];
}

function peakMbOf(pid: string): number | undefined {
  const status = `/proc/${pid}/status`;
  return existsSync(status) ? Number(/VmHWM:\s*(\d+)/.exec(readFileSync(status, "utf8"))?.[1]) / 1024 : undefined;
}
