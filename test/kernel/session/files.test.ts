import { chmodSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { session } from "../../support/sandbox.ts";
import { scratchFolder } from "../../support/scratch.ts";

/** A folder of files, and `at`, which gives the path of one as a string literal. */
function tree(files) {
  const root = scratchFolder();
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), content);
  }
  return { root, at: (name) => JSON.stringify(`${root}/${name}`) };
}

describe("the file gate", () => {
  const FILES = { "open/a.txt": "a", "open-not/b.txt": "b", "secret.txt": "s" };

  test("grants nothing by default, and a refusal names the option", async () => {
    const { root, at } = tree(FILES);
    const { evaluate } = await session();
    for (const reader of ["readText", "readBytes", "readMatrix", "readImage", "Vocabulary.load"]) {
      await expect(evaluate(`${reader}(${at("open/a.txt")})`)).rejects.toMatchObject({
        name: "PermissionError",
        message: expect.stringContaining(`The option allowRead: ["${root}/open/a.txt"] would allow it`),
      });
    }
    await expect(evaluate(`writeMatrix(${at("m.csv")}, [[1]])`)).rejects.toThrow("The option allowWrite");
  });

  test("lets nothing out by .., a symbolic link or a name with the same prefix", async () => {
    const { root, at } = tree(FILES);
    symlinkSync(join(root, "secret.txt"), join(root, "open/file-link"));
    symlinkSync(root, join(root, "open/folder-link"));
    symlinkSync(join(root, "new.txt"), join(root, "open/dangling"));
    const { evaluate } = await session({ allowRead: [join(root, "open")], allowWrite: [join(root, "open")] });
    expect(await evaluate(`readText(${at("open/folder-link/open/a.txt")})`)).toBe("a");
    for (const path of [
      "open/../secret.txt",
      "open/file-link",
      "open/folder-link/secret.txt",
      "open/folder-link/no/such",
      "open-not/b.txt",
    ]) {
      await expect(evaluate(`readText(${at(path)})`), path).rejects.toMatchObject({ name: "PermissionError" });
      await expect(evaluate(`writeText(${at(path)}, "x")`), path).rejects.toMatchObject({ name: "PermissionError" });
    }
    await evaluate(`writeText(${at("open/dangling")}, "x")`);
    expect(readdirSync(root).sort()).toEqual(["open", "open-not", "secret.txt"]);
    expect(readFileSync(join(root, "secret.txt"), "utf8")).toBe("s");
  });

  test("keeps reading and writing apart, and can grant one file", async () => {
    const { root, at } = tree(FILES);
    const { evaluate } = await session({ allowRead: [join(root, "open")], allowWrite: [join(root, "out.bin")] });
    await evaluate(`writeBytes(${at("out.bin")}, readBytes(${at("open/a.txt")}))`);
    expect(readFileSync(join(root, "out.bin"), "utf8")).toBe("a");
    await expect(evaluate(`writeText(${at("open/a.txt")}, "")`)).rejects.toThrow("may not write");
    await expect(evaluate(`readText(${at("out.bin")})`)).rejects.toThrow("may not read");
  });

  test("asks once, remembers a yes, and does not let a script ask again after a no", async () => {
    const { root, at } = tree(FILES);
    const asked = [];
    const ask = async (question) => (asked.push(question) === 1 ? "y" : "no");
    const { evaluate } = await session({ ask });
    expect(await evaluate(`readText(${at("open/../secret.txt")}) + readText(${at("secret.txt")})`)).toBe("ss");
    await evaluate(`for (let i = 0; i < 5; i++) try { writeText(${at("secret.txt")}, "") } catch {}`);
    const path = join(root, "secret.txt");
    expect(asked).toEqual(["read", "write"].map((access) => ({ kind: "permission", access, path })));
  });

  test("an answer of f holds for the folder, and for that access only", async () => {
    const { root, at } = tree({ "open/a.txt": "a", "open/deep/b.txt": "b", "secret.txt": "s" });
    const asked = [];
    const { evaluate } = await session({ ask: async ({ path }) => (asked.push(path) === 1 ? "f" : "no") });
    expect(await evaluate(`readText(${at("open/a.txt")}) + readText(${at("open/deep/b.txt")})`)).toBe("ab");
    await expect(evaluate(`readText(${at("secret.txt")})`)).rejects.toThrow("may not read");
    await expect(evaluate(`writeText(${at("open/a.txt")}, "")`)).rejects.toThrow("may not write");
    expect(asked).toEqual(["open/a.txt", "secret.txt", "open/a.txt"].map((name) => join(root, name)));
  });

  test("the same answer about a folder does not reach the one above it", async () => {
    const { root, at } = tree({ "open/a.txt": "a", "secret.txt": "s" });
    const answers = ["f", "no"];
    const { shown } = await session({ ask: async () => answers.shift() });
    await shown(`%ls ${join(root, "open")}`);
    expect(await shown(`readText(${at("open/a.txt")})`)).toBe("'a'");
    expect(await shown(`readText(${at("secret.txt")})`)).toContain("may not read");
  });

  test("nobody is asked for a save that cannot succeed", async () => {
    const { root, at } = tree({ "open/locked.txt": "a", "secret.txt": "s" });
    for (const name of ["open/locked.txt", "secret.txt"]) chmodSync(join(root, name), 0o444);
    const asked = [];
    const { shown } = await session({ allowRead: [join(root, "open")], ask: async (one) => `${asked.push(one)}` });
    for (const [code, cause] of [
      [`writeText(${at("open/none/a.txt")}, "")`, /its folder does not exist$/],
      [`writeText(${at("open")}, "")`, "it is not a regular file"],
      [`writeText(${at("open/locked.txt")}, "")`, "it is read-only"],
      [`writeText(${at("secret.txt")}, "")`, "its folder does not exist, or it cannot be written there"],
      [`writeImage(${at("a.xyz")}, Channel.from([[1]]))`, "xyz"],
      [`writeImage(${at("a.jpg")}, Channel.from([[1]]), { quality: -1 })`, "quality"],
      [`writeMatrix(${at("a.csv")}, mat([[1]]), { delimiter: "" })`, "delimiter"],
      [`writeArrays(${at("a.npz")}, { a: [1], b: [[1], []] })`, "ShapeError"],
      [`writeTable(${at("a.xlsx")}, new Table({ a: [1] }))`, "xlsx"],
      [`plot([1, 2]).save(${at("a.xyz")})`, "xyz"],
    ]) {
      expect.soft((await shown(code)).split("\n")[0]).toMatch(cause);
      expect.soft(asked.splice(0), code).toEqual([]);
    }
  });

  test("an interrupted write leaves the old file, and no other", async () => {
    const { root, at } = tree({ "m.csv": "old" });
    const { interrupted, evaluate } = await session({ allowWrite: [root] });
    await evaluate("const M = Matrix.random(2000, 2000)");
    expect((await interrupted(`writeMatrix(${at("m.csv")}, M)`)).status).toBe("interrupted");
    expect([readdirSync(root), readFileSync(join(root, "m.csv"), "utf8")]).toEqual([["m.csv"], "old"]);
  });

  test("%load goes through it", async () => {
    const { root } = tree({ "a.ts": "const loaded: number = 4" });
    expect(await (await session()).shown(`%load ${root}/a.ts`)).toContain("PermissionError");
    const { shown } = await session({ allowRead: [root] });
    expect(await shown(`%cd ${root}`)).toContain("only in the REPL and in notebooks");
    await shown(`%load ${root}/a.ts`);
    expect(await shown("loaded")).toBe("4");
  });
});

describe("imports", () => {
  const PROJECT = {
    "app/main.ts": `#!/usr/bin/env -S gluepad run
      import double, { Point, count, bump } from "./lib/tools";
      import * as plain from "./plain.js";
      import data from "./data.json" with { type: "json" };
      const p: Point = { x: 1 };
      bump();
      console.log(double(vec(p.x, 2)), count, plain.less, data.k, (await import("./lib/more.js")).late);`,
    "app/lib/tools.ts": `import { Point } from "./types.ts"; export { Point };
      export let count = 0; export const bump = (): void => { count += 1 };
      export default (v: Vector) => v * 2;
      export function fail() { return (null as any).x }`,
    "app/lib/types.ts": "export interface Point { x: number }",
    "app/lib/more.ts": "export const late = await 5",
    "app/lib/throws.ts": "throw new Error('at the top')",
    "app/lib/broken.ts": "\ufefflet a = 1\r\nlet b = )",
    "app/plain.js": "const a = 1, b = 2; export const less = a < b > (0)",
    "app/data.json": '\ufeff{"k": [1]}',
    "app/notes.txt": "1",
    "outside.ts": "export default 1",
  };

  test("a script imports .ts, .js and .json from its own folder, and no further", async () => {
    const { root, at } = tree(PROJECT);
    symlinkSync(join(root, "outside.ts"), join(root, "app/link.ts"));
    const { sandbox, printed, evaluate } = await session();
    expect(await sandbox.run([{ path: join(root, "app/main.ts") }])).toEqual({ status: "ok" });
    expect(printed).toEqual({ stdout: "Vector2 [2, 4] 1 true [ 1 ] 5\n", stderr: "" });
    for (const path of ["outside.ts", "app/link.ts", "missing.ts", "app/notes.txt"]) {
      await expect(evaluate(`import ${at(path)}`), path).rejects.toThrow("The option allowRead");
    }
    await expect(evaluate(`readText(${at("app/data.json")})`)).rejects.toThrow("The option allowRead");
  });

  test("errors in a file show its own lines, once", async () => {
    const { root, at } = tree(PROJECT);
    const { shown, printed } = await session({ allowRead: [root] });
    expect(await shown(`import { fail } from ${at("app/lib/tools.ts")}; fail()`)).toContain(
      `at fail (${root}/app/lib/tools.ts:4:53)`,
    );
    expect(await shown(`import ${at("app/lib/broken.ts")}`)).toContain("> 2 | let b = )\n    |         ^");
    expect(await shown(`await import(${at("app/lib/throws.ts")}).catch((error) => error.message)`)).toBe(
      "'at the top'",
    );
    expect(await shown(`import { typo } from ${at("app/lib/tools.ts")}`)).toContain('has no export named "typo"');
    expect(await shown(`import ${at("app/nothing.ts")}`)).toContain("there is no such");
    expect(printed.stderr).toBe("");
  });

  test("a cell that imports again gets the same module, until a file is edited", async () => {
    const { root, at } = tree({
      "a.ts": 'export * from "./b.ts"; console.log("loaded")',
      "b.ts": "export const n = 1",
    });
    const { shown, printed } = await session({ allowRead: [root] });
    const cell = `import { n } from ${at("a.ts")}; n`;
    expect([await shown(cell), await shown(cell), printed.stdout]).toEqual(["1", "1", "loaded\n"]);
    writeFileSync(join(root, "b.ts"), "export const n = 22");
    expect(await shown(cell)).toBe("22");
  });
});
