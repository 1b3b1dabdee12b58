import { strictEqual } from "node:assert";
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { LuaFactory } from "wasmoon";
import { Sandbox, SandboxPool } from "../../../dist/index.js";
import { bestByTurns, type Row } from "../harness.ts";

const CLI = fileURLToPath(new URL("../../../dist/cli.cjs", import.meta.url));

/** How often, and the same number in Lua and in TypeScript. */
const CALLS: Record<string, [count: number, lua: string, typescript: string]> = {
  "m:get(r, c)": [100_000, "m:get(i & 7, 3)", "m.get(i & 7, 3)"],
  "m.rows": [100_000, "m.rows", "m.rows"],
  "v[i]": [100_000, "v[i & 1]", "v[i & 1]"],
  "v:dot(v)": [50_000, "v:dot(v)", "v.dot(v)"],
  "vec(x, y).x": [20_000, "vec(i, 1).x", "vec(i, 1).x"],
  "(v + v).x": [20_000, "(v + v).x", "(v + v).x"],
  "A call with options": [10_000, "m:sum({ axis = 0 }).length", "m.sum({ axis: 0 }).length"],
  "A call with a list": [10_000, "Vector.from({ i, 2, 3, 4 }):sum()", "Vector.from([i, 2, 3, 4]).sum()"],
  "A callback for 64 elements": [2000, "m:map(function(x) return x + 1 end):sum()", "m.map((x) => x + 1).sum()"],
};

const FIBONACCI = "local function f(n) return n < 2 and n or f(n - 1) + f(n - 2) end return f(27)";

export default async function* (): AsyncGenerator<Row> {
  const lua = await Sandbox.create({ language: "lua", timeoutMs: Infinity });
  // A compiled loop makes no call for most of these.
  const typescript = await Sandbox.create({ timeoutMs: Infinity, compile: false });
  await lua.evaluate("m, v = Matrix.zeros(8, 8):fill(2), vec(1, 2)");
  await typescript.evaluate("const m = Matrix.zeros(8, 8).fill(2), v = vec(1, 2)");
  for (const [job, [count, ours, theirs]] of Object.entries(CALLS)) {
    const jobs = [
      () => lua.evaluate(`local m, v, s = m, v, 0 for i = 0, ${count - 1} do s = s + ${ours} end return s`),
      () =>
        typescript.evaluate(
          `((m, v) => { let s = 0; for (let i = 0; i < ${count}; i++) s += ${theirs}; return s })(m, v)`,
        ),
    ];
    strictEqual(await jobs[0](), await jobs[1]());
    const [time, value] = (await bestByTurns(7, ...jobs)).map((ms) => (ms * 1e6) / count);
    yield { job, unit: "ns", ours: time, peer: { name: "TypeScript", value }, target: { atMost: 3 } };
  }

  const stock = await new LuaFactory().createEngine();
  const loops = [() => lua.evaluate(FIBONACCI), () => stock.doStringSync(FIBONACCI)];
  strictEqual(await loops[0](), loops[1]());
  const [polled, bare] = await bestByTurns(7, ...loops);
  yield {
    job: "Lua's own code, with limits",
    unit: "ms",
    ours: polled,
    peer: { name: "wasmoon, without", value: bare },
  };
  await Promise.all([lua.dispose(), typescript.dispose()]);

  const pools = await Promise.all(
    (["lua", "typescript"] as const).map((language) => SandboxPool.create({ language, size: 1 })),
  );
  const [clean, restored] = await bestByTurns(
    30,
    ...pools.map((pool) => async () => [await pool.evaluate("1"), await pool.evaluate("1")]),
  );
  yield {
    job: "Two evaluations in a pool of one",
    unit: "ms",
    ours: clean,
    peer: { name: "TypeScript", value: restored },
  };
  await Promise.all(pools.map((pool) => pool.dispose()));

  const run = (language) => () =>
    strictEqual(spawnSync(process.execPath, [CLI, "run", `--language=${language}`, "-e", "vec(1, 2)"]).status, 0);
  const [start, value] = await bestByTurns(7, run("lua"), run("typescript"));
  yield { job: "gluepad run -e", unit: "ms", ours: start, peer: { name: "TypeScript", value } };
}
