import { strictEqual } from "node:assert";
import { execFileSync } from "node:child_process";
import { Sandbox } from "../../../dist/index.js";
import type { Row } from "../harness.ts";

const PACKAGES = ["lodash-es", "date-fns", "decimal.js", "gl-matrix", "simple-statistics"];
const ROUNDS = 5;

/** Each side imports into a fresh engine, and reports the time and the number of exports. */
export default async function* (): AsyncGenerator<Row> {
  for (const name of PACKAGES) {
    const code = `const start = performance.now(), all = await import("${name}");
      const result = [performance.now() - start, Object.keys(all).filter((key) => key !== "module.exports").length];`;
    let [ours, value] = [Infinity, Infinity];
    for (let round = 0; round < ROUNDS; round++) {
      const sandbox = await Sandbox.create({ packages: [name] });
      const [inSandbox, count] = await sandbox.evaluate(`${code} result`);
      await sandbox.dispose();
      const flags = ["--input-type=module", "-e", `${code} console.log(JSON.stringify(result))`];
      const [inNode, expected] = JSON.parse(String(execFileSync(process.execPath, flags)));
      // Node also lists the mark of compiled CommonJS, which is not enumerable.
      strictEqual(expected - count <= 1 && count <= expected, true, name);
      [ours, value] = [Math.min(ours, inSandbox), Math.min(value, inNode)];
    }
    // The small ones are there before anybody could notice.
    const target = name === "lodash-es" || name === "date-fns" ? { atMost: 2 } : undefined;
    yield { job: `First import of ${name}`, unit: "ms", ours, peer: { name: "Node", value }, target };
  }
}
