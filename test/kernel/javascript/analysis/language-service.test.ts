import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import fc from "fast-check";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { Sandbox } from "../../../../kernel/session/sandbox.ts";
import { scratchFolder } from "../../../support/scratch.ts";

/** `|` marks the cursor, which is otherwise at the end. */
const at = (marked) => [marked.replace("|", ""), marked.includes("|") ? marked.indexOf("|") : marked.length];
const textsOf = async (where, marked) => (await where.complete(...at(marked))).items.map(({ text }) => text);

let sandbox: Sandbox;
beforeAll(async () => {
  sandbox = await Sandbox.create();
  await sandbox.execute(`
    const A = mat([[4, 1], [2, 3]]), B = A * A, c = Channel.from([[1]]), parts = { x: A * vec(1, 2), all: [A] };
    /** Twice as much. */
    function twice(m: Matrix, shift = 0) { return 2 * m + shift }
    class Pose { turn = A * 2 }
    const pose = new Pose(), parsed = JSON.parse('{ "hidden": 1 }'), untyped: any = c;
    const frames = [], pair = [A, vec(1, 2)], ring = { A };
    frames.push({ c }), (ring.next = ring);
    let reads = 0;
    const sly = { get trap() { reads++; return {} } };
    const proxy = new Proxy({}, { ownKeys: () => (reads++, []), get: () => reads++, getPrototypeOf: () => (reads++, null) });`);
});
afterAll(() => sandbox.dispose());

describe("completion", () => {
  test("of plain names needs no compiler, and has kinds and signatures", async () => {
    expect(await sandbox.complete("1 + A.transp", 12)).toEqual({
      start: 6,
      end: 12,
      items: [{ text: "transpose", kind: "method", signature: "transpose(): this", summary: expect.any(String) }],
    });
  });

  test.each([
    ["A.svd().U.tr", "transpose"],
    ["(A * B).in", "inv"],
    ["(A * vec(1, 2)).normali", "normalize"],
    ["(1 - c / 2).gauss", "gaussianBlur"],
    ["(-A)[0].do", "dot"],
    ["(+A)[0].do", "dot"],
    ["A[0, 1].toFix", "toFixed"],
    ["(A * B)?.[1 - 1, A[0, 0] - 4].toFix", "toFixed"],
    ["(c[0, 0] * A).de", "det"],
    ["const corner = A[1, 1]\ncorner.toFix", "toFixed"],
    ["A[(0, 1)].do", "dot"],
    ["(A > 0).cou", "count"],
    ["(~(0 < A) & (A <= 2)).where(A, 0).de", "det"],
    ["(A[0] > 0).where(1, 0).do", "dot"],
    ["A[A > 0].do", "dot"],
    ["A[A.col(0) > 0].de", "det"],
    ["c[[0], [0]].gauss", "gaussianBlur"],
    ["A[[1, 0], 1].do", "dot"],
    ["A[0][[1, 0]].do", "dot"],
    ["const k = 0\nA[k, k].toFix", "toFixed"],
    ["const k = 0\n;[A][k].de", "det"],
    ["parts.all[2, 1, 0].de", "det"],
    ["A[0, A.ro|]", "rows"],
    ["[A].map(m => m.ch", "cholesky"],
    ["parts.x.do", "dot"],
    ["for (const m of parts.all) m.de", "det"],
    ["twice(A).de", "det"],
    ["pose.turn.de", "det"],
    ["const C = A * B\nC.de", "det"],
    ["const A = vec(1, 2); A.rot", "rotate"],
    ["(await Promise.resolve(A)).de", "det"],
    ["`a ${A.de", "det"],
    ["%time A.inv().de", "det"],
    ["frames[0].c.gauss", "gaussianBlur"],
    ["pair[1].nor", "norm"],
    ["ring.A.inv().de", "det"],
    ["x = A * vec(1, 2)\nx.do", "dot"],
    ["const A = A.in", "inv"],
    ["const A = A.inv().de", "det"],
    ["const A = A.row(0); A.do", "dot"],
    ["A = A.row(0)\nA = A * A\nA.toFix", "toFixed"],
    ["const c = c.gaussianBlur(2, { ", "border"],
    ["const o = { k: 1, get() { return o.k| } }", "k"],
    ["parsed.hid", "hidden"],
    ["untyped.clone().gauss", "gaussianBlur"],
    ["Matrix.ze", "zeros"],
    ["matri", "Matrix"],
    ["displ", "display"],
    ['"😀한";Math.ab', "abs"],
  ])("%j offers %s", async (code, name) => {
    expect(await textsOf(sandbox, code)).toContain(name);
  });

  test.each([
    ["c.gaussianBlur(2, { ", ["border"]],
    ["A.svd({ f| })", ["full"]],
    ['c.gaussianBlur(2, { border: "', ["mirror", "replicate", "wrap", "zero"]],
    ['c.gaussianBlur(2, { border: "w|" })', ["wrap"]],
    ["c.gaussianBlur(2, { border: ", ['"mirror"', '"replicate"', '"wrap"', '"zero"']],
    ["const A = vec(1, 2); A.transp", []],
    ["%ti", ["%time", "%timeit"]],
    ["A[0, 1].do", []],
    ["Matrix.b", []],
    ["// A.tr", []],
    ['"A.tr', []],
    ["1.", []],
    ["argume", []],
    ["__glue", []],
    ["$$", []],
  ])("%j offers exactly %j", async (code, names) => {
    expect(await textsOf(sandbox, code)).toEqual(names);
  });

  test("runs no getter or proxy trap", async () => {
    for (const code of ["sly.trap.", "sly.", "proxy.", "proxy.a.", "(reads++, A)."]) {
      await sandbox.complete(code, code.length);
      await sandbox.inspect(code, code.length - 1);
    }
    expect(await sandbox.evaluate("reads")).toBe(0);
  });

  test("follows a name that is declared again, also after a broken cell", async () => {
    await sandbox.execute("const shifty = { a: A }");
    await sandbox.execute("const shifty = { a: vec(1, 2) }");
    await sandbox.execute("const shifty = { a: (");
    expect(await textsOf(sandbox, "shifty.a.clone().rot")).toEqual(["rotate"]);
  });

  test("gives the signature and the text of a function from an earlier cell", async () => {
    const signature = "twice(m: Matrix, shift?: number): Matrix";
    expect((await sandbox.complete("twi", 3)).items).toEqual([
      { text: "twice", kind: "function", signature, summary: "Twice as much." },
    ]);
  });

  test("knows the last result, and the type arguments of a generic class", async () => {
    await sandbox.execute("A * 2", { count: 2 });
    const code = "_.eig().values.real";
    expect((await sandbox.complete(code, code.length)).items).toMatchObject([{ signature: "real(): Vector" }]);
  });

  test("knows numbered results", async () => {
    await sandbox.execute("A", { count: 3 });
    await sandbox.execute("[vec(1, 2)]", { count: 4 });
    expect(await textsOf(sandbox, "Out[3].de")).toEqual(["det"]);
    expect(await textsOf(sandbox, "(Out[3] * Out[4][0]).do")).toEqual(["dot"]);
    expect(await textsOf(sandbox, "Out[99].de")).toEqual([]);
  });

  test("takes a variable, not the library's function of that name", async () => {
    await sandbox.execute("const histogram = vec(1, 2)");
    expect((await sandbox.complete("histog", 6)).items).toEqual([
      { text: "histogram", kind: "variable", signature: "histogram: Vector2" },
    ]);
    expect(await textsOf(sandbox, "histogram.clone().rot")).toEqual(["rotate"]);
    expect((await sandbox.execute("histogram?")).page["text/plain"]).toMatch(/^histogram: Vector2/);
  });

  test("answers for any text and cursor", async () => {
    const pieces = [
      "A",
      ".",
      "(",
      ")",
      "{",
      "}",
      "[",
      '"',
      "`",
      "${",
      "*",
      "-",
      " ",
      "\n",
      "/",
      "😀",
      "\\",
      "=>",
      "mat",
    ];
    const code = fc.string({ unit: fc.constantFrom(...pieces) });
    const answers = async (text, cursor) => {
      const { start, end } = await sandbox.complete(text, cursor);
      await sandbox.inspect(text, cursor);
      await sandbox.signatureHint(text, cursor);
      return start >= 0 && start <= end && end <= text.length;
    };
    await fc.assert(fc.asyncProperty(code, fc.integer({ min: -1, max: 20 }), answers), { seed: 1, numRuns: 40 });
  });

  test("goes on while a cell runs", async () => {
    const running = sandbox.execute("for (;;);");
    expect(await textsOf(sandbox, "A.inv().de")).toContain("det");
    sandbox.interrupt();
    expect((await running).status).toBe("interrupted");
  });

  test("lists files only where the sandbox may read", async () => {
    const folder = scratchFolder();
    mkdirSync(join(folder, "open/photos"), { recursive: true });
    for (const name of ["open/part.png", "open/.hidden", "secret.png"]) writeFileSync(join(folder, name), "");
    const reader = await Sandbox.create({ allowRead: [join(folder, "open")] });
    onTestFinished(() => reader.dispose());
    const open = `${folder}/open/`;
    expect(await textsOf(reader, `readImage("${open}`)).toEqual([`${open}part.png`, `${open}photos/`]);
    expect(await textsOf(reader, `Vocabulary.load('${open}pa|')`)).toEqual([`${open}part.png`]);
    expect(await textsOf(reader, `readImage("${open}../`)).toEqual([]);
  });
});

describe("imported names", () => {
  const folder = mkdtempSync(join(tmpdir(), "gluepad-"));
  const write = (name, text) => writeFileSync(join(folder, name), text);
  let reader: Sandbox;
  beforeAll(async () => {
    mkdirSync(join(folder, "open/inner"), { recursive: true });
    write(
      "open/tools.ts",
      `export * from "./inner";
      export { secret } from "../closed.ts";
      /** Three times as much. */
      export function thrice(m: Matrix) { return 3 * m }
      export default class Rig { pose = mat([[1]]) }`,
    );
    write("open/inner/index.ts", 'import "../tools.js"; export const arrow = () => -vec(1, 2)');
    write("open/plain.js", "/** @param {Vector} v */ export const same = (v) => v");
    write("open/data.json", '{ "sizes": [1, 2] }');
    write("closed.ts", "export const secret = () => ({ password: 1 })");
    symlinkSync(join(folder, "closed.ts"), join(folder, "open/link.ts"));
    reader = await Sandbox.create({ allowRead: [join(folder, "open")], ask: async () => "yes" });
    const { status } = await reader.execute(`
      import Rig, { thrice, arrow as makeArrow, secret } from "${folder}/open/tools.ts";
      import * as tools from "${folder}/open/tools";
      import data from "${folder}/open/data.json";
      const { same } = await import("${folder}/open/plain.js"), rig = new Rig();`);
    expect(status).toBe("ok");
  });
  afterAll(async () => {
    await reader.dispose();
    rmSync(folder, { recursive: true });
  });

  test.each([
    ["thrice(x).de", "det"],
    ["makeArrow().rot", "rotate"],
    ["tools.arrow().rot", "rotate"],
    ["rig.pose.inv().de", "det"],
    ["same(x).do", "dot"],
    ["data.sizes.at(0).toFix", "toFixed"],
    ['import { arrow } from "@/open/inner"; arrow().rot', "rotate"],
    ['import { thr| } from "@/open/tools.ts"', "thrice"],
  ])("%j offers %s", async (code, name) => {
    expect(await textsOf(reader, code.replace("@", folder))).toContain(name);
  });

  test("have signatures and text", async () => {
    const signature = "thrice(m: Matrix): Matrix";
    expect((await reader.complete("thri", 4)).items).toEqual([
      { text: "thrice", kind: "function", signature, summary: "Three times as much." },
    ]);
    expect((await reader.signatureHint("thrice(", 7)).signature).toBe(signature);
    expect((await reader.execute("thrice?")).page["text/plain"]).toBe(`${signature}\n\nThree times as much.`);
  });

  test.each([
    "secret().pass",
    'import { secret } from "@/closed.ts"; secret().pass',
    'import { secret } from "@/open/link.ts"; secret().pass',
  ])("tell nothing of a file outside the grants: %j", async (code) => {
    expect(await textsOf(reader, code.replace("@", folder))).toEqual([]);
  });

  test("follow an edit of the file, and a file that comes later", async () => {
    const code = `import { make } from "${folder}/open/late.ts"; make().`;
    expect(await textsOf(reader, code)).toEqual([]);
    write("open/late.ts", "export const make = () => ({ first: 1 })");
    expect(await textsOf(reader, code)).toEqual(["first"]);
    write("open/late.ts", "export const make = () => ({ other: 1 })");
    expect(await textsOf(reader, code)).toEqual(["other"]);
  });
});

describe("help", () => {
  test.each([
    ["A.sol|ve(x)", /^Matrix\.solve\(.*Example:/s],
    ["(A * B).solve(", /^Matrix\.solve\(/],
    ["A.solve([1, ", /^Matrix\.solve\(/],
    ["A.inv()", /^Matrix\.inv\(/],
    ["c.gaussianBlur(2, { bor", /gaussianBlur\(sigma: number/],
    ['c.gaussianBlur(2, { bor|der: "wrap" })', /^border\?: Border/],
    ["twice(", /^twice\(m: Matrix, shift\?: number\): Matrix\n\nTwice as much\./],
    ["Math.hypot", /square root of the sum of squares/],
  ])("at %j", async (code, text) => {
    expect((await sandbox.inspect(...at(code)))["text/plain"]).toMatch(text);
  });

  test.each([
    ["readImage?", /^readImage\(.*Example:/s],
    ["A.svd?", /^Matrix\.svd\(/],
    ["svd?", /^Matrix\.svd\(/],
    ["B?", /^B: Matrix\n\nclass Matrix/],
    ["display?", /^display\(/],
  ])("%s fills the pager", async (code, text) => {
    const { page } = await sandbox.execute(code);
    expect(page["text/plain"]).toMatch(text);
    expect(page["text/markdown"]).toContain("```typescript");
  });

  test.each([
    ["A.get(twice(A), ", "col: number"],
    ["vec(1, 2, 3, 4, ", "...values: number[]"],
    ["twice(A * B, ", "shift?: number"],
  ])("marks the parameter in %j", async (code, parameter) => {
    const { signature, active } = await sandbox.signatureHint(...at(code));
    expect(signature.slice(...active)).toBe(parameter);
  });
});

test("a reset forgets the names", async () => {
  await sandbox.reset();
  expect(await textsOf(sandbox, "twic")).toEqual([]);
});
