// These take their packages from npm's cache where they can.
import { execFile } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { publishedErrors } from "../support/language-server.ts";
import { tsserver } from "../support/tsserver.ts";

const PATIENCE_MS = 900_000;
const SOLVE = "(mat([[4, 1], [2, 3]]).solve(vec(1, 2)) * 10).toArray().map(Math.round)";
/** One pixel. Its decoder is loaded from a dependency. */
const WEBP = "524946461a000000574542505650384c0e0000002f00000000071011fd0f4444ff03";
const FILES = {
  "package.json": "{}",
  // The plugin needs the generator, the picture the SIMD kernels, and the plot its font.
  "script.ts": `console.log(${SOLVE}, twice(4)); writeImage("a.png", Channel.from([[0, 1]]).gaussianBlur(1)); plot([1, 2]).save("b.png");
    readImage(Uint8Array.from("${WEBP}".match(/../g), (byte) => parseInt(byte, 16)))`,
  "script.lua": "print(twice(Matrix.identity(4):trace()))",
  "plugin.ts": "/** Doubles. */\nexport function twice(x: number): number { return 2 * x; }",
  "host.mjs": `import { Sandbox } from "gluepad"; import "gluepad/bindings"; import { Vector } from "gluepad/stdlib";
    const sandbox = await Sandbox.create();
    console.log((await sandbox.evaluate("vec(1, 2)")) instanceof Vector);
    await sandbox.dispose();`,
};

/** Without what `npm test` says about this checkout. */
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_(config_.*prefix|package_|lifecycle_)/.test(name)),
  ),
  npm_config_prefer_offline: "true",
  npm_config_audit: "false",
  npm_config_fund: "false",
};

async function outputOf([command, ...args], cwd, input = "") {
  const running = promisify(execFile)(command, args, { cwd, env, timeout: PATIENCE_MS, maxBuffer: 2 ** 26 });
  running.child.stdin.on("error", () => {}).end(input);
  return (await running).stdout;
}

const canRun = existsSync(".git") && process.platform !== "win32";

describe.runIf(canRun).concurrent("outside the checkout", { timeout: PATIENCE_MS }, () => {
  let folder: string;
  let packing: Promise<string>;

  beforeAll(() => {
    folder = mkdtempSync(join(tmpdir(), "gluepad-"));
  });
  afterAll(() => rmSync(folder, { recursive: true, force: true }), PATIENCE_MS);

  function tarball() {
    const packed = () => readdirSync(folder).find((name) => name.endsWith(".tgz"));
    packing ??= outputOf(["npm", "pack", "--pack-destination", folder]).then(() => join(folder, packed()));
    return packing;
  }

  async function installed(source, flags) {
    const cwd = mkdtempSync(join(folder, "user-"));
    for (const [name, text] of Object.entries(FILES)) writeFileSync(join(cwd, name), text);
    await outputOf(["npm", "install", ...flags, await source()], cwd);
    return cwd;
  }

  async function expectScriptToRun(command, cwd) {
    const args = ["run", "--allow-write=.", "--plugin", "plugin.ts", "script.ts"];
    expect(await outputOf([command, ...args], cwd)).toBe("[ 1, 6 ] 8\n");
    expect(await outputOf([command, "run", "--plugin", "plugin.ts", "script.lua"], cwd)).toBe("8\n");
  }

  /** The error after the operator shows that the server knows its type, and has no other to report. */
  async function expectEditorsToWork(command, cwd) {
    const text = "const A = Matrix.identity(2);\n(A * A.row(0)).det()";
    const error = "Property 'det' does not exist on type 'Vector'.";
    writeFileSync(join(cwd, "fit.ts"), text);
    await outputOf([command, "init"], cwd);
    const server = tsserver(cwd);
    const errors = await server.ask("semanticDiagnosticsSync", await server.open("fit.ts", text)).finally(server.end);
    expect(errors).toMatchObject([{ text: error }]);
    expect(await publishedErrors(cwd, "fit.ts", text)).toMatchObject([{ message: error }]);
  }

  test("npm start evaluates piped input", async () => {
    expect(await outputOf(["npm", "start", "--silent"], ".", `${SOLVE}\n`)).toBe("[ 1, 6 ]\n");
  });

  // From a git URL, npm clones the last commit, and that has to install its tools and build itself.
  test.each([
    ["npm pack", tarball],
    ["a git URL", () => `git+${pathToFileURL(".")}`],
  ])("a global install from %s runs a script", async (_, source) => {
    const prefix = mkdtempSync(join(folder, "global-"));
    const cwd = await installed(source, ["--global", "--prefix", prefix]);
    await expectScriptToRun(join(prefix, "bin/gluepad"), cwd);
    if (source === tarball) await expectEditorsToWork(join(prefix, "bin/gluepad"), cwd);
  });

  test("a local install runs a script, and can be imported", async () => {
    const cwd = await installed(tarball, []);
    await expectScriptToRun(join(cwd, "node_modules/.bin/gluepad"), cwd);
    expect(await outputOf([process.execPath, "host.mjs"], cwd)).toBe("true\n");
    await expectEditorsToWork(join(cwd, "node_modules/.bin/gluepad"), cwd);
  });
});
