import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith, gluepad } from "../../support/cli.ts";

test("init keeps the user's files, says what they lack, and renews its own", async () => {
  const own = {
    "tsconfig.json": '\ufeff{ // mine\r\n"compilerOptions": { "strict": true, }, }',
    ".vscode/settings.json": '{ "editor.tabSize": 8 }',
    "node_modules/typescript/package.json": "{}",
    "gluepad.d.ts": "declare const mine: 1",
  };
  const cwd = folderWith();
  for (const folder of [".vscode", "node_modules/typescript"]) mkdirSync(join(cwd, folder), { recursive: true });
  for (const [name, text] of Object.entries(own)) writeFileSync(join(cwd, name), text);
  const { stdout, status } = await gluepad(["init"], { cwd });
  expect(status).toBe(0);
  expect(stdout).toMatch(/Kept gluepad.d.ts.*\nKept tsconfig.json.*"plugins".*\nLinked.*\nKept .*"typescript.tsdk"/);
  for (const [name, text] of Object.entries(own)) expect(readFileSync(join(cwd, name), "utf8")).toBe(text);

  writeFileSync(join(cwd, "gluepad.d.ts"), "// The globals of Gluepad scripts, as printed by `gluepad types`.\r\n");
  expect((await gluepad(["init", cwd])).status).toBe(0);
  expect(readFileSync(join(cwd, "gluepad.d.ts"), "utf8")).toBe(readFileSync("test/fixtures/gluepad.d.ts", "utf8"));
});

test("check refuses a file that is no script", async () => {
  const { stderr, status } = await gluepad(["check", "a.ipynb"], { cwd: folderWith({ "a.ipynb": "{}" }) });
  expect(stderr).toContain('Cannot check "a.ipynb": it is not a TypeScript or JavaScript file');
  expect(status).toBe(2);
});
