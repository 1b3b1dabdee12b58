import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { finished } from "../../support/cli.ts";

const IMPORTS = `const { Sandbox } = await import("${pathToFileURL(resolve("dist/index.js"))}");
  const { cachedDataVersionTag: tag, setFlagsFromString } = await import("node:v8");`;
const GARBAGE = "for (let i = 0; i < 200; i++) { const o = { m: Matrix.ones(400, 400) }; o.o = o }; 0";
/** Only a fused multiply-add sees that three times the nearest number to 1/3 is not 1. */
const IS_FUSED = "!(Matrix.zeros(16, 16).fill(1 / 3) * Matrix.fromFunction(16, 16, (r) => r % 2 ? 3 : -3)).isZero()";
const NEEDS_NO_FLAG = Number.parseInt(process.versions.node, 10) > 20;

const node = (flags, program) => finished([process.execPath, ...flags, "--input-type=module", "-e", program]);

test.each([
  ["--freeze-flags-after-init", NEEDS_NO_FLAG],
  ["--abort-on-contradictory-flags", NEEDS_NO_FLAG],
  ["--expose-gc", true],
  ["--wasm-tiering-budget=5000", true],
  ["--no-warnings", true],
])("under node %s garbage is collected, and V8's flags stay as they are", async (flag, isFused) => {
  // The tag is a hash of the flags. Until the product it is watched all along, since no other change is allowed at all.
  const program = `${IMPORTS} const tags = new Set([tag()]), watch = setInterval(() => tags.add(tag()));
    const sandbox = await Sandbox.create({ memoryMb: 32 });
    await sandbox.evaluate("${GARBAGE}");
    clearInterval(watch);
    console.log(await sandbox.evaluate("${IS_FUSED}"), tags.add(tag()).size)`;
  expect(await node([flag], program)).toMatchObject({ stdout: `${isFused} 1\n`, stderr: "" });
  const script = `${GARBAGE}; console.log(${IS_FUSED})`;
  const command = [process.execPath, flag, resolve("dist/cli.cjs"), "run", "--memory", "32", "-e", script];
  expect(await finished(command)).toMatchObject({ stdout: `${isFused}\n`, stderr: "" });
});

test.each(["", NEEDS_NO_FLAG ? "--expose-gc" : "--experimental-wasm-relaxed-simd"])(
  "sandboxes side by side all get fused multiply-add, and keep a flag %j that the host set as it ran",
  async (flag) => {
    const program = `${IMPORTS} setFlagsFromString("${flag}"); const before = tag();
      const sandboxes = await Promise.all([1, 2, 3].map(() => Sandbox.create()));
      console.log(...await Promise.all(sandboxes.map((one) => one.evaluate("${IS_FUSED}"))), tag() === before)`;
    expect(await node([], program)).toMatchObject({ stdout: "true true true true\n", stderr: "" });
  },
);

test("frozen flags abort no host whose worker, which is not told of them, makes the sandbox", async () => {
  const inWorker = `(async () => { ${IMPORTS} console.log(await (await Sandbox.create()).evaluate("${IS_FUSED}")) })()`;
  const program = `import { Worker } from "node:worker_threads";
    new Worker(${JSON.stringify(inWorker)}, { eval: true, execArgv: [] })`;
  expect(await node(["--freeze-flags-after-init"], program)).toMatchObject({ stdout: `${NEEDS_NO_FLAG}\n`, status: 0 });
});
