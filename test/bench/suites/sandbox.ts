import { strictEqual } from "node:assert";
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import variant from "@jitl/quickjs-ng-wasmfile-release-sync";
import { newQuickJSWASMModuleFromVariant } from "quickjs-emscripten-core";
import { Sandbox } from "../../../dist/index.js";
import { bestByTurns, bestOf, peakMbDuring, type Row } from "../harness.ts";

const CLI = fileURLToPath(new URL("../../../dist/cli.cjs", import.meta.url));

const calls = (count) => `(() => { let s = 0; for (let i = 0; i < ${count}; i++) s += m.get(i & 7, 3); return s })()`;

const LOOPS = {
  "on locals": (n) => `(() => { let s = 0; for (let i = 0; i < ${n}; i++) s += i * 0.5 - 1; return s })()`,
  "on arguments": (n) => `((a, b) => { let s = 0; for (let i = 0; i < ${n}; i++) s += a * i - b; return s })(0.5, 1)`,
  "at the top level": (n) => `var s = 0; for (let i = 0; i < ${n}; i++) s += i * 0.5 - 1; s`,
  "over a typed array": (n) =>
    `((a) => { for (let i = 0; i < ${n}; i++) a[i & 63] += a[(i + 1) & 63] * 0.5 + 1; return a[0] })(new Float64Array(64))`,
  "through a table of indices": (n) =>
    `((a, next, n) => { let s = 0; for (let i = 0, k = 0; i < n; i++) { k = next[k]; if (a[k]) s += a[k] } return s })([1, 0, 2], [1, 2, 0], ${n})`,
};

const STOPPED = {
  "a loop": "for (;;);",
  "a flood of promise jobs": "const flood = () => Promise.resolve().then(flood); flood(); flood()",
  "a regular expression": "/(a+)+b/.test('a'.repeat(60))",
  "a 1,500² SVD": "Matrix.random(1500, 1500).svd()",
  "endless output": "for (;;) console.log(1)",
};

export default async function* (): AsyncGenerator<Row> {
  const stock = (await newQuickJSWASMModuleFromVariant(variant)).newContext();
  const bare = (code) => stock.unwrapResult(stock.evalCode(code)).consume((value) => stock.dump(value));
  // These rows are about the interpreter and the boundary. The suite `loops` has compiled code.
  const sandbox = await Sandbox.create({ timeoutMs: Infinity, compile: false });
  /** Nanoseconds for each of `count` steps, after checking the answers. */
  const compare = async (code, count) => {
    strictEqual(await sandbox.evaluate(code(1000)), bare(code(1000)));
    const best = await bestByTurns(
      10,
      () => sandbox.evaluate(code(count)),
      () => bare(code(count)),
    );
    return best.map((ms) => (ms * 1e6) / count);
  };

  const data = new Float64Array(64).fill(2);
  const m = stock.newObject();
  const get = (row, col) => stock.newNumber(data[8 * stock.getNumber(row) + stock.getNumber(col)]);
  stock.setProp(m, "get", stock.newFunction("get", get));
  stock.setProp(stock.global, "m", m);
  await sandbox.evaluate("const m = Matrix.zeros(8, 8).fill(2)");
  const [ours, value] = await compare(calls, 100_000);
  yield { job: "m.get(r, c)", unit: "ns", ours, peer: { name: "newFunction", value }, target: { atMost: 0.1 } };

  for (const [name, loop] of Object.entries(LOOPS)) {
    const [ours, value] = await compare(loop, 1_000_000);
    yield {
      job: `Scalar loop ${name}`,
      unit: "ns",
      ours,
      peer: { name: "bare engine", value },
      target: { atMost: 1.6 },
    };
  }
  const small = await bestOf(3, () =>
    sandbox.evaluate("{ const A = Matrix.identity(3); for (let i = 0; i < 2e4; i++) A * A }"),
  );
  yield { job: "3×3 product with *", unit: "ns", ours: (small * 1e6) / 2e4 };
  yield { job: 'evaluate("1")', unit: "ms", ours: await bestOf(200, () => sandbox.evaluate("1")) };

  for (const [name, code] of Object.entries(STOPPED)) {
    const running = sandbox.execute(code);
    await new Promise((done) => setTimeout(done, 300));
    const start = performance.now();
    sandbox.interrupt();
    strictEqual((await running).status, "interrupted");
    yield { job: `Interrupt ${name}`, unit: "ms", ours: performance.now() - start, target: { atMost: 100 } };
  }
  await sandbox.dispose();

  yield* garbage(2000);
  yield* garbage(20_000);
  yield* startUp();
  yield* manySandboxes();
}

async function* manySandboxes(): AsyncGenerator<Row> {
  const use = async () => {
    const sandbox = await Sandbox.create();
    await sandbox.evaluate("setInterval(() => {}); vec(1, 2).norm()");
    await sandbox.dispose();
  };
  const megabytesAfter = async (count) => {
    for (let i = 0; i < count; i += 2) await Promise.all([use(), use()]);
    globalThis.gc?.();
    return process.memoryUsage.rss() / 2 ** 20;
  };
  const early = await megabytesAfter(40);
  const growth = (await megabytesAfter(160)) - early;
  yield { job: "Growth over 160 sandboxes, made and disposed", unit: "MB", ours: growth, target: { atMost: 40 } };
}

async function* garbage(count): AsyncGenerator<Row> {
  const sandbox = await Sandbox.create({ memoryMb: 64, timeoutMs: Infinity });
  const start = performance.now();
  const peakMb = await peakMbDuring(() =>
    sandbox.evaluate(`for (let i = 0; i < ${count}; i++) Matrix.zeros(400, 400).set(0, 0, 1)`),
  );
  const job = `${count.toLocaleString("en")} dropped 400×400 matrices in 64 MB`;
  yield { job, unit: "ms", ours: performance.now() - start, peakMb };
  await sandbox.dispose();
}

async function* startUp(): AsyncGenerator<Row> {
  // Loading extra certificates slows both sides alike, which would flatter the ratio.
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
  const launch = (args) => () => strictEqual(spawnSync(process.execPath, args, { env }).status, 0);
  const [ours, value] = await bestByTurns(15, launch([CLI, "run", "-e", "1"]), launch(["-e", "1"]));
  yield { job: "gluepad run -e 1", unit: "ms", ours, peer: { name: "node -e 1", value }, target: { atMost: 5 } };
  yield {
    job: "Sandbox.create and dispose",
    unit: "ms",
    ours: await bestOf(5, async () => (await Sandbox.create()).dispose()),
  };
}
