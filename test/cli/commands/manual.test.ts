// Follows docs/bindings.md as a reader would.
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

function withInstalled(cwd) {
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(resolve("."), join(cwd, "node_modules/gluepad"), "junction");
  symlinkSync(resolve("node_modules/gl-matrix"), join(cwd, "node_modules/gl-matrix"), "junction");
  return cwd;
}

test("the commands on plugins print what the manual shows", async () => {
  const cwd = withInstalled(folderWith(plugins));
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
  withInstalled(cwd);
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

test("doc fails on a name that it does not have, and suggests one", async () => {
  const stderr = 'There is no help on "Matrix.slove". Did you mean Matrix.solve?\n';
  expect(await gluepad(["doc", "Matrix.slove"])).toEqual({ stdout: "", stderr, status: 1 });
});
