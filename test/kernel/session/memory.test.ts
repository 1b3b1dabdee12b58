import { fileURLToPath } from "node:url";
import { describe, expect, test } from "vitest";
import { finished } from "../../support/cli.ts";
import { session } from "../../support/sandbox.ts";

describe("past the limit comes an error, and the sandbox still works", () => {
  test.each([
    "for (;;) keep.push(Matrix.zeros(400, 400))",
    "for (;;) keep.push(Matrix.zeros(400, 400).row(0))",
    "for (;;) keep.push(vec(1, 2))",
    "for (;;) keep.push({ a: [1] })",
    "for (;;) keep.push(new Float64Array(1e5))",
    "for (;;) keep.push('x'.repeat(1e6) + keep.length)",
    "for (;;) { keep.push([1]); await 0 }",
    "Matrix.zeros(1e5, 1e5)",
    "Matrix.identity(1100).svd()",
    "new Table({ x: Vector.range(2e5) }).groupBy('x')",
    "'x'.repeat(2 ** 29)",
    "const row = new Array(1e5).fill(0); mat(new Array(1e4).fill(row))",
  ])("%s", async (code) => {
    const { evaluate } = await session({ memoryMb: 16 });
    await expect(evaluate(`let keep = []; ${code}`)).rejects.toMatchObject({
      name: "OutOfMemoryError",
      message: expect.stringContaining("The limit is 16 MB; the option memoryMb raises it"),
    });
    expect(await evaluate("console.log(keep.length); keep = null; Matrix.zeros(1000, 1000).rows")).toBe(1000);
  });

  test("the engine's heap and the library's data each get the whole limit", async () => {
    const { evaluate } = await session({ memoryMb: 32 });
    expect(await evaluate("const a = new Uint8Array(27e6), B = Matrix.zeros(1800, 1800); a.length")).toBe(27e6);
  });
});

describe("garbage does not count", () => {
  test.each([
    [2000, "Matrix.zeros(400, 400)"],
    [2000, "const o = { m: Matrix.zeros(400, 400) }; o.o = o"],
    [500, "const o = { a: new Float64Array(160_000) }; o.o = o"],
    [200, "const m = Matrix.zeros(400, 400); mat([[1]]).map(() => m.rows)"],
    [200, "const m = Matrix.zeros(400, 400); try { mat([[1]]).map(() => { throw m }) } catch {}"],
    [200, "const a = new Float64Array(160_000); mat([[1]]).map(() => a.length)"],
  ])("%d times %s, in 64 MB", async (count, body) => {
    const { evaluate } = await session({ memoryMb: 64, timeoutMs: Infinity });
    expect(await evaluate(`for (let i = 0; i < ${count}; i++) { ${body} }; "done"`)).toBe("done");
  });

  test("nor do results that only Out holds", async () => {
    const { shown, printed } = await session({ memoryMb: 16 });
    for (let i = 0; i < 30; i++) expect(await shown("Matrix.zeros(400, 400)")).toMatch(/^Matrix 400×400/);
    expect(printed.stderr).toContain("the results kept in Out were dropped");
  });
});

test("deep recursion and deep values give an error that a script can catch", async () => {
  const { evaluate } = await session({ globals: { take: () => {} } });
  await evaluate("let deep = []; for (let i = 0; i < 1e5; i++) deep = [deep]");
  for (const code of [
    "(function f() { f() })()",
    "(function f() { mat([[1]]).map(f) })()",
    "JSON.stringify(deep)",
    "JSON.parse('['.repeat(1e7))",
    "String(deep)",
    "structuredClone(deep)",
    "mat(deep)",
    "take(deep)",
    "eval('('.repeat(1e5))",
  ]) {
    expect(await evaluate(`let name; try { ${code} } catch (error) { name = error.name }; name`), code).toBe(
      "RangeError",
    );
  }
  await expect(evaluate("deep")).rejects.toThrow("nested more than 1000 levels");
  expect(await evaluate("(function f(n) { return n && f(n - 1) + 1 })(10_000)")).toBe(10_000);
});

describe("in a process of its own", () => {
  const entry = JSON.stringify(fileURLToPath(new URL("../../../dist/index.js", import.meta.url)));
  /** Runs a program that prints JSON. `rss()` is in MB, after a collection. */
  async function measured(program) {
    const prelude = `import { Sandbox } from ${entry};
      const rss = () => (gc(), process.memoryUsage.rss() / 2 ** 20), peak = () => process.resourceUsage().maxRSS / 1024;`;
    const { stdout, stderr } = await finished([
      process.execPath,
      "--expose-gc",
      "--input-type=module",
      "-e",
      prelude + program,
    ]);
    expect(stderr).toBe("");
    return JSON.parse(stdout);
  }

  test("the process stays within twice the limit plus its base size", async () => {
    const [base, peak, heldMb] = await measured(`
      const sandbox = await Sandbox.create({ memoryMb: 128, timeoutMs: Infinity });
      await sandbox.evaluate("for (let i = 0; i < 1e5; i++) vec(1, i); Matrix.zeros(9, 9).fill(1).rows");
      const base = peak();
      await sandbox.evaluate("var a = [], b = []; try { for (;;) a.push(Matrix.zeros(400, 400).fill(1)) } catch {}");
      await sandbox.evaluate("try { for (;;) b.push(new Float64Array(1e5).fill(1)) } catch {}");
      await sandbox.evaluate("b.length -= 5; a.length -= 5; for (let i = 0; i < 100; i++) Matrix.zeros(400, 400).fill(1)");
      console.log(JSON.stringify([base, peak(), await sandbox.evaluate("a.length * 1.22 + b.length * 0.76")]));`);
    expect(heldMb).toBeGreaterThan(230);
    expect(peak - base).toBeLessThan(2 * 128);
  });

  test("10,000 cells leak nothing", async () => {
    // In 8 MB, a leak of 400 bytes for each cell, on either side, would end in an error.
    const result = await measured(`
      const sandbox = await Sandbox.create({ memoryMb: 8 });
      const cell = (i) => i % 3 ? "const v = vec(" + i + ", 2) * 2, f = () => v; class C {}; console.log(v); [v.map((x) => x)]" : "null.x" + i;
      for (let i = 1; i <= 10_000; i++) {
        const { error } = await sandbox.execute(cell(i));
        if (error && error.name !== "TypeError") throw new Error(i + error.message);
      }
      console.log(await sandbox.evaluate("Matrix.zeros(600, 600).rows + new Uint8Array(4e6).length"));`);
    expect(result).toBe(4_000_600);
  }, 180_000);

  test("a disposed sandbox leaves no thread, handle or object behind", async () => {
    const [alive, workers, handles] = await measured(`
      const use = async () => { const one = await Sandbox.create(); await one.evaluate("setInterval(() => {}); vec(1, 2).norm()"); await one.dispose(); return new WeakRef(one) };
      const used = [];
      for (let i = 0; i < 3; i++) used.push(...await Promise.all([use(), use()]));
      for (let i = 0; i < 100 && used.some((one) => one.deref()); i++) await new Promise((done) => setTimeout(done, 10)).then(() => gc());
      console.log(JSON.stringify([used.filter((one) => one.deref()).length, process.report.getReport().workers.length,
        process.getActiveResourcesInfo().filter((kind) => !/Pipe|Close/.test(kind))]));`);
    expect({ alive, workers, handles }).toEqual({ alive: 0, workers: 0, handles: [] });
  });
});
