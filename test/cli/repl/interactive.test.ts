// One REPL serves all of these tests, as it would serve a user. Those that need a REPL of their own are in life.test.ts.
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, beforeEach, describe, expect, test } from "vitest";
import { Repl } from "../../support/repl.ts";
import { hasPty } from "../../support/terminal.ts";

const [UP, RIGHT, LEFT] = ["\x1b[A", "\x1b[C", "\x1b[D"];
const [CTRL_C, CTRL_R, ALT_ENTER, F2] = ["\x03", "\x12", "\x1b\r", "\x1bOQ"];

let cwd: string;
let repl: Repl;

describe.skipIf(!hasPty)("the REPL", () => {
  beforeAll(async () => {
    cwd = mkdtempSync(join(tmpdir(), "gluepad-"));
    repl = new Repl({ cwd, env: { EDITOR: "sh edit.sh", COLORTERM: "truecolor" } });
    await repl.until(() => repl.emptyPrompt);
  });
  beforeEach(() => repl.startAfresh());
  afterAll(async () => {
    await repl.close();
    rmSync(cwd, { recursive: true });
  });

  const resultOf = async (keys) => /^Out\[\d+\]:\s([\s\S]*)/m.exec(await repl.enter(keys))?.[1];
  const meanwhile = (code, steps) =>
    repl.cellAfter(() => {
      repl.type(`${code}\r`);
      return steps();
    });

  describe("editing", () => {
    test("Backspace deletes to the left", () => repl.expectInput(`abc${LEFT}\x7f`, "ac"));

    test("one write can hold many keys", async () => {
      await repl.expectInput("abc\x7f\x7f", /^a/);
      expect(await resultOf("\x7f1+1")).toBe("2");
    });

    test("unfinished input continues, indented, and Alt-Enter adds a line", async () => {
      const cell = await repl.enter(`function twice(x: number) {\rreturn 2 * x\r}${ALT_ENTER}twice(4)`);
      expect(cell).toMatch(
        /^function twice\(x: number\) {\n +\.\.\.: {3}return 2 \* x\n +\.\.\.: }\n.*\nOut\[\d+\]: 8$/,
      );
    });

    test("a paste is one input, in which a dot is no command", async () => {
      repl.paste("[1]\n.map(x => x + 1)");
      expect(await resultOf("")).toBe("[ 2 ]");
    });

    test("a paste of 50 kB is drawn once, and runs", async () => {
      const written = repl.raw.length;
      repl.paste(`[\n${`"${"x".repeat(46)}",\n`.repeat(1000)}].length`);
      await repl.until("].length");
      expect(repl.raw.length - written).toBeLessThan(5000);
      expect(await resultOf("")).toBe("1000");
    });

    test.each(["한", "😀"])("%s at the right edge moves whole to the next row", async (wide) => {
      const indent = repl.cursor.column;
      const filler = "x".repeat(80 - indent - 1);
      await repl.expectInput(`${filler}${wide}y`, `${filler}\n${" ".repeat(indent)}${wide}y`);
      expect(repl.cursor).toEqual({ row: 1, column: indent + 3 });
      await repl.expectInput(`${LEFT}\x7f`, `${filler}y`);
      expect(repl.cursor).toEqual({ row: 0, column: 79 });
    });

    test("a resize leaves no stale lines", async () => {
      await repl.enter("'above'");
      const [above, typed, indent] = [repl.text, "0123456789".repeat(7), repl.cursor.column];
      await repl.expectInput(typed, typed);
      repl.resize(40, 24);
      const rows = typed.match(new RegExp(`.{1,${40 - indent}}`, "g"));
      await repl.until(() => repl.text === `${above} ${rows.join(`\n${" ".repeat(indent)}`)}`);
      repl.resize(80, 24);
      await repl.until(() => repl.text === `${above} ${typed}`);
    });

    test("code is coloured, and the bracket at the cursor marked with its partner", async () => {
      const start = repl.cursor.column;
      await repl.expectInput("new [['s']]", "new [['s']]");
      const cells = [0, 4, 5, 7, 10].map((offset) => repl.cell(0, start + offset));
      expect(cells.map((cell) => cell.getFgColor())).toEqual([5, -1, -1, 2, -1]);
      expect(cells.map((cell) => Boolean(cell.isUnderline()))).toEqual([false, true, false, false, true]);
    });

    test("$EDITOR edits the input, which its failure leaves as it was", async () => {
      writeFileSync(join(cwd, "edit.sh"), 'echo "+ 2" >> "$1"');
      await repl.expectInput(`40${F2}`, /^40\n.*\+ 2$/);
      writeFileSync(join(cwd, "edit.sh"), ': > "$1"; exit 3');
      expect(await resultOf(F2)).toBe("42");
      expect(repl.text).toContain("status 3");
    });
  });

  describe("finding things", () => {
    test("Tab lists kinds, signatures and documentation", async () => {
      await repl.enter("const grid = mat([[4, 1], [2, 3]])");
      await repl.expectInput("grid.ei\t", /^grid\.eig\n +eig +method +.*\(.*\n +eigh +method[\s\S]*1\/\d +\w+/);
      await repl.expectInput("\t\t\r", "grid.eigh");
    });

    test("a call shows its signature, and name? its help", async () => {
      await repl.expectInput("Matrix.zeros(2, ", /\n.*rows: number, cols: number/);
      await repl.enter("2)");
      expect(await repl.enter("Matrix.identity?")).toMatch(/identity\(size: number/);
    });

    test("history comes back as a suggestion, by prefix and by search", async () => {
      await repl.enter("['alpha',\r1]");
      await repl.enter("'beta'");
      await repl.expectInput("'be", "'beta'");
      expect(await resultOf(`${RIGHT}.length`)).toBe("4");
      await repl.expectInput(`['a${UP}`, /^\['alpha',\n.*1\]$/);
      await repl.expectInput(`${CTRL_R}eta`, "'beta'.length\nsearch history: eta");
    });
  });

  describe("results", () => {
    test("are numbered and kept", async () => {
      const count = repl.emptyPrompt;
      expect(await repl.enter("6 * 7")).toBe(`6 * 7\nOut[${count}]: 42`);
      expect(await resultOf(`_ + Out[${count}]`)).toBe("84");
    });

    test("a matrix is elided to the window", async () => {
      const rows = (await resultOf("Matrix.random(100, 100)")).split("\n");
      expect(rows.length).toBeLessThan(24);
      expect(rows.join("\n")).toMatch(/100 ?× ?100[\s\S]*…/);
    });

    test("an error has a code frame", async () => {
      expect(await repl.enter("const n: number = null.x")).toMatch(
        /TypeError.*\n[\s\S]*const n: number = null\.x\n.*\^/,
      );
    });

    test("Ctrl-C ends a loop and keeps the variables, and keys typed meanwhile", async () => {
      await repl.enter("let kept = 7");
      repl.type("for (;;);\r");
      await repl.until(/\d\.\d s +Ctrl-C interrupts/);
      repl.type("kept");
      await repl.until("interrupts  kept");
      await repl.expectInput(CTRL_C, "kept");
      expect(await resultOf("")).toBe("7");
      expect(repl.text).not.toContain("interrupts");
    });

    test("Ctrl-C at an empty prompt ends the timers that cells have left", async () => {
      await repl.enter("var ticks = 0; void setInterval(() => ticks++)");
      await repl.cellAfter(() => repl.type(CTRL_C));
      expect(await resultOf("ticks = 0; await new Promise((done) => setTimeout(done, 30)); ticks")).toBe("0");
    });

    test("a long job has a progress bar, which leaves nothing behind", async () => {
      const code = "for (const bar = progress(2, 'Job'); ; ) bar.update(1)";
      const cell = await meanwhile(code, async () => {
        await repl.until(/━+─+ +50% +Job/);
        repl.type(CTRL_C);
      });
      expect(cell).not.toContain("─");
    });

    test("a display is updated in place, and finished output is written once", async () => {
      const written = repl.raw.length;
      const cell = await repl.enter("console.log(11 * 11); const d = display(1); d.update(22 * 22)");
      expect(cell).toMatch(/\)\n121\n484$/);
      await repl.enter("for (let i = 0; i < 30; i++) console.log(i)");
      expect(repl.raw.slice(written).match(/121/g)).toHaveLength(1);
    });

    test("prompt() is answered inline", async () => {
      const cell = await meanwhile("prompt('Who?') + '!'", async () => {
        await repl.until("script asks: Who?");
        repl.type("mx\x7fe\r");
      });
      expect(cell).toMatch(/Who\? me\nOut\[\d+\]: 'me!'$/);
    });

    test("a channel is drawn in half blocks, and a plot in braille with axes", async () => {
      expect(await resultOf("Channel.from([[0, 1], [1, 0]])")).toMatch(/▀/);
      expect(await resultOf("plot([10, 30, 20])")).toMatch(/30.*[\u2801-\u28ff]/);
    });
  });

  describe("safety", () => {
    test("a permission question takes only an answer that is typed after it", async () => {
      repl.type("writeText('a.txt', 'a')\ry");
      await repl.until(/◈ Allow it to write\? \[y\/N\]$/);
      await repl.expectInput("\r", "y");
      expect(repl.lastCell).toContain("PermissionError");
      expect(existsSync(join(cwd, "a.txt"))).toBe(false);
      await meanwhile("\x7fwriteText('b.txt', 'b')", async () => {
        await repl.until(/b\.txt"\n.*Answer f.*\n.*\[y\/N\]$/);
        repl.type("y\r");
      });
      expect(readFileSync(join(cwd, "b.txt"), "utf8")).toBe("b");
    });

    test("a script cannot retitle the window, write the clipboard or forge a question", async () => {
      await repl.enter(String.raw`const evil = "\x1b]0;t\x07\x1b]52;c;eA==\x07\x9d0;t\x9c\x1b[2J\r\u25c8 Allow"`);
      const written = repl.raw.length;
      await meanwhile("console.log(evil); display(evil); prompt(evil); throw Error(evil)", async () => {
        await repl.until("script asks:");
        repl.type("\r");
      });
      await repl.enter(".vars");
      for (const part of ["\x1b]", "\x07", "\x9d", "\x1b[2J", "◈"]) expect(repl.raw.slice(written)).not.toContain(part);
    });
  });

  test("interact redraws in place as keys move its controls, and leaves the last result", async () => {
    const show = `({ n, mode }) => {
      if (mode === "endless") for (;;);
      if (n === 7) throw new Error("not seven")
      return Channel.zeros(100, 10 * n) }`;
    repl.paste(`interact({ n: [1, 9], mode: ["plain", "endless"], "\\x1b[2J": true }, ${show})`);
    repl.type("\r");
    await repl.until(/Channel 50×100.*› n +━+●─+ +5\n +mode +‹ plain ›.*\n +\\x1b\[2J +\[x\]/s);
    repl.type(RIGHT + RIGHT);
    await repl.until(/Error: not seven.*●─+ +7/s);
    repl.type(`${RIGHT + UP + UP + RIGHT}`);
    await repl.until(/‹ endless ›.*Ctrl-C interrupts/s);
    repl.type(CTRL_C);
    await repl.until("Interrupted");
    repl.type(LEFT);
    await repl.until(/Channel 80×100.*‹ plain ›/s);
    // Text ends the controls, and is not lost.
    await repl.expectInput("6 * 7", "6 * 7");
    expect(repl.lastCell.match(/Channel \d+×100|seven\n|●|n: \d.*/g)).toEqual([
      'n: 8, mode: "plain", \\x1b[2J: true',
      "Channel 80×100",
    ]);
  });

  test("the arrow keys turn a 3-D figure, and its last view stays as options", async () => {
    repl.type('plot3d([[0, 0, 0], [1, 1, 1]], { azimuth: 0, elevation: 0, xLabel: "EAST".toLowerCase() })\r');
    await repl.until("{ azimuth: 0, elevation: 0, zoom: 1 }");
    // Seen along it, the x axis has no name.
    expect(repl.input).not.toContain("east");
    repl.type(LEFT.repeat(8));
    await repl.until(/east.*azimuth: 1.4,/s);
    await repl.expectInput("6 * 7", "6 * 7");
    const left = repl.lastCell.match(/\{ azimuth: 1.*|Enter keeps|east/g);
    expect(left).toEqual(["{ azimuth: 1.4, elevation: 0, zoom: 1 }", "east"]);
  });

  test("commands list, load, time and forget", async () => {
    writeFileSync(join(cwd, "my file.ts"), "const loaded: Vector = vec(1, 2)");
    expect(await repl.enter(".help")).toContain(".save");
    await repl.enter(".reset");
    await repl.expectInput(".lo\t", /^\.load/);
    await repl.expectInput(" my\t", /my.* file\.ts/);
    await repl.enter("");
    expect(await repl.enter(".vars")).toMatch(/^\.vars\nloaded +Vector2 .*$/);
    expect(await repl.enter("%time loaded.norm()")).toMatch(/\d ?[nµm]?s/);
    expect(await repl.enter(".frob")).toContain(".frob is not a command");
    repl.type(".clear\r");
    await repl.until(() => /^\s*In \[\d+\]:$/.test(repl.window));
  });
});
