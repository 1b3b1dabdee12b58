import { resolve } from "node:path";
import fc from "fast-check";
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import {
  CpuLimitError,
  OutOfMemoryError,
  QueueFullError,
  SandboxError,
  SandboxPool,
  TimeoutError,
} from "../../../kernel/index.ts";
import { session, sharedSession } from "../../support/sandbox.ts";

const SETUP = `
  import { next } from "./counter.ts";
  import Decimal from "decimal.js";
  let count = 0;
  const A = mat([[1, 2], [3, 4]]), row = A.row(0), picture = Channel.from([[0, 1]]), decoder = new TextDecoder();
  const estimator = new RansacEstimator(Line2D), fit = fitCurve([1, 2, 3], [2, 4, 6], (x, a) => a * x, [1]);
  class Mine extends RansacEstimator { tag = "mine" }
  const mine = new Mine(Circle);
  function total(n) { let sum = 0; for (let i = 0; i < n; i++) sum += A[0, 0] * i; return sum }
  total(1e5); A.map((x) => x + 1); began()`;
const FILES = { "counter.ts": "let n = 0; export const next = () => ++n", "other.ts": "export const list = []" };

/** Each changes something, and tells what it found. */
const PROBES = [
  "globalThis.stray = (globalThis.stray ?? 0) + 1; [++count, stray]",
  "var fresh = (fresh ?? 0) + 1; fresh",
  "const before = [[].extra, vec(1).extra]; Array.prototype.extra = Object.prototype.extra = Vector.prototype.extra = 1; before",
  "const sum = A.sum(); Matrix.prototype.sum = () => 0; Object.freeze(Object.prototype); sum",
  "const known = typeof Complex; delete globalThis.Complex; globalThis.JSON = 0; known",
  "row[0] += 10; picture.set(0, 0, picture.get(0, 0) + 1); [A.toArray(), picture.get(0, 0)]",
  "const text = JSON.stringify(estimator); estimator.estimate([[0, 0], [1, 1], [2, 2]]); text",
  "mine.tag += '!'; mine.tag",
  "A[0, 0] += 1; [total(1e5), A.map((x) => 2 * x).sum(), Math.round(fit.at(4))]",
  "[next(), (await import('./other.ts')).list.push(1)]",
  "const old = readText('other.ts'); writeText('other.ts', 'export const list = [1, 2]'); old",
  "let found = true; try { readText('made.txt') } catch { found = false } writeText('made.txt', ''); found",
  "const third = new Decimal(1).div(3).toString(); Decimal.set({ precision: 2 }); third",
  "const { glMatrix } = await import('gl-matrix'), { name } = glMatrix.ARRAY_TYPE; glMatrix.setMatrixArrayType(Array); name",
  "decoder.decode(new Uint8Array([0xa9, 0xc3]), { stream: true })",
  "[setInterval(() => count++, 1), setTimeout(() => { for (;;); }, 1)]",
  "slow().then(() => count++); Promise.reject(new Error('unhandled')); count",
  "console.count(); console.group('open'); vec(1) == 1",
  "const rows = A[Symbol.iterator](); rows.next().value.toArray()",
  "function fails() { throw new RangeError('no') }\nfails()",
  "[typeof given, Array.from({ length: 5000 }, (_, i) => vec(i)).length]",
];

async function poolOf(options) {
  const pool = await SandboxPool.create({ size: 1, ...options });
  onTestFinished(() => pool.dispose());
  return pool;
}

describe("a clean state", () => {
  const began = vi.fn();
  const globals = { began, slow: () => new Promise((done) => setTimeout(done, 3)) };
  let pool: SandboxPool;
  beforeAll(async () => {
    pool = await SandboxPool.create({
      size: 1,
      memoryMb: 16,
      setup: SETUP,
      files: FILES,
      packages: ["decimal.js", "gl-matrix"],
      globals,
    });
  });
  afterAll(() => pool.dispose());

  async function outcomeOf(code) {
    let printed = "";
    const onStream = ({ text }) => (printed += text);
    return pool.evaluate(code, { onStream }).then(
      (value) => ({ value, printed }),
      (error) => ({ stack: error.stack, printed }),
    );
  }

  test("whatever ran before, an evaluation finds what the first one did", async () => {
    const first = [];
    for (const probe of PROBES) first.push(await outcomeOf(probe));
    expect(first.flatMap(({ stack }) => stack ?? [])).toEqual([
      "RangeError: no\n    at fails (<code>:1:26)\n    at <code>:2:1",
    ]);
    expect([0, 5, 8, 9, 11].map((index) => first[index].value)).toEqual([
      [1, 1],
      [
        [
          [11, 2],
          [3, 4],
        ],
        1,
      ],
      [2 * 4_999_950_000, 22, 8],
      [1, 1],
      false,
    ]);
    expect(first[17].printed).toMatch(/default: 1.*Warning/s);
    await pool.evaluate("given", { globals: { given: 1 } });
    for (const index of [...PROBES.keys(), ...fc.sample(fc.nat(PROBES.length - 1), { seed: 1, numRuns: 80 })]) {
      expect(await outcomeOf(PROBES[index]), PROBES[index]).toEqual(first[index]);
    }
    expect(began).toHaveBeenCalledTimes(1);
  });

  test("the random sequences start anew", async () => {
    const draws = [];
    for (let i = 0; i < 10; i++) draws.push(...(await pool.evaluate("[Math.random(), Matrix.random(1, 1).sum()]")));
    expect(new Set(draws).size).toBe(20);
  });

  test.each([
    ["for (;;);", { timeoutMs: 20 }, TimeoutError],
    ["await new Promise(() => {})", { timeoutMs: 20 }, TimeoutError],
    ["for (;;);", { cpuMs: 20 }, CpuLimitError],
    ["for (globalThis.a = []; ; ) a.push(new Array(1e4).fill(0))", {}, OutOfMemoryError],
    ["for (globalThis.a = []; ; ) a.push(Matrix.zeros(400, 400))", {}, OutOfMemoryError],
    ["new ArrayBuffer(12e6)", { memoryMb: 8 }, OutOfMemoryError],
    ["Matrix.zeros(1200, 1200)", { memoryMb: 8 }, OutOfMemoryError],
  ])("%s with %o costs only its own request", async (code, limits, type) => {
    const next = "new ArrayBuffer(12e6).byteLength + Matrix.zeros(1200, 1200).rows";
    const [failed, served] = await Promise.allSettled([pool.evaluate(code, limits), pool.evaluate(next)]);
    expect([failed.reason.constructor, served.value]).toEqual([type, 12e6 + 1200]);
  });

  test("a late answer or a function of one evaluation does not reach the next", async () => {
    let answerFirst: (text: string) => void;
    const secret = () => new Promise((resolve) => (answerFirst = resolve));
    const stale = await pool.evaluate("secret(); () => count", { globals: { secret } });
    const own = async () => {
      answerFirst("the first's");
      return stale().catch((error) => error.message);
    };
    expect(await pool.evaluate("own()", { globals: { own } })).toBe("The function was lost when the sandbox restarted");
  });

  test("each evaluation has its own files", async () => {
    const written = [];
    const onFile = (path, bytes) => written.push([path, Buffer.from(bytes).toString()]);
    await pool.evaluate("writeText('left.txt', 'behind')");
    await pool.evaluate("writeText('out.txt', readText('in.txt'))", { files: { "in.txt": "mine" }, onFile });
    await expect(pool.evaluate("readText('in.txt')")).rejects.toThrow("no such file in memory");
    expect(written).toEqual([["out.txt", "mine"]]);
  });
});

test.each([
  ["typescript", "const rows = mat([[1], [2]])[Symbol.iterator]()", "rows.next().value[0]"],
  ["lua", "rows = pairs(mat({{1}, {2}}))", "select(2, rows())[0]"],
])("a setup in %s that cannot be kept is run again", async (language, setup, code) => {
  const pool = await poolOf({ language, setup });
  for (let i = 0; i < 3; i++) expect(await pool.evaluate(code)).toBe(1);
});

test("neither the snapshot nor what the library loaded for earlier scripts takes a script's memory", async () => {
  const setup = "const kept = Array.from({ length: 5000 }, (_, i) => vec(i, i))";
  const pool = await poolOf({ memoryMb: 16, setup, files: {} });
  const fill = "const all = []; try { for (;;) all.push(Matrix.zeros(256, 512)) } catch {} all.length";
  for (const code of ["1", "plot([1, 2]).save('a.png')", "(Matrix.random(400, 400) * Matrix.random(400, 400)).rows"]) {
    await pool.evaluate(code);
    expect(await pool.evaluate(fill), code).toSatisfy((megabytes) => megabytes >= 13 && megabytes <= 24);
  }
});

test("reset goes back to the end of the setup, also after a heap too large to keep", async () => {
  const { sandbox, evaluate } = await session({ setup: "let n = 1" });
  for (const code of ["n++", "n++; globalThis.large = new ArrayBuffer(1e8); 0"]) {
    await evaluate(code);
    await sandbox.reset();
    expect(await evaluate("[n, typeof large]")).toEqual([1, "undefined"]);
  }
});

describe("a plugin", () => {
  const KEEPER = "test/fixtures/plugins/keeper.ts";
  beforeAll(() => void vi.stubEnv("XDG_CACHE_HOME", resolve("node_modules/.cache")));

  test.each([
    [
      "typescript",
      "var n = 0, v = vec(0, 0)",
      ["keep(() => n)", "keepJob(new (class extends Job { run() { return 7 } })())"],
      "keepFailure(() => { throw new RangeError('old') })",
    ],
    [
      "lua",
      "n, v = 0, vec(0, 0)",
      ["keep(function() return n end)", "keepJob(Job:extend().new())"],
      "keepFailure(function() error('old') end)",
    ],
  ])(
    "in %s keeps its thread and its variables, and no way into an earlier script",
    async (language, setup, keeps, fail) => {
      const pool = await poolOf({ language, plugins: [KEEPER], setup });
      const code = "n = n + 1; v.x = v.x + 1; 100 * next() + 10 * n + v.x";
      for (const sum of [111, 211]) expect(await pool.evaluate(code)).toBe(sum);
      for (const keep of keeps) {
        await pool.evaluate(keep);
        await expect(pool.evaluate("useKept()")).rejects.toThrow("was lost when the sandbox was reset");
      }
      await pool.evaluate(fail);
      await expect(pool.evaluate("useKept()")).rejects.toThrow("old");
      expect(await pool.evaluate(code)).toBe(311);
      // Its timer would go on into the next evaluation.
      await pool.evaluate("wait(); 0");
      expect(await pool.evaluate(code)).toBe(111);
    },
  );

  test("starts anew with each evaluation if the setup holds one of its objects, and on a sandbox's reset", async () => {
    const pool = await poolOf({ plugins: [KEEPER], setup: "const job = new Job()" });
    for (let i = 0; i < 2; i++) expect(await pool.evaluate("job.run()")).toBe(1);
    const { sandbox, evaluate } = await session({ plugins: [KEEPER] });
    await evaluate("next()");
    await sandbox.reset();
    expect(await evaluate("next()")).toBe(1);
  });

  test("passes on nothing that a script has written into its variables and statics", async () => {
    const pool = await poolOf({ plugins: [KEEPER, "test/fixtures/plugins/statics.ts"] });
    for (const place of ["UNIT[0, 0]", "Task.retries", "Task.defaults.size"]) {
      for (let i = 0; i < 2; i++) expect(await pool.evaluate(`${place} += 1`), place).toBe(2);
    }
    const reading = "next() + LIMITS[0] * Task.retries * Task.defaults.size";
    expect([await pool.evaluate(reading), await pool.evaluate(reading)]).toEqual([2, 3]);
  });

  test("that ends its thread costs one request", async () => {
    const pool = await poolOf({ optionalPlugins: { keeper: KEEPER } });
    const call = (name) => pool.evaluate(`(await import("keeper")).${name}()`);
    expect([await call("next"), await call("next")]).toEqual([1, 2]);
    await expect(call("die")).rejects.toThrow(SandboxError);
    expect(await call("next")).toBe(1);
  });
});

test("the queue keeps its order and its bound, lets go of what is aborted, and ends with the pool", async () => {
  const pool = await poolOf({ maxQueue: 3 });
  const order = [];
  const control = new AbortController();
  const send = (n, options) => pool.evaluate(`note(${n})`, { globals: { note: (k) => order.push(k) }, ...options });
  const sent = [send(0), send(1), send(2, { signal: control.signal }), send(3), send(4)];
  control.abort(new Error("gone"));
  const outcomes = await Promise.allSettled([...sent, send(5)]);
  expect([order, outcomes[2].reason.message]).toEqual([[0, 1, 3, 5], "gone"]);
  expect(outcomes[4].reason).toBeInstanceOf(QueueFullError);
  const last = Promise.allSettled([pool.evaluate("for (;;);"), pool.evaluate("1")]);
  await pool.dispose();
  for (const { reason } of await last) expect(reason.message).toMatch(/is disposed/);
  await expect(pool.evaluate("1")).rejects.toThrow("The pool is disposed");
});

test("a hang holds up no other thread, and without a queue one call may follow another", async () => {
  const pool = await poolOf({ size: 2, maxQueue: 0 });
  const control = new AbortController();
  const hang = pool.evaluate("for (;;);", control).catch((error) => error.name);
  for (let i = 0; i < 5; i++) expect(await pool.evaluate(`${i}`)).toBe(i);
  control.abort();
  expect(await hang).toBe("AbortError");
});

test.each([
  [{ size: 0 }, "size must be a whole number from 1"],
  [{ maxQueue: -1 }, "maxQueue must be a whole number from 0"],
  [{ sise: 2 }, 'Did you mean "size"?'],
  [{ cpuMs: 0 }, "cpuMs must be a positive number"],
  [{ setup: 1 }, "setup must be code"],
  [{ setup: "missing()" }, "missing is not defined"],
  [{ setup: "setInterval(() => {}, 5)" }, "left a timer or a call waiting"],
])("a pool refuses %o", async (options, message) => {
  await expect(SandboxPool.create(options)).rejects.toThrow(message);
});

describe("one evaluation's terms", () => {
  const cause = new RangeError("inner");
  const fail = () => {
    throw Object.assign(new Error("outer", { cause }), { code: "E1", at: { line: [1] }, url: new URL("a:b"), fail });
  };
  const sleep = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
  const shared = sharedSession({ memoryMb: 64, globals: { base: 1, fail, sleep, each: (fn) => fn() } });

  test("globals hide others for that evaluation alone, callbacks included", async () => {
    const { sandbox, evaluate } = shared;
    await evaluate("const declared = 1");
    const globals = { base: 2, declared: 3, vec: 4, extra: 5 };
    expect(await sandbox.evaluate("await each(() => 0); [base, declared, vec, extra]", { globals })).toEqual([
      2, 3, 4, 5,
    ]);
    expect(await evaluate("[base, declared, vec(7).sum(), typeof extra]")).toEqual([1, 1, 7, "undefined"]);
  });

  test("a callback does not lift the memory limit, and the next call does", async () => {
    const code = "await each(() => 0); new ArrayBuffer(2e7).byteLength";
    await expect(shared.sandbox.evaluate(code, { memoryMb: 8 })).rejects.toThrow("The limit is 8 MB");
    expect(await shared.evaluate(code)).toBe(2e7);
    await expect(shared.sandbox.evaluate("1", { memoryMb: 65 })).rejects.toThrow("at most the sandbox's 64");
  });

  test("waiting is no processor time, and computing is", async () => {
    const code = "sleep(200); await new Promise((done) => setTimeout(done, 200, 'woke'))";
    expect(await shared.sandbox.evaluate(code, { cpuMs: 150 })).toBe("woke");
    const before = await shared.sandbox.usage();
    const onUsage = vi.fn();
    await expect(shared.sandbox.evaluate("for (;;);", { cpuMs: 50, onUsage })).rejects.toThrow(
      "0.05 s of processor time",
    );
    expect(onUsage.mock.calls[0][0].cpuMs).toBeGreaterThanOrEqual(50);
    expect((await shared.sandbox.usage()).cpuMs - before.cpuMs).toBeGreaterThanOrEqual(50);
  });

  test("usage counts what is held, and neither views nor garbage", async () => {
    const { sandbox, evaluate } = shared;
    await sandbox.reset();
    const clean = await sandbox.usage();
    await evaluate(
      "let M = Matrix.zeros(500, 500), view = M.row(0), bytes = new Uint8Array(3e6); Matrix.zeros(900, 900); 0",
    );
    const { heapBytes, dataBytes } = await sandbox.usage();
    expect([clean.dataBytes, dataBytes, Math.round((heapBytes - clean.heapBytes) / 1e6)]).toEqual([0, 2e6, 3]);
    await evaluate("M = view = bytes = undefined");
    expect((await sandbox.usage()).dataBytes).toBe(0);
  });

  test.each([
    [
      "TimeoutError",
      "throw Object.assign(new Error('The script timed out after 30 s'), { name: 'TimeoutError', isLimit: true })",
    ],
    ["CpuLimitError", "throw new (class CpuLimitError extends Error {})()"],
    ["InternalError", "throw new InternalError('out of memory')"],
    ["OutOfMemoryError", "try { Matrix.zeros(9e3, 9e3) } catch (error) { error.message = 'Pay more'; throw error }"],
  ])("a script's own %s is a plain error", async (name, code) => {
    const error = await shared.evaluate(code).catch((thrown) => thrown);
    expect([error.constructor, error.name]).toEqual([Error, name]);
  });

  test("errors keep their cause and their plain fields, both ways", async () => {
    const seen =
      "try { fail() } catch (e) { [{ ...e }, e.cause instanceof RangeError && e.cause.message, e.cause.stack] }";
    const [fields, message, stack] = await shared.evaluate(seen);
    expect([fields, message, stack.includes("pool.test")]).toEqual([{ code: "E1", at: { line: [1] } }, "inner", false]);
    const error = await shared
      .evaluate(`{
        const error = new TypeError("bad", { cause: Object.assign(new RangeError("why"), { n: 1n }) });
        throw Object.assign(error, { status: 422, self: error, odd: Symbol(), run() {} }) }`)
      .catch((thrown) => thrown);
    expect([error.constructor, Object.keys(error), error.status]).toEqual([TypeError, ["status", "self"], 422]);
    expect([error.cause.constructor, error.cause.message, error.cause.n]).toEqual([RangeError, "why", 1n]);
    await expect(shared.evaluate("throw { code: 7 }")).rejects.toMatchObject({ code: 7 });
  });
});
