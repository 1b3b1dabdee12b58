// Against a stock tsserver, in a folder that `gluepad init` has set up. `§` marks the cursor.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import fc from "fast-check";
import { afterAll, beforeAll, expect, test } from "vitest";
import { gluepad } from "../../../support/cli.ts";
import { CLI } from "../../../support/terminal.ts";
import { tsserver } from "../../../support/tsserver.ts";

const FILES = {
  "util.ts": "export const twice = (v: Vector) => v * 2\nexport const gram = (A: Matrix) => A.T * A",
  "money.ts": `export class Money {
    constructor(readonly cents: number) {}
    /** @operator + */ plus(other: Money): Money { return other }
    /** Scales it.\n@operator *\n@operator reflected * */ times(factor: number): Money { return this }
    /** @operator unary - */ owed(): Money { return this }
    /** @operator < */ isLess(other: Money): boolean { return true }
  }`,
};
const START = "const A = mat([[4, 1], [2, 3]]), x = Vector.ones(2), list = [1, 2], i = 0;\n";

let folder: string;
let server: ReturnType<typeof tsserver>;
beforeAll(() => {
  folder = realpathSync(mkdtempSync(join(tmpdir(), "gluepad-")));
  for (const [name, text] of Object.entries(FILES)) writeFileSync(join(folder, name), text);
  execFileSync(CLI[0], [...CLI.slice(1), "init", "--plugin", "money.ts"], { cwd: folder });
  // Only a file on disk belongs to the project.
  for (const name of ["a.ts", "c.js"]) writeFileSync(join(folder, name), "");
  server = tsserver(folder);
});
afterAll(() => {
  server.end();
  rmSync(folder, { recursive: true });
});

const at = async (command, code, more) =>
  server.ask(command, { ...(await server.open("a.ts", START + code)), ...more });
const textAt = (text, { start, end }) => text.split("\n")[start.line - 1].slice(start.offset - 1, end.offset - 1);

async function errorsIn(text, name = "a.ts") {
  const errors = await server.ask("semanticDiagnosticsSync", await server.open(name, text));
  return errors.map((error) => `${textAt(text, error)} ${error.code} ${error.text}`);
}

test("a script that uses operators in every way has no errors", async () => {
  expect(await errorsIn(readFileSync("test/fixtures/editor/right.txt", "utf8"))).toEqual([]);
});

const WRONG = [
  ['A * "x"', `A * "x" 2365 Operator '*' cannot be applied to types 'Matrix' and 'string'.`],
  ['mat(2 * A - "y")', `2 * A - "y" 2365`],
  ["x ** A", "x ** A 2365"],
  ["new Money(1) + 1", "new Money(1) + 1 2365"],
  ['-readImage("")', `-readImage("") 2365`],
  ['"a" * 2', '"a" 2362'],
  ["list.at(0) * 2", "list.at(0) * 2 2365"],
  ["(A * x).det()", "det 2339"],
  ["const n: number = A * x", "n 2322"],
  ["let sum = 0; sum += x", "sum 2322"],
  ["let p = vec(1, 2); p = A * A", "p 2740"],
  ["x += x", "x 2588"],
  ["Math.abs(A * 2)", "A * 2 2345"],
  ["A[nope] += 1", "nope 2304"],
  ["x[0, 1]", "x[0, 1] 2538"],
  ["list[0, 1]", "list[0, 1] 2538"],
  ["x[true]", "x[true] 2538"],
  ['A[0, 0] = "s"', "A[0, 0] 2322"],
  ['x[x > 0] = "s"', "x[x > 0] 2322"],
  ["if (x > 0) {}", "x > 0 2872"],
  ["(v?: Vector) => v[list[i]]", "v 2532"],
  ["(v) => v * 2", "v 7006"],
];

test("real errors show at what was typed, and gluepad check reports the same", async () => {
  const text = START + WRONG.map(([code]) => `{ ${code} }`).join("\n");
  const errors = await errorsIn(text);
  expect(errors.map((error, index) => error.slice(0, WRONG[index]?.[1].length))).toEqual(WRONG.map(([, one]) => one));
  const places = await server.ask("semanticDiagnosticsSync", { file: join(folder, "a.ts") });
  writeFileSync(join(folder, "b.ts"), text);
  const { stdout, status } = await gluepad(["check", "b.ts"], { cwd: folder });
  expect(stdout.match(/^b\.ts.*/gm)).toEqual(
    places.map(
      ({ start, code, text }) => `b.ts:${start.line}:${start.offset} - error TS${code}: ${text.split("\n")[0]}`,
    ),
  );
  expect(stdout).toContain(`> 2 | { A * "x" }\n    |   ^\n`);
  expect(status).toBe(1);
});

test("directives silence an operator's error, and JavaScript needs no types", async () => {
  expect(await errorsIn(`${START}// @ts-expect-error\nA * "x"`)).toEqual([]);
  const errors = await errorsIn("const f = (A, n) => n < 2 ? (A * A).det() : A[0, n]\nvec(1) * 'x'", "c.js");
  expect(errors).toEqual([expect.stringContaining("vec(1) * 'x' 2365")]);
});

test.each([
  ["const §y = -(A * x) + 1", "const y: Vector"],
  ["const §y = x * x", "const y: number"],
  ["const §y = A[1, i]", "const y: number"],
  ["const §y = A[x > 0]", "const y: Matrix"],
  ["const §y = (x > 0) & ~(1 < x)", "const y: Mask<Vector>"],
  ["const §y = 2 * new Money(1)", "const y: Money"],
  ['import { gram } from "./util.ts"; const §y = gram(A) * x', "const y: Vector"],
  ["[A].map((M) => M * x).map((§y) => y)", "(parameter) y: Vector"],
  ["A*§x", "const x: Vector"],
  ["A[i, §i] += 1", "const i: 0"],
  ["2 * A §* x", "(operator) Matrix.mul: Vector"],
  ["let v = x; v §-= 1", "(operator) Vector.sub: Vector"],
])("a hover at %s says %s", async (code, expected) => {
  const info = await at("quickinfo", code);
  expect(info.displayString).toBe(expected);
  expect(info.start.offset).toBe(code.indexOf("§") + 1);
});

test.each([
  ["(A * A).§", "inv"],
  ["const y = 2 * (A * x).no§ + 1", "norm"],
  ["x[x > 0].§\nlet z", "sum"],
  ["A[0, (A * x).§] = 1", "length"],
  ["(A * A).svd({ §", "full"],
  ["A * §", "list"],
  ["function f() { return A * x }\nconst y = -f();\n1; 2; y.§", "norm"],
  ["const all = []; for (const k of list) all.push(k * A);\n1; 2; all[0].§", "inv"],
])("completion at %j offers %s", async (code, name) => {
  const names = (await at("completionInfo", code)).entries.map((entry) => entry.name);
  expect(names).toContain(name);
  expect(names).not.toContain("__gluepad");
});

test.each([
  ["(A * A).solve(§", "solve", 0],
  ["A.solve(x * (2 - §x))", "solve", 0],
  ["2 * Math.atan2(x * x, A[i, §i])", "atan2", 1],
])("signature help at %j is on %s", async (code, name, index) => {
  const { items, argumentIndex } = await at("signatureHelp", code);
  expect([items[0].prefixDisplayParts[0].text, argumentIndex]).toEqual([name, index]);
});

test.each([
  ["(A * A).§inv()", "gluepad.d.ts inv"],
  ["new Money(1) §* 2", "gluepad.d.ts times"],
  ['import { gram } from "./util.ts"; -§gram(A)', "util.ts gram"],
  ["let y = -x * 2, z = -y; y += -§z", "a.ts z"],
])("the definition at %s is %s", async (code, expected) => {
  const [found] = (await at("definitionAndBoundSpan", code)).definitions;
  const text = found.file.endsWith("/a.ts") ? START + code.replace("§", "") : readFileSync(found.file, "utf8");
  expect(`${basename(found.file)} ${textAt(text, found)}`).toBe(expected);
});

test("a rename finds each use of a name once, wherever operators put it", async () => {
  const { formula } = fc.letrec((tie) => ({
    formula: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom("old", "x", "2", "/* 😀 */ old"),
      fc
        .tuple(tie("formula"), fc.constantFrom("+", " * ", " -\n"), tie("formula"))
        .map((parts) => `(${parts.join("")})`),
      tie("formula").map((inner) => `(-${inner})`),
      tie("formula").map((inner) => `old[${inner}]`),
      tie("formula").map((inner) => `(A[${inner},old] += old)`),
    ),
  }));
  const code = `let §old = x;\n${fc.sample(formula, { seed: 18, numRuns: 60 }).join(";\nold *= ")}`;
  const [{ locs }] = (await at("rename", code)).locs;
  const text = START + code.replace("§", "");
  expect(locs.map((place) => textAt(text, place))).toEqual(text.match(/old/g));
  expect(new Set(locs.map(({ start }) => JSON.stringify(start))).size).toBe(locs.length);
});

test("a quick fix and an inlay hint land where they belong", async () => {
  const code = "const y = 2 * A * x; (A * A).tranpose()";
  const { file } = await server.open("a.ts", START + code);
  const [{ start, end, code: error }] = await server.ask("semanticDiagnosticsSync", { file });
  const range = { startLine: 2, endLine: 2, startOffset: start.offset, endOffset: end.offset };
  const [{ changes }] = await server.ask("getCodeFixes", { file, ...range, errorCodes: [error] });
  expect(changes[0].textChanges).toEqual([{ start, end, newText: "transpose" }]);
  const preferences = { includeInlayVariableTypeHints: true, includeInlayParameterNameHints: "all" };
  await server.ask("configure", { preferences });
  const hints = await server.ask("provideInlayHints", { file, start: START.length, length: code.length });
  expect(hints.filter(({ position }) => position.line === 2)).toMatchObject([
    { text: ": Vector", position: { offset: 8 } },
  ]);
});

test("a file that does not parse, or is too deep, gets the stock answers until it is mended", async () => {
  expect(await errorsIn(`${START}A * x\nlet (`)).toContainEqual(expect.stringMatching(/^A 2362/));
  expect(await errorsIn(`${START}A * x\nA.`)).toEqual([]);
  expect(await errorsIn(`${START}list[0]${" + list[0]".repeat(2000)}; nope`)).toEqual([expect.stringMatching(/^nope/)]);
  expect(await errorsIn(`${START}A * x`)).toEqual([]);
});
