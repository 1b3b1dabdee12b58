import { mkdirSync, renameSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { expect, test } from "vitest";
import { finished } from "../support/cli.ts";
import { scratchFolder } from "../support/scratch.ts";

const PROGRAM = `(async () => {
  const pool = await SandboxPool.create({ size: 1, globals: { A: mat([[4, 1], [2, 3]]) } });
  const x = await pool.evaluate("A.solve([1, 2]) * 10");
  const late = await pool.evaluate("for (;;);", { timeoutMs: 10 }).catch((error) => error);
  console.log(x instanceof Vector, x.toArray().map(Math.round), late instanceof TimeoutError);
  await SandboxPool.create({ plugins: ["absent.ts"] });
})().catch((error) => console.log(error.message))`;
const IMPORTS = 'import { SandboxPool, TimeoutError } from "gluepad"; import { mat, Vector } from "gluepad/stdlib";';
const REQUIRES =
  'const { SandboxPool, TimeoutError } = require("gluepad"), { mat, Vector } = require("gluepad/stdlib");';

/** A project that has this package installed. */
function project(main) {
  const folder = scratchFolder();
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(fileURLToPath(new URL("../..", import.meta.url)), join(folder, "node_modules/gluepad"), "junction");
  writeFileSync(join(folder, "package.json"), '{ "name": "service" }');
  writeFileSync(join(folder, "main.js"), main + PROGRAM);
  return folder;
}

async function bundle(folder, name, options) {
  const outfile = join(folder, name);
  await build({
    entryPoints: [join(folder, "main.js")],
    outfile,
    bundle: true,
    platform: "node",
    logLevel: "error",
    ...options,
  });
  return outfile;
}

test("CommonJS can require it", async () => {
  const { stdout } = await finished([process.execPath, join(project(REQUIRES), "main.js")]);
  expect(stdout).toMatch(/^true \[ 1, 6 \] true\nCannot use the plugin/);
});

test.each([
  ["main.cjs", { format: "cjs", minify: true }],
  ["main.mjs", { format: "esm" }],
])("the bundle %s finds the installed package, and otherwise says what to add", async (name, options) => {
  const [outfile, moved] = [await bundle(project(IMPORTS), name, options), join(scratchFolder(), name)];
  const { stdout } = await finished([process.execPath, outfile]);
  expect(stdout).toMatch(/^true \[ 1, 6 \] true\nA plugin needs .* Add --external:gluepad/);
  renameSync(outfile, moved);
  expect((await finished([process.execPath, moved])).stdout).toMatch(/^Gluepad's engine .* Add --external:gluepad/);
});
