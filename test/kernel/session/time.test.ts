import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { session } from "../../support/sandbox.ts";

const ENDLESS = [
  "for (;;);",
  "try { for (;;); } catch { for (;;); } finally { for (;;); }",
  "for (;;) try { await (async () => { for (;;); })() } catch {}",
  "for (;;) await 0",
  "await new Promise(() => {})",
  "const flood = () => Promise.resolve().then(() => { flood(); flood() }); flood()",
  "await new Promise(() => setInterval(() => {}))",
  "setTimeout(() => { for (;;); }); await new Promise(() => {})",
  "/(a+)+b/.test('a'.repeat(60))",
  "const M = Matrix.random(700, 700); for (;;) try { M.svd() } catch {}",
  "const v = Vector.zeros(1e7); for (;;) v.toArray()",
  "mat([[1]]).map(() => { for (;;); })",
  "for (;;) console.log(1)",
  "({ [Symbol.for('Jupyter.display')]() { for (;;); } })",
  "throw Object.defineProperty(new Error(), 'message', { get() { for (;;); } })",
  "prompt()",
];

// A script that took longer than the grace period to stop would have lost `k`.
describe("variables survive, and nothing of the script runs on", () => {
  const ask = () => new Promise(() => {});

  test("after an interrupt", async () => {
    const { shown, interrupted, printed } = await session({ ask });
    await shown("let k = 7");
    for (const code of ENDLESS) {
      expect(await interrupted(code), code).toMatchObject({ status: "interrupted" });
      expect(await shown("k"), code).toBe("7");
    }
    expect(printed.stderr).toBe("");
  });

  test("after a timeout", async () => {
    const { evaluate } = await session({ timeoutMs: 1000 });
    await evaluate("let k = 7");
    for (const code of ["for (;;);", "await new Promise(() => setInterval(() => k++, 9000))"]) {
      await expect(evaluate(code)).rejects.toMatchObject({
        name: "TimeoutError",
        message: "The script timed out after 1 s",
      });
    }
    expect(await evaluate("k")).toBe(7);
  });

  test("after an abort, which rejects with its reason", async () => {
    const { sandbox, evaluate } = await session();
    await evaluate("let k = 7");
    const control = new AbortController();
    sandbox.on("stream", () => control.abort(new Error("enough")));
    await expect(sandbox.evaluate("console.log(); for (;;);", control)).rejects.toThrow("enough");
    await expect(sandbox.evaluate("k = 0", { signal: AbortSignal.abort() })).rejects.toMatchObject({
      name: "AbortError",
    });
    expect(await evaluate("k")).toBe(7);
  });
});

test("an interrupt inside one of the engine's operations cannot be caught, and leaves its data whole", async () => {
  const { interrupted, evaluate } = await session();
  await evaluate(`const numbers = Vector.random(1e6, { seed: 1 }).toArray(), typed = new Float64Array(numbers);
    const json = JSON.stringify(numbers.slice(0, 3e5)), sum = (values) => Vector.from(values).sorted().sum();
    let isCaught = false`);
  for (const code of [
    "numbers.sort()",
    "typed.sort()",
    "numbers.join()",
    "JSON.parse(json)",
    "json.split('')",
    "json.replaceAll(1, 2)",
  ]) {
    const { error } = await interrupted(`for (;;) try { ${code} } catch { isCaught = true }`);
    expect(error.message, code).toBe("The script was stopped");
  }
  expect(await evaluate("[isCaught, sum(numbers) === sum(typed), numbers.length]")).toEqual([false, true, 1e6]);
});

test("aborting an evaluation that waits for its turn leaves the running one alone", async () => {
  const { sandbox, evaluate } = await session();
  const control = new AbortController();
  const first = evaluate("await new Promise((done) => setTimeout(done, 100, 'first'))");
  const second = sandbox.evaluate("globalThis.ran = true", control);
  control.abort();
  await expect(second).rejects.toMatchObject({ name: "AbortError" });
  expect([await first, await evaluate("typeof ran")]).toEqual(["first", "undefined"]);
});

test("an interrupt shows the compiled loop that was running", async () => {
  const { sandbox } = await session();
  const { error } = await sandbox.execute("let n = 0\nfor (;;) n++", { timeoutMs: 1000 });
  expect(error.traceback).toContain("> 2 | for (;;) n++");
});

test("an interrupt shows the call that was running, and no place for an interpreted loop", async () => {
  const { interrupted } = await session({ compile: false });
  expect((await interrupted("for (;;);")).error.traceback).toEqual(["Interrupted: The script was stopped"]);
  const { error } = await interrupted("function spin() { for (;;); }\nspin()");
  expect(error.traceback).toContain("> 3 | spin()");
});

test("an interrupt while idle does nothing", async () => {
  const { sandbox, shown } = await session();
  sandbox.interrupt();
  expect(await shown("await new Promise((done) => setTimeout(done, 20, 1))")).toBe("1");
});

test.each(["setInterval(() => ticks++)", "setTimeout(() => { console.log(); for (;;) ticks++ })"])(
  "an interrupt while idle ends %s",
  async (code) => {
    const { sandbox, evaluate } = await session();
    await evaluate(`let ticks = 0; ${code}`);
    await sleep(30);
    sandbox.interrupt();
    const ticks = await evaluate("ticks");
    await sleep(30);
    expect(await evaluate("ticks")).toBe(ticks);
  },
);

test("a timeout tells a program which option raises it", async () => {
  const { evaluate } = await session({ timeoutMs: 1000 });
  await expect(evaluate("for (;;);")).rejects.toMatchObject({ stack: expect.stringContaining("option timeoutMs") });
});

test.each(["setInterval(() => ticks++)", "setTimeout(() => { for (;;) ticks++ })"])(
  "%s, left behind, is stopped when the time is up",
  async (code) => {
    const { evaluate, printed } = await session({ timeoutMs: 1000 });
    await evaluate(`let ticks = 0; ${code}`);
    await expect.poll(() => printed.stderr, { timeout: 10_000 }).toContain("TimeoutError");
    const ticks = await evaluate("ticks");
    await sleep(30);
    expect([ticks > 0, await evaluate("ticks")]).toEqual([true, ticks]);
  },
);

test("what cannot be stopped costs the variables, and says so", async () => {
  const { shown, interrupted } = await session({ globals: { given: 1 } });
  await shown("let k = 7");
  const { status, error } = await interrupted("'a'.repeat(1e7).indexOf('a'.repeat(1e5) + 'b')");
  expect([status, error.message]).toEqual(["interrupted", expect.stringContaining("variables were lost")]);
  expect(await shown("[typeof k, given]")).toBe("[ 'undefined', 1 ]");
});

describe("output", () => {
  test("is cut at the cap, once for each cell", async () => {
    const { evaluate, printed } = await session();
    expect(await evaluate("for (let i = 0; i < 100; i++) console.log('x'.repeat(99_999)); 'done'")).toBe("done");
    expect(printed.stdout.length).toBe(8_000_000);
    expect(printed.stderr).toBe("\nThe output was cut after 8,000,000 characters. The script goes on.\n");
    await evaluate("console.log('again')");
    expect(printed.stdout.endsWith("again\n")).toBe(true);
  });

  test("waits for a slow listener, which cannot block an interrupt", async () => {
    const { sandbox, evaluate, execute } = await session();
    const listener = () => {
      setTimeout(() => sandbox.interrupt(), 300);
      return new Promise(() => {});
    };
    sandbox.on("stream", listener);
    expect((await execute("let lines = 0; for (;;) console.log('x'.repeat(1000), lines++)")).status).toBe(
      "interrupted",
    );
    sandbox.off("stream", listener);
    expect(await evaluate("lines")).toBeLessThan(200);
  });
});
