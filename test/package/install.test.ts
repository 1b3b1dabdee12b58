// These use the last commit, not the working tree, and take their packages from npm's cache where they can.
import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { finished, folderWith } from "../support/cli.ts";

const PATIENCE_MS = 600_000;
const SOLVE = "(mat([[4, 1], [2, 3]]).solve(vec(1, 2)) * 10).toArray().map(Math.round)";
const FILES = {
  "package.json": "{}",
  // The plugin needs the generator, the picture the SIMD kernels, and the plot its font.
  "script.ts": `console.log(${SOLVE}, twice(4)); writeImage("a.png", Channel.from([[0, 1]]).gaussianBlur(1)); plot([1, 2]).save("b.png")`,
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

async function succeeding(command, cwd, input) {
  const { stdout, stderr, status } = await finished(command, { cwd, env, input });
  expect(status, stderr).toBe(0);
  return stdout;
}

describe.skipIf(!existsSync(".git") || process.platform === "win32")(
  "outside the checkout",
  { timeout: PATIENCE_MS },
  () => {
    let folder: string;
    let clone: string;

    beforeAll(() => {
      folder = mkdtempSync(join(tmpdir(), "gluepad-"));
      clone = join(folder, "clone");
      execFileSync("git", ["clone", "--quiet", ".", clone], { stdio: "pipe" });
    });
    afterAll(() => rmSync(folder, { recursive: true, force: true }));

    test("npm start in a fresh clone evaluates piped input", async () => {
      expect(await succeeding(["npm", "start", "--silent"], clone, `${SOLVE}\n`)).toBe("[ 1, 6 ]\n");
    });

    const sources = {
      "npm pack": async () => {
        const tarball = () => readdirSync(clone).find((name) => name.endsWith(".tgz"));
        if (!tarball()) await succeeding(["npm", "pack"], clone);
        return join(clone, tarball());
      },
      "a git URL": () => `git+${pathToFileURL(clone)}`,
    };

    describe.each(Object.keys(sources))("from %s", (source) => {
      const runsScript = async (command, cwd) => {
        const args = ["run", "--allow-write=.", "--plugin", "plugin.ts", "script.ts"];
        expect(await succeeding([join(cwd, command), ...args], cwd)).toBe("[ 1, 6 ] 8\n");
      };

      test("a global install runs a script", async () => {
        const cwd = folderWith(FILES);
        await succeeding(["npm", "install", "--global", "--prefix", join(cwd, "global"), await sources[source]()], cwd);
        await runsScript("global/bin/gluepad", cwd);
      });

      test("a local install runs a script, and can be imported", async () => {
        const cwd = folderWith(FILES);
        await succeeding(["npm", "install", await sources[source]()], cwd);
        await runsScript("node_modules/.bin/gluepad", cwd);
        expect(await succeeding([process.execPath, "host.mjs"], cwd)).toBe("true\n");
      });
    });
  },
);
