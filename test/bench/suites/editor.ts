import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { tsserver } from "../../support/tsserver.ts";
import { bestByTurns, type Row } from "../harness.ts";

/** Ten lines each. */
const SCRIPTS = {
  "operators on matrices": (n) => `function filter${n}(F: Matrix, H: Matrix, start: Vector, readings: Vector[]) {
  let x = start, P = Matrix.identity(${n + 1})
  for (const z of readings) {
    const K = P * H.T * (H * P * H.T + 0.1).inv()
    x += K * (z - H * x)
    P = F * (P - K * H * P) * F.T
    P[0, 0] += x[x > 0].sum()
  }
  return -x / x.norm()
}`,
  "loops over numbers": (n) => `function relax${n}(u: Float64Array, weights: number[], h: number) {
  let change = 0
  for (let i = 1; i < u.length - 1; i++) {
    const next = (u[i - 1] + u[i + 1]) / 2 - h * h * weights[i % ${n + 1}]
    if (next > u[i]) change += (next - u[i]) ** 2
    u[i] = next
  }
  const mean = weights.reduce((sum, weight, at) => sum + weight * u[at], 0) / weights.length
  return Math.sqrt(change) / mean
}`,
};

function setUp(hasPlugin: boolean) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "gluepad-")));
  execFileSync(process.execPath, [resolve("dist/cli.cjs"), "init", folder]);
  const path = join(folder, "tsconfig.json");
  if (!hasPlugin) writeFileSync(path, readFileSync(path, "utf8").replace(/"plugins": \[.*?\]/s, '"plugins": []'));
  writeFileSync(join(folder, "a.ts"), "");
  return { folder, server: tsserver(folder) };
}

/** Each request follows a key, as it does in an editor, so that nothing is answered from a cache. */
export default async function* editor(): AsyncGenerator<Row> {
  const sides = [setUp(true), setUp(false)];
  try {
    for (const [name, part] of Object.entries(SCRIPTS)) {
      const text = `${Array.from({ length: 100 }, (_, n) => part(n)).join("\n")}\nMatrix.identity(2).§tra`;
      for (const [job, command] of [
        ["Completion", "completionInfo"],
        ["Errors", "semanticDiagnosticsSync"],
      ]) {
        const jobs = sides.map(async ({ server }) => {
          const place = await server.open("a.ts", text);
          const start = { line: 1, offset: 1 };
          const key = { changedFiles: [{ fileName: place.file, textChanges: [{ start, end: start, newText: " " }] }] };
          return () => server.ask("updateOpen", key).then(() => server.ask(command, place));
        });
        const [ours, value] = await bestByTurns(12, ...(await Promise.all(jobs)));
        const peer = { name: "tsserver", value };
        yield { job: `${job} in 1,000 lines of ${name}`, unit: "ms", ours, peer, target: { atMost: 2 } };
      }
    }
  } finally {
    for (const { folder, server } of sides) {
      server.end();
      rmSync(folder, { recursive: true });
    }
  }
}
