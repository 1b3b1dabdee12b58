import { strictEqual } from "node:assert";
import variant from "@jitl/quickjs-ng-wasmfile-release-sync";
import { newQuickJSWASMModuleFromVariant } from "quickjs-emscripten-core";
import { live, SandboxPool } from "../../../dist/index.js";
import { bestByTurns, bestOf, type Row } from "../harness.ts";

const BATCH = 50;
const SUM = "[1, 2, 3].map((x) => x * x).reduce((a, b) => a + b)";
const SOLVE = "Math.round((mat([[4, 1], [2, 3]]).solve([1, 2]) * 20).sum())";
/** Of each hundred requests. */
const FAILURES = [
  ["throw new Error('no')", {}],
  ["let = ;", {}],
  ["for (;;);", { timeoutMs: 5 }],
  ["setInterval(() => {}, 1); await new Promise(() => {})", { timeoutMs: 5 }],
  ["(function deep() { deep() })()", {}],
  ["for (const all = []; ; ) all.push(new Uint8Array(1e6).fill(1))", {}],
  ["Matrix.zeros(5000, 5000)", {}],
];

class Meter {
  total = 0;
  add(amount) {
    this.total += amount;
    return this.total;
  }
}

/** A batch, so that the resets between the evaluations count. */
const batchOf = (job) => async () => {
  for (let i = 0; i < BATCH; i++) strictEqual(await job(), 14);
};

async function inStockModule(code) {
  const context = (await newQuickJSWASMModuleFromVariant(variant)).newContext();
  const value = context.unwrapResult(context.evalCode(code)).consume((handle) => context.dump(handle));
  context.dispose();
  return value;
}

export default async function* (): AsyncGenerator<Row> {
  const pool = await SandboxPool.create({ size: 1, memoryMb: 16 });
  const [ours, value] = await bestByTurns(
    8,
    batchOf(() => pool.evaluate(SUM)),
    batchOf(() => inStockModule(SUM)),
  );
  const peer = { name: "fresh stock module", value: value / BATCH };
  yield { job: "A clean evaluation", unit: "ms", ours: ours / BATCH, peer, target: { atMost: 1 } };
  const timed = async (job, run): Promise<Row> => ({
    job,
    unit: "ms",
    ours: (await bestOf(4, batchOf(run))) / BATCH,
    peer,
  });
  yield timed("… that solves a system", () => pool.evaluate(SOLVE));
  yield timed("… that calls a live object", () =>
    pool.evaluate("meter.add(14)", { globals: { meter: live(new Meter()) } }),
  );

  const withLodash = await SandboxPool.create({
    size: 1,
    packages: ["lodash-es"],
    setup: 'import * as _ from "lodash-es"',
  });
  yield timed("… with lodash-es in its setup", () => withLodash.evaluate("_.sumBy([1, 2, 3], (x) => x * x)"));
  await withLodash.dispose();

  yield memoryOver(pool, 10_000);
  await pool.dispose();
}

/** V8 collects now and then, so each figure is the least of a stretch of requests. */
async function memoryOver(pool, count): Promise<Row> {
  const resident = [];
  for (let i = 0; i < count; i++) {
    const failure = FAILURES[i % 100];
    const [code, limits] = failure ?? [i % 4 ? SUM : SOLVE, { globals: { request: { id: i, reply: () => i } } }];
    strictEqual(await pool.evaluate(code, limits).catch(() => "failed"), failure ? "failed" : 14);
    if (i % 100 === 99) resident.push(process.memoryUsage.rss() / 2 ** 20);
  }
  const fifth = resident.length / 5;
  return {
    job: `Process after ${count.toLocaleString("en")} requests, ${FAILURES.length} in 100 failing`,
    unit: "MB",
    ours: Math.min(...resident.slice(-fifth)),
    peer: { name: "after 2,000", value: Math.min(...resident.slice(fifth, 2 * fifth)) },
    target: { atMost: 1.1 },
  };
}
