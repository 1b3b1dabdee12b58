import { runInNewContext } from "node:vm";
import { transformSync } from "esbuild";
import { expect, test } from "vitest";
import { completenessOf } from "../../../../kernel/javascript/compiler/completeness.ts";
import { sharedSession } from "../../../support/sandbox.ts";

const shared = sharedSession();

const PROGRAMS = [
  "interface P { x: number }\ntype Q = P[]\nconst p: P = { x: 1 } satisfies P; p",
  "function f<T>(this: void, a: T, b?: number, ...rest: T[]): T[] { return [a, ...rest] }; f<number>(1, 2, 3)",
  "function f(a: string): string\nfunction f(a: number): number\nfunction f(a: any) { return a }\nf(2)",
  "const f = async <T,>(x: T): Promise<T> => x, g = <T>(x: T) => <any>{ x }; [typeof f, g(1)]",
  "let x!: number; x = 2; (x as any) += 1; x!++; const o: any = { a: { b: x } }; o?.a!.b",
  "const a = 1, b = 2; (a + b as number) * 3",
  "enum E { A, B = 5, C, D = B | C, 'x y' = E.A + 9, S = 'default', default = 1 }; E",
  "const enum E { A = 1 }; enum F { X }; enum F { Y = 2 }; [E.A, F]",
  "(() => { enum E { E, F = E + 2 }; return E })()",
  "namespace N { export const a = 1; const b = 2; export function f() { return a + b } export namespace M.K { export const c = 3 } }; [N.f(), N.M]",
  "namespace T { export type A = 1 }; declare const z: number; declare function h(): void; typeof z",
  "class A { constructor(public x: number, private readonly y = x * 2) {} }; class B extends A { z = 1; constructor(protected w: string) { const k = 4; super(k) } }; new B('w')",
  "abstract class A<T> implements Iterable<T> { abstract f(): T; abstract p: T; declare q: T; [k: string]: any; static readonly s?: number = 1; private async *g?(): any {} }; [A.s, Object.keys(new (A as any)())]",
  "class A { static #n = 1; static { A.#n += 2 } static get n(): number { return A.#n } ['a' + 'b']: number = 5; get\n x() { return 1 } }; [A.n, new A().ab, new A().x]",
  "let a = 1\ntype T = 1\n;[a] = [2]\nconst b = a\ninterface I {}\n-b",
  "let a = 2, b = 3\nb\na * b\nif (a) a * b\nelse b * a\nfor (let i = 0; i < 2; i++) a *= b\n;[a]",
  "const f = (a) => { if (a) return-a; return typeof-a }; [f(1), f(0)]",
  "outer: for (const i of [1, 2]) { switch (i) { case 1: continue outer; default: var r = i * i } }; r",
  "const { a = 1, b: [c] }: { a?: number; b: number[] } = { b: [2] }; ({ a, c, t: `${a + c}x${`${c * 2}`}` })",
  "try { throw 1 } catch (e: unknown) { var caught = e }; caught",
  "const f = function () {}, g = (() => {}) as Function; class C {}; [f.name, g.name, C.name]",
  "function f() { 'use strict'; return [this === undefined, arguments[0] * 2] }; f(4)",
  "#!/usr/bin/env gluepad\nconst s = `a\r\nb` // comment\r\n;[s, /[/*]/.source]",
];

test("TypeScript means what it does after esbuild, in V8", async () => {
  for (const program of PROGRAMS) {
    const { code } = transformSync(program, { loader: "ts", tsconfigRaw: { compilerOptions: { target: "esnext" } } });
    const expected = JSON.parse(JSON.stringify(runInNewContext(code)));
    expect(await shared.evaluate(program), program).toEqual(expected);
  }
});

test.each([
  ["@sealed class A {}", "Decorators are not supported"],
  ["import x = require('x')", "Use import and export declarations"],
  ["namespace N { export let a = 1 }", "can export constants"],
  ["(".repeat(150_000), "nested too deeply"],
])("what cannot be compiled is refused by name: %#", async (code, message) => {
  await expect(shared.evaluate(code)).rejects.toThrow(message);
});

test.each([
  [
    "complete",
    ["1 + 1", "", "// note", "{a: 1}", "{ let a }", "await f()", "%who", "%time 1", "vec?", "A.solve?", "x ? 1 : 2"],
  ],
  [
    "incomplete",
    [
      "1 +",
      "f(",
      "[1,",
      "{a: 1,",
      "if (x) {",
      "`a",
      "/* a",
      "x.",
      "const f = () =>",
      "x ?",
      "%time f(",
      "%%time",
      "try {}",
    ],
  ],
  ["invalid", ["1 +* 2", ")", "'a", "let 3", "const x"]],
])("%s input", (expected, cells) => {
  for (const cell of cells) expect(completenessOf(cell, 256), cell).toBe(expected);
});
