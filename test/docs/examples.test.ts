import { existsSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { transformSync } from "esbuild";
import { expect, onTestFinished, test } from "vitest";
import { commandIn } from "../../kernel/api/commands.ts";
import { describe as builtins } from "../../kernel/generated/builtins.ts";
import { describe as library } from "../../kernel/generated/library.ts";
import { finished, folderWith, gluepad } from "../support/cli.ts";
import { session } from "../support/sandbox.ts";
import { scratchFolder } from "../support/scratch.ts";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const PAGES = [
  "README.md",
  ...readdirSync(join(ROOT, "docs"), { recursive: true }).map((name) => `docs/${name}`),
].filter((name) => name.endsWith(".md"));
/** The reference repeats the doc comments, and the page on bindings needs its plugins: manual.test.ts runs that. */
const RUN_ELSEWHERE = /^docs\/(reference|bindings)/;
const TABLES = "docs/numpy-opencv.md";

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

function docExamples() {
  const examples = new Set();
  for (const describe of [library, builtins]) {
    JSON.stringify(describe(), (key, value) => {
      if (key === "doc") for (const [, code] of value.matchAll(/@example\s(.*?)(?=\n@|$)/gs)) examples.add(code);
      return value;
    });
  }
  return [...examples];
}

function tableEntries() {
  return [...textOf(TABLES).matchAll(/\|([^|]*)\|$/gm)].flatMap(
    ([, cell]) => cell.match(/(?<=(?:^ |, )`)[^`]+/g) ?? [],
  );
}

test("every example in a doc comment runs without a warning", async () => {
  const examples = docExamples();
  expect(examples.length).toBeGreaterThan(200);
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
  const entries = tableEntries();
  expect(entries.length).toBeGreaterThan(90);
  const { execute, printed } = await scratchSession();
  for (const code of [...blocksOf(TABLES, "ts"), ...entries])
    expect.soft((await execute(code)).error, code).toBeUndefined();
  expect(printed.stderr).not.toContain("Warning");
});

/** Each cell opens a block, in which it may declare a name again. Imports go first. */
function scriptOf(cells) {
  const IMPORT = /^import .*$/gm;
  const code = cells.map((cell) => {
    const command = commandIn(cell);
    return command ? cell.slice(command.offset ?? Infinity) : cell;
  });
  const imports = new Set(code.flatMap((cell) => cell.match(IMPORT) ?? []));
  return `${[...imports].join("\n")}\n${code.map((cell) => `;{\n${cell.replace(IMPORT, "")}\n`).join("")}${"}".repeat(cells.length)}`;
}

test("every example in the manual, the doc comments and the notebooks passes gluepad check", async () => {
  const notebooks = readdirSync(join(ROOT, "notebooks"))
    .filter((name) => name.endsWith(".ipynb"))
    .map((name) => ({ name, ...JSON.parse(textOf(`notebooks/${name}`)) }))
    .filter(({ metadata }) => metadata.kernelspec.language === "typescript");
  const apart = (examples) => examples.map((code) => `;{\n${code}\n}\n`).join("");
  const scripts = Object.fromEntries([
    ...pagesWith("ts").map((page) => [`${basename(page)}.ts`, scriptOf(blocksOf(page, "ts"))]),
    ["tables.ts", scriptOf([...blocksOf(TABLES, "ts"), apart(tableEntries())])],
    ["doc-comments.ts", apart(docExamples())],
    ...notebooks.map(({ name, cells }) => [
      `${name}.ts`,
      scriptOf(cells.filter((cell) => cell.cell_type === "code").map(({ source }) => source.join(""))),
    ]),
  ]);
  // An example may import a module that an earlier one has written, or a package.
  const written = [
    ...Object.values(scripts)
      .join()
      .matchAll(/writeText\("([\w-]+\.ts)", (".*")\)/g),
  ];
  const cwd = folderWith({
    ...scripts,
    ...Object.fromEntries(written.map(([, name, text]) => [name, JSON.parse(text)])),
  });
  symlinkSync(join(ROOT, "node_modules"), join(cwd, "node_modules"), "junction");
  const plugins = notebooks.flatMap(({ metadata }) => metadata.gluepad?.plugin ?? []);
  const flags = plugins.map((name) => `--plugin=${join(ROOT, "notebooks", name)}`);
  expect(notebooks.length).toBeGreaterThan(10);
  const { stdout, stderr, status } = await gluepad(["check", ...flags, ...Object.keys(scripts)], { cwd });
  expect(stdout + stderr).toBe("");
  expect(status).toBe(0);
});
