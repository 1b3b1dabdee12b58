// Follows docs/bindings.md and docs/editors.md as a reader would.
import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join, resolve } from "node:path";
import { transformSync } from "esbuild";
import { expect, test } from "vitest";
import { finished, folderWith, gluepad } from "../../support/cli.ts";

const TSC = [process.execPath, resolve("node_modules/typescript/bin/tsc")];

function blocksOf(page, label) {
  const blocks = readFileSync(`docs/${page}`, "utf8").matchAll(new RegExp(`^\`\`\`${label}\\n(.*?)^\`\`\``, "gms"));
  return [...blocks].map(([, text]) => text);
}

const plugins = Object.fromEntries(
  blocksOf("bindings.md", "ts plugin").map((text) => [/^\/\/ (\S+)/.exec(text)[1], text]),
);

test("the commands on plugins print what the manual shows", async () => {
  const cwd = folderWith(plugins);
  const sessions = blocksOf("bindings.md", "console").flatMap((text) => text.split(/^\$ gluepad /m).slice(1));
  expect(sessions.length).toBeGreaterThan(3);
  for (const session of sessions) {
    const [command, ...output] = session.split("\n");
    const args = command.match(/'[^']*'|\S+/g).map((word) => word.replaceAll("'", ""));
    expect(await gluepad(args, { cwd }), command).toEqual({ stdout: output.join("\n"), stderr: "", status: 0 });
  }
}, 180_000);

test("the plugins and the program compile against the package's types, and the program runs", async () => {
  const cwd = folderWith({
    ...plugins,
    "package.json": '{ "type": "module" }',
    "main.ts": `import "gluepad";\n${blocksOf("bindings.md", "ts host")[0]}`,
  });
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(resolve("."), join(cwd, "node_modules/gluepad"), "junction");
  const flags = [
    "--strict",
    "--noEmit",
    "--module",
    "nodenext",
    "--lib",
    "es2023",
    "--types",
    "node",
    "--typeRoots",
    resolve("node_modules/@types"),
  ];
  expect((await finished([...TSC, ...flags, "main.ts", ...Object.keys(plugins)], { cwd })).stdout).toBe("");
  const { code } = transformSync(blocksOf("bindings.md", "ts host")[0], { loader: "ts" });
  const { stdout } = await finished([process.execPath, "--input-type=module", "-e", code], { cwd });
  expect(stdout).toBe("page=2\n");
});

test("tsc checks scripts with the editor's settings, and treats operators as the manual says", async () => {
  const start = "const A = mat([[1]]), B = A, x = vec(1);\n";
  const cwd = folderWith({
    "tsconfig.json": blocksOf("editors.md", "json")[0],
    "plugin.mjs": "/** @param {number} n */ export const triple = (n) => 3 * n",
    "manual.ts": blocksOf("editors.md", "ts")[0],
    "util.ts": "export const n = await Promise.resolve(triple(1))",
    "methods.ts": `import { n } from "./util.ts"; ${start} A.add(B).subFrom(1).div(n).neg().mul(x)[0] + A[0][0]; (-A).toFixed()`,
    "operators.ts": `${start}A + B;\nA * 2;\n2 * A;\ntriple("1");`,
  });
  expect(await gluepad(["types", "--plugin", "plugin.mjs", "--out", "gluepad.d.ts"], { cwd })).toMatchObject({
    stdout: "",
    status: 0,
  });
  const { stdout } = await finished([...TSC, "--skipLibCheck"], { cwd });
  expect(stdout.match(/^\S+(?=,)|TS\d+/gm).join(" ")).toBe(
    "operators.ts(2 TS2365 operators.ts(3 TS2362 operators.ts(4 TS2363 operators.ts(5 TS2345",
  );
}, 180_000);

test("doc fails on a name that it does not have, and suggests one", async () => {
  const stderr = 'There is no help on "Matrix.slove". Did you mean Matrix.solve?\n';
  expect(await gluepad(["doc", "Matrix.slove"])).toEqual({ stdout: "", stderr, status: 1 });
});
