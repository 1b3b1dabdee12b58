import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { transformSync } from "esbuild";
import { expect, onTestFinished, test } from "vitest";
import { describe as builtins } from "../../kernel/generated/builtins.ts";
import { describe as library } from "../../kernel/generated/library.ts";
import { finished } from "../support/cli.ts";
import { session } from "../support/sandbox.ts";
import { scratchFolder } from "../support/scratch.ts";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const PAGES = [
  "README.md",
  ...readdirSync(join(ROOT, "docs"), { recursive: true }).map((name) => `docs/${name}`),
].filter((name) => name.endsWith(".md"));
/** The reference repeats the doc comments, and the page on bindings needs its plugins: manual.test.ts runs that. */
const RUN_ELSEWHERE = /^docs\/(reference|bindings)/;

const textOf = (page) => readFileSync(join(ROOT, page), "utf8");
const blocksOf = (page, tag) =>
  [...textOf(page).matchAll(new RegExp(`^\`\`\`${tag}\n(.*?)^\`\`\``, "gms"))].map(([, code]) => code);
const pagesWith = (tag) => PAGES.filter((page) => !RUN_ELSEWHERE.test(page) && blocksOf(page, tag).length > 0);

/** A notebook-like session in an empty folder. */
function scratchSession() {
  const [folder, before] = [scratchFolder(), process.cwd()];
  process.chdir(folder);
  onTestFinished(() => process.chdir(before));
  return session({ allowRead: [folder], allowWrite: [folder], display: { kind: "notebook" } });
}

test.each(pagesWith("ts"))("the scripts of %s run without a warning", async (page) => {
  const { execute, printed } = await scratchSession();
  for (const code of blocksOf(page, "ts")) expect((await execute(code)).error, code).toBeUndefined();
  expect(printed.stderr).not.toMatch(/Uncaught|^Warning: .*\n {4}at /m);
});

test.each(pagesWith("ts host"))("the programs of %s print what their comments say", async (page) => {
  for (const source of blocksOf(page, "ts host")) {
    const { code } = transformSync(source, { loader: "ts" });
    const { stdout, stderr, status } = await finished([process.execPath, "--input-type=module", "-e", code], {
      cwd: ROOT,
    });
    expect([status, stderr]).toEqual([0, ""]);
    for (const [, line] of source.matchAll(/\/\/ prints (.*)/g)) expect(stdout).toContain(line);
  }
});

test("every example in a doc comment runs without a warning", async () => {
  const examples = new Set();
  for (const describe of [library, builtins]) {
    JSON.stringify(describe(), (key, value) => {
      if (key === "doc") for (const [, code] of value.matchAll(/@example\s(.*?)(?=\n@|$)/gs)) examples.add(code);
      return value;
    });
  }
  expect(examples.size).toBeGreaterThan(200);
  const { execute, printed } = await scratchSession();
  for (const code of examples) {
    printed.stderr = "";
    expect.soft((await execute(`await (async () => {${code}\n})()`)).error, code).toBeUndefined();
    expect.soft(printed.stderr, code).not.toContain("Warning");
  }
});

test.each(PAGES)("the links of %s lead somewhere", (page) => {
  const prose = textOf(page)
    .replace(/```.*?```/gs, "")
    .replace(/`.*?`/g, "");
  const targets = [...prose.matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(([, path]) => path);
  expect(targets.filter((path) => !existsSync(join(ROOT, dirname(page), path)))).toEqual([]);
});

test("every entry in the tables for NumPy and OpenCV runs", async () => {
  const page = "docs/numpy-opencv.md";
  const entries = [...textOf(page).matchAll(/\|([^|]*)\|$/gm)].flatMap(
    ([, cell]) => cell.match(/(?<=(?:^ |, )`)[^`]+/g) ?? [],
  );
  expect(entries.length).toBeGreaterThan(90);
  const { execute, printed } = await scratchSession();
  for (const code of [...blocksOf(page, "ts"), ...entries])
    expect.soft((await execute(code)).error, code).toBeUndefined();
  expect(printed.stderr).not.toContain("Warning");
});
