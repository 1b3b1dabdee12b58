import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, onTestFinished, test } from "vitest";
import { Sandbox, SandboxPool } from "../../../kernel/index.ts";
import { readImage } from "../../../stdlib/index.ts";
import { session, sharedSession } from "../../support/sandbox.ts";
import { scratchFolder } from "../../support/scratch.ts";

/** The value of the code, and what it wrote. */
async function collected(runner, code, options = {}) {
  const written = {};
  const onFile = (path, bytes) => {
    written[path] = path.endsWith(".png") ? bytes : Buffer.from(bytes).toString();
  };
  const value = await runner.evaluate(code, { ...options, onFile }).catch((error) => error.name);
  return { value, written };
}

describe("files in memory", () => {
  const bytes = Uint8Array.of(1, 2, 3);
  const shared = sharedSession({
    memoryMb: 16,
    files: {
      "data/a.csv": "1,2\n3,4\n",
      "/bytes.bin": bytes,
      "./lib/twice.ts": 'import factor from "../factor.json"; export const twice = (v: Vector) => v * factor',
      "factor.json": "2",
      "lib/fails.ts": 'export function fail() {\n  throw new Error("no") }',
      "old.cjs": 'exports.factor = require("./factor.json")',
      "main.ts": 'import { twice } from "./lib/twice"; writeText("out.txt", String(twice(vec(4, 0)).x))',
    },
  });

  test.each([
    ['readMatrix("./data/../data/a.csv").toArray().flat()', [1, 2, 3, 4]],
    ['readBytes("bytes.bin")[0] = 9; readBytes("/bytes.bin")', Uint8Array.of(1, 2, 3)],
    ['import { twice } from "./lib/twice.js"; twice(vec(1, 2)).toArray()', [2, 4]],
    ['import { factor } from "./old.cjs"; factor', 2],
  ])("%s", async (code, value) => {
    bytes.fill(0);
    expect(await shared.evaluate(code)).toEqual(value);
  });

  test("errors name the file and show its lines", async () => {
    expect(await shared.shown('import { fail } from "./lib/fails.ts"; fail()')).toContain("at fail (lib/fails.ts:2:");
    expect(await shared.shown('readText("package.json")')).toContain("there is no such file in memory");
    expect(await shared.shown('import "./package.json"')).toContain("there is no such file in memory");
    expect(await shared.shown('writeText("data/", "")')).toContain("it is a folder");
  });

  test("can be run", async () => {
    const written = [];
    const result = await shared.sandbox.run([{ path: "main.ts" }], { onFile: (...file) => written.push(file) });
    expect([result, written]).toEqual([{ status: "ok" }, [["out.txt", new TextEncoder().encode("8")]]]);
  });

  test("are collected once, in any format, also after a failure", async () => {
    const code =
      'writeImage("p.png", Channel.from([[1, 2, 3]])); writeText("t", "1"); writeText("t", "2"); stop(); for (;;);';
    const control = new AbortController();
    const options = { signal: control.signal, globals: { stop: () => control.abort() } };
    const { value, written } = await collected(shared.sandbox, code, options);
    expect([value, Object.keys(written), written.t]).toEqual(["AbortError", ["p.png", "t"], "2"]);
    expect(readImage(written["p.png"]).width).toBe(3);
    expect(await collected(shared.sandbox, 'readText("t")')).toEqual({ value: "2", written: {} });
  });

  test("have names that stay inside any folder that they are joined to", async () => {
    const step = fc.constantFrom("..", ".", "a", "", "b\\..\\..");
    const paths = fc.sample(
      fc.array(step).map((steps) => [...steps, "f"].join("/")),
      { seed: 1, numRuns: 200 },
    );
    const { written } = await collected(
      shared.sandbox,
      `for (const path of ${JSON.stringify(paths)}) writeText(path, "")`,
    );
    expect(Object.keys(written).length).toBeGreaterThan(1);
    for (const name of Object.keys(written)) expect(name).toMatch(/^(a\/)*f$/);
  });

  test("are imported anew once they are replaced", async () => {
    for (const n of [1, 2]) {
      const files = { "n.ts": `export default ${n}` };
      expect(await shared.sandbox.evaluate('import n from "./n.ts"; n', { files })).toBe(n);
    }
  });

  test("count against the memory limit, and are gone after a reset", async () => {
    const code = "const block = new Uint8Array(2 ** 21); for (let i = 0; ; i++) writeBytes('big' + i, block)";
    await expect(shared.evaluate(code)).rejects.toThrow("Out of memory");
    await shared.sandbox.reset();
    await expect(shared.evaluate('readBytes("big0")')).rejects.toThrow("no such file in memory");
    expect(await shared.evaluate('readText("factor.json")')).toBe("2");
  });
});

test("granted files stay on disk, and nothing else gets there", async () => {
  const [granted, other] = [scratchFolder(), scratchFolder()];
  writeFileSync(join(granted, "in"), "disk");
  const { sandbox } = await session({ allowRead: [granted], allowWrite: [granted] });
  const code = 'for (const folder of folders) writeText(folder + "/out", readText(folders[0] + "/in"))';
  const { written } = await collected(sandbox, code, { globals: { folders: [granted, other] } });
  expect(written).toEqual({ [join(other, "out").slice(1)]: "disk" });
  expect([readFileSync(join(granted, "out"), "utf8"), readdirSync(other)]).toEqual(["disk", []]);
});

test("each evaluation of a pool has its own files and modules, and collects only what it wrote", async () => {
  const pool = await SandboxPool.create({
    size: 1,
    files: { base: "base", "count.ts": "export const seen = []" },
    packages: ["decimal.js", "gl-matrix"],
    setup: 'import Decimal from "decimal.js"; writeText("prepared", "set up")',
  });
  onTestFinished(() => pool.dispose());
  const code = `
    import { seen } from "./count.ts"; import { glMatrix } from "gl-matrix";
    const has = (path) => { try { return readText(path) } catch { return null } };
    const found = [seen.push(1), Decimal.precision, glMatrix.ARRAY_TYPE.name, ...["base", "prepared", "in0", "out0"].map(has)];
    Decimal.set({ precision: 3 }); glMatrix.setMatrixArrayType(Array);
    writeText("base", "changed"); writeText("out" + n, readText("in" + n)); found`;
  const outcomes = [0, 1, 2].map((n) => collected(pool, code, { globals: { n }, files: { [`in${n}`]: `#${n}` } }));
  expect(await Promise.all(outcomes)).toEqual(
    [0, 1, 2].map((n) => ({
      value: [1, 20, "Float32Array", "base", "set up", n === 0 ? "#0" : null, null],
      written: { base: "changed", [`out${n}`]: `#${n}` },
    })),
  );
});

test.each([
  [{ files: new Map() }, "files must be an object"],
  [{ files: { a: 1 } }, 'The file "a" in files must be a string or a Uint8Array'],
  [{ files: { "a/..": "" } }, "is not the name of a file"],
  [{ packages: "lodash-es" }, "packages must be an array"],
  [{ packages: ["lodash-es/chunk"] }, "is not a name such as"],
  [{ packages: ["fs"] }, "one of Node's own modules"],
  [{ packages: ["not-there"] }, 'run "npm install not-there"'],
  [{ optionalPlugins: ["a.ts"] }, "optionalPlugins must be an object"],
])("%o is refused", (options, message) => expect(Sandbox.create(options)).rejects.toThrow(message));
