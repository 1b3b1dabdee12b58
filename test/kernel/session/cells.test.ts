import { describe, expect, test } from "vitest";
import { session, sharedSession } from "../../support/sandbox.ts";

const shared = sharedSession();

describe("declarations", () => {
  test("may be repeated, and earlier functions see the new value", async () => {
    const { shown } = await session();
    for (let i = 0; i < 2; i++)
      expect(await shown("const a = 1; class C {}; enum E { X }; function g() {}")).toBeUndefined();
    await shown("let k = 1; const f = () => k");
    await shown("let k = 2");
    expect(await shown("f()")).toBe("2");
    expect(await shown("let k; k")).toBeUndefined();
  });

  test("survive a failed initialiser and an await", async () => {
    const { shown } = await session();
    expect(await shown("let q = null.x")).toContain("TypeError");
    expect(await shown("let q = 1; q")).toBe("1");
    await shown("const v = await 3, { w } = await { w: 4 }");
    expect(await shown("v + w")).toBe("7");
  });

  test("a constant cannot be assigned until it is declared as a variable", async () => {
    const { shown } = await session();
    await shown("const n = 0; const step = () => ++n");
    for (const code of ["n = 1", "n += 1", "step()", "[n] = [1]", "({ n } = { n: 1 })", "for (n of [1]);"]) {
      expect(await shown(code), code).toContain('"n" is a constant');
    }
    expect(await shown("((n) => n = 5)(); n")).toBe("0");
    expect(await shown("let n = 1; step()")).toBe("2");
  });

  test("may hide the library's and the language's names without harming the rest", async () => {
    const { shown, printed } = await session();
    await shown(
      "const plot = 1, Map = 2, Object = 3, Promise = 4, String = 5, Symbol = 6; function mat() { return 7 }",
    );
    expect(await shown("console.log(structuredClone({ plot })); [mat(), vec(1, 2) * 2]")).toBe("[ 7, Vector2 [2, 4] ]");
    expect(printed.stdout).toBe("{ plot: 1 }\n");
  });
});

describe("a cell's value", () => {
  test.each([
    ["{a: 1}", "{ a: 1 }"],
    ["{a: 1, b: [2]};", "{ a: 1, b: [ 2 ] }"],
    ["{ let a = 1 }", undefined],
    ["try { null.x } catch (e) { e.name }", "'TypeError'"],
    ["for (let i = 0; i < 2; i++) i", undefined],
    ["void 0", undefined],
    ["1; let x = 2", undefined],
    ["'text'", "'text'"],
    ["null", "null"],
    ["1 // note", "1"],
    ["Promise.resolve(1)", "Promise { 1 }"],
    ['"m = " + mat([[1]])', "'m = Matrix 1×1\\n  1'"],
    ["`${vec(1, 2)}`", "'Vector2 [1, 2]'"],
    ["mat([[4, 1], [2, 3]]).solve(vec(1, 2)) * 10", "Vector2 [1, 6]"],
    ["mat([[1.5, -20], [300, 0.25]])", "Matrix 2×2\n    1.5  -20\n  300      0.25"],
  ])("of %s", async (code, expected) => {
    expect(await shared.shown(code)).toBe(expected);
  });

  test("that is missing from a library value gets a hint", async () => {
    const { shown, printed } = await session();
    for (const code of ["const A = mat([[1]]), o = {}", "o.t", "A.transposed"]) await shown(code);
    expect(printed.stderr).toBe('A has no member "transposed". Did you mean "transpose"?\n');
  });

  test("is kept as _ and Out[n], until the user takes the name", async () => {
    const { shown } = await session();
    await shown("6");
    await shown("let other");
    expect(await shown("_ * Out[1]")).toBe("36");
    await shown("const _ = 'mine'");
    await shown("1");
    expect(await shown("_")).toBe("'mine'");
  });
});

describe("errors", () => {
  test.each([
    ["const z: number = x * y + (null as any).foo", "foo"],
    ["const z = <number>x * y + missing", "missing"],
    ["const z: Vector = x * vec(1, 2) + vec(1, 2, 3)", "+"],
    ["const é: string = '😀' + x * y; mat([[1]]).solve('b' as any)", "solve"],
    ["const z: number = x * y; throw new Error('x')", "new"],
    ["const z: number = x * y + (x as any)(1)", "x as"],
    ["const z: number = x * ) y", ")"],
  ])("show line 3 as typed, and the column: %s", async (line, culprit) => {
    const { shown } = await session();
    const traceback = await shown(`const x: number = 1; interface A {\n a: 1 }; const y = x + 1\n${line}`);
    expect(traceback).toContain(`> 3 | ${line}\n`);
    expect(traceback.endsWith(`\n    at In[1]:3:${line.indexOf(culprit) + 1}`), traceback).toBe(true);
  });

  test("show the frames of earlier cells and none of ours", async () => {
    const { shown } = await session();
    await shown("function half(v: number) {\n  return v.no.such / 2\n}");
    expect(await shown("mat([[1]]).map(half) * 2")).toBe(
      [
        "TypeError: cannot read property 'such' of undefined",
        "  1 | function half(v: number) {",
        "> 2 |   return v.no.such / 2",
        "    |               ^",
        "    at half (In[1]:2:15)",
        "    at In[2]:1:12",
      ].join("\n"),
    );
  });

  test("name the script's own class, show causes, and take any thrown value", async () => {
    const { shown } = await session();
    const traceback = await shown(
      "class Odd extends Error {}; throw new Odd('outer', { cause: new RangeError('inner') })",
    );
    expect(traceback).toMatch(/^Odd: outer\n.*Caused by RangeError: inner/s);
    expect(await shown("throw { a: 1 }")).toMatch(/^Error: \{ a: 1 \}\n> 1 \| throw/);
    expect(await shown("throw null")).toMatch(/^Error: null\n> 1 \| throw/);
  });

  test.each([
    ["const A = mat([[1]]); A.solv([1])", 'TypeError: A.solv is not a function. Did you mean "solve"?'],
    ["Matrix.zeroes(1, 1)", 'TypeError: Matrix.zeroes is not a function. Did you mean "zeros"?'],
    ["[1].first()", "TypeError: first is not a function"],
    ["const total = 1; totl", 'ReferenceError: totl is not defined. Did you mean "total"?'],
    ["const B = mat([[1]]); B.copy()", 'TypeError: B.copy is not a function. Did you mean "clone"?'],
    [
      "np.eye(2)",
      "ReferenceError: np is not defined. The library needs no prefix or import: help() lists it. For np.eye, write as in Matrix.identity(3)",
    ],
    ["mat([[1]]) @ vec(1)", "SyntaxError: There is no operator @: the matrix product is *"],
    ["print(1)", 'ReferenceError: print is not defined. Did you mean "console.log"?'],
  ])("a slip in %s is named", async (code, heading) => {
    expect((await shared.shown(code)).split("\n")[0]).toBe(heading);
  });

  test("that nothing catches are reported, and the next cell runs", async () => {
    const { shown, printed } = await session();
    await shown("Promise.reject(new Error('handled')).catch(() => {}); void Promise.reject(new Error('x'))");
    await shown("setInterval(() => { throw new Error('late') }); await new Promise((done) => setTimeout(done, 30))");
    expect(printed.stderr.match(/^Uncaught.*/gm)).toEqual(["Uncaught (in promise) Error: x", "Uncaught Error: late"]);
    expect(await shown("2")).toBe("2");
  });
});

describe("commands", () => {
  test("%time gives the value and keeps declarations; %timeit loops", async () => {
    const { shown, printed } = await session();
    expect(await shown("%time const t = await 2; t * 2")).toBe("4");
    expect(printed.stdout).toMatch(/^Wall time: [\d.]+ [mµ]?s\n$/);
    await shown("let runs = 0");
    await shown("%timeit runs += await t");
    expect(printed.stdout).toMatch(/s ± .*s per loop \(mean ± std. dev. of 7 runs, [\d,]+ loops? each\)\n$/);
    expect(Number(await shown("runs"))).toBeGreaterThan(14);
    expect(await shown("%timeit null.x")).toContain("> 1 | %timeit null.x\n    |              ^");
  });

  test("%who lists variables without running a getter, and %reset forgets them", async () => {
    const { shown, printed } = await session();
    await shown(
      "let n = 0; const A = Matrix.zeros(2, 3), o = { get g() { n++ } }, p = new Proxy([], { get() { n++ } })",
    );
    await shown("%who");
    expect(printed.stdout).toBe("n  number  0\nA  Matrix  Matrix 2×3\no  Object  { g: [Getter] }\np  Array   []\n");
    expect(await shown("n")).toBe("0");
    await shown("%reset");
    expect(await shown("typeof A")).toBe("'undefined'");
  });

  test("a wrong command lists the right ones; name? gives a page", async () => {
    const { shown, execute } = await session();
    expect(await shown("%tiem 1")).toContain("There is no command %tiem. The commands are %time");
    expect((await execute("vec?")).page["text/plain"]).toContain("vec(x: number, y: number): Vector2");
  });

  test("completion runs no getter or proxy trap", async () => {
    const { shown, sandbox } = await session();
    await shown(
      "let n = 0, o = { get g() { n++; return {} }, p: new Proxy({ inner: 1 }, { ownKeys() { n++; return [] }, get() { n++ } }) }",
    );
    await sandbox.complete("o.g.", 4);
    expect((await sandbox.complete("o.p.in", 6)).items.map(({ text }) => text)).toContain("inner");
    expect(await shown("n")).toBe("0");
  });
});
