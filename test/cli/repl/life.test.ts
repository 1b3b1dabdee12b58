// How the REPL starts and ends, and what it does on lesser and better terminals.
import { statSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { folderWith } from "../../support/cli.ts";
import { Repl } from "../../support/repl.ts";
import { CLI, hasPty } from "../../support/terminal.ts";

function open(options = {}) {
  const repl = new Repl({ cwd: options.cwd ?? folderWith(), ...options });
  onTestFinished(() => repl.close());
  return repl;
}

async function ready(options) {
  const repl = open(options);
  await repl.until(() => repl.emptyPrompt);
  return repl;
}

describe.skipIf(!hasPty)("the REPL", () => {
  test("keeps keys typed during start-up, runs -i first, and remembers privately for the next run", async () => {
    const cwd = folderWith({ "a.ts": "const n = 6" });
    const first = open({ cwd, command: [...CLI, "-i", "a.ts"] });
    first.type("n * 7\r");
    await first.until("Out[2]: 42");
    first.type("\x04");
    expect(await first.exited).toBe(0);
    expect(statSync(join(cwd, ".local/state/gluepad/history.jsonl")).mode & 0o777).toBe(0o600);
    await (await ready({ cwd })).expectInput("\x1b[A", "n * 7");
  });

  test("has a banner of two lines, whose suggestion works; NO_COLOR leaves out every colour", async () => {
    const repl = await ready({ env: { NO_COLOR: "1" } });
    const [, suggestion] = /^Gluepad.*\nTry (.*)\n\nIn \[1\]:$/.exec(repl.text);
    expect(await repl.enter(suggestion)).toMatch(/Out\[1\]:[\s\S]*0\.1[\s\S]*0\.6/);
    for (const code of ["Channel.from([[0, 1]])", "plot([1, 2])", "null.x"]) await repl.enter(code);
    expect(repl.raw.split("\x1b").filter((part) => /^\[[\d;]*m/.test(part))).toEqual([]);
    repl.type("exit\r");
    expect(await repl.exited).toBe(0);
  });

  test("writes no control sequence to a dumb terminal", async () => {
    const repl = await ready({ env: { TERM: "dumb" } });
    repl.type("let k = [1,\r2]\rconsole.log(6 * 7); for (;;);\r");
    await repl.until("42");
    await repl.cellAfter(() => repl.type("\x03"));
    expect(await repl.enter("k")).toContain("Out[3]: [ 1, 2 ]");
    expect(repl.raw).not.toContain("\x1b");
  });

  test.each([
    [{ TERM: "xterm-kitty" }, "\x1b_Ga=T,f=100"],
    [{ TERM_PROGRAM: "iTerm.app" }, "\x1b]1337;File=inline=1"],
  ])("sends a PNG to a terminal with %j", async (env, start) => {
    const repl = await ready({ env });
    await repl.enter("Channel.from([[0, 1], [1, 0]])");
    expect(repl.raw.split(start)[1]).toMatch(/^[^\n]*[;:]iVBORw0KGgo/);
    expect(repl.raw).not.toContain("▀");
  });

  describe("leaves the terminal usable", () => {
    const CRASH = `data:text/javascript,process.on("SIGUSR2", () => { throw Error("a crash") })`;

    async function underShell() {
      const env = { PS1: "$ ", NODE: CLI[0], CLI: CLI[1], CRASH };
      const repl = open({ command: ["sh", "-i"], env });
      repl.type('"$NODE" --import "$CRASH" "$CLI"\r');
      await repl.until(() => repl.emptyPrompt);
      await repl.enter("let k = 7");
      await repl.expectInput("k + ", "k +");
      return repl;
    }

    async function expectUsable(repl) {
      await repl.until(() => repl.cursorLine === "$");
      repl.type("stty -a\r");
      await repl.until(/\sicanon[\s\S]*\secho\s[\s\S]*\$$/);
      expect(repl.terminal.modes).toMatchObject({ bracketedPasteMode: false, wraparoundMode: true });
      expect(repl.raw.lastIndexOf("\x1b[?25h")).toBeGreaterThan(repl.raw.lastIndexOf("\x1b[?25l"));
    }

    test.each(["SIGTERM", "SIGUSR2"])("after %s", async (signal) => {
      const repl = await underShell();
      repl.signal(signal);
      await expectUsable(repl);
    });

    test("after Ctrl-Z, and goes on after fg", async () => {
      const repl = await underShell();
      repl.type("\x1a");
      await expectUsable(repl);
      repl.type("fg\r");
      await repl.until(() => repl.cursorLine === "In [2]: k +");
      expect(await repl.enter("1")).toContain("Out[2]: 8");
    });
  });
});
