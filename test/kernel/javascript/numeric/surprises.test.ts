// Whatever happens in the middle of compiled code, the cell ends as it does in the interpreter.
import { describe, expect, test } from "vitest";
import { session } from "../../../support/sandbox.ts";
import { outcomeOf, tiers } from "./support.ts";

const sandboxes = tiers();

/** `late` is true only in one turn, long after the loop has become hot. */
const turns = (body, setUp = "", value = "s") =>
  `{ ${setUp}\nlet s = 0\nfor (let i = 0; i < 10_000; i++) {\n  const late = i === 9000\n  ${body}\n}\n;${value} }`;
const restoring = (holder, key, code) =>
  `{ const kept = Object.getOwnPropertyDescriptor(${holder}, ${key}); try { ${code} } finally { if (kept) Object.defineProperty(${holder}, ${key}, kept); else delete ${holder}[${key}] } }`;

const PROGRAMS = {
  "text is sorted": turns("s += [3, late ? text[0] : 1, 2].sort((a, b) => a - b)[0]", 'const text = ["0"]'),
  "NaN is sorted": turns("s = [3, i % 2 ? NaN : 1, 2, 0].sort((a, b) => a - b)"),
  "a frozen array is sorted": turns("if (late) Object.freeze(a); s += a.sort((x, y) => y - x)[0]", "const a = [1, 2]"),
  "a long vector has no x": turns("s += (list[+late] * 2).x", "const list = [vec(1, 2), vec(1, 2, 3, 4)]"),
  "a vector of two has no z": turns("s += (list[+late] * 2).z", "const list = [vec(1, 2, 3), vec(1, 2)]"),
  "a callback prints half-way": turns(
    "s += k++ + a.map((x) => { if (late && x > 1) console.log(x, k); return x + k })[2]",
    "let k = 0; const a = [1, 2, 3]",
  ),
  "a callback of an array throws": turns(
    "s += a.reduce((sum, x) => sum + f(late && x > 1), 0)",
    "const a = [1, 2], f = (b) => (b ? null.x : 1)",
  ),
  "a callback changes something": turns(
    "let n = 0; s += a.map((x) => (late ? n++ : x))[1] + a.reduce((t) => t + k++, n)",
    "let k = 0; const a = [1, 2]",
  ),
  "a callback shortens its array": turns(
    "s += a.map((x, k, all) => (late ? all.pop() : x)).length",
    "const a = [1, 2, 3]",
    "[s, a]",
  ),
  "an array for a callback has a hole": turns("if (late) a.length = 4; s = a.map((x) => x + 1)", "const a = [1, 2]"),
  "nothing is reduced": turns("s += a.filter((x) => !late).reduce((x, y) => x + y)", "const a = [1, 2]"),
  "a total changes its type": turns(
    "s = a.reduce((t, x) => (late ? [t] : t + x * i * i), 0); s = late ? s.length : s",
    "const a = [1, 200]",
  ),
  "a mapped buffer is detached": turns(
    "s += a.map((x) => x).length; if (late) a.buffer.transfer()",
    "const a = new Int32Array(1)",
  ),
  "a length is negative": turns("s += Array.from({ length: late ? -1 : 2 }, () => 1).length"),
  "what is spread changes afterwards": turns(
    "s += [...a, late ? a.pop() : 0].length + Math.max(...a, (a[0] = i))",
    "const a = [1, 2, 3]",
  ),
  "too much is spread": turns("s += Math.max(...lists[+late])", "const lists = [[1], Array(70_000).fill(2)]"),
  "NaN is looked for": turns("s += a.includes(late ? NaN : 1) + a.indexOf(late ? NaN : -0)", "const a = [0, NaN]"),
  "arrays get another species": restoring(
    "Array",
    "Symbol.species",
    turns(
      "s += a.map((x) => x / 2)[0] + a.slice()[0]; if (late) Object.defineProperty(Array, Symbol.species, { value: Int8Array })",
      "const a = [1.5]",
    ),
  ),
  "a wrong row comes before a column's effects": turns(
    "A[late ? 5 : 0][next()]++",
    "const A = Matrix.ones(2, 2), next = () => { if (s++ > 8999) console.log(s); return 0 }",
  ),
  "one of several results is text": turns(
    "const [a, b] = f(late); s += a + b",
    "let k = 0; const f = (b) => [k++, b ? `${k}` : k * k * k]",
  ),
  "one of several results is too short": turns(
    "const [k, [a, b]] = f(late); s += a + b + k",
    "let n = 0; const f = (b) => [n++, b ? [1] : [1, 2]]",
    "[s, n]",
  ),
  "one of several results stops being small": turns(
    ";[v, s] = f(v, late); v = v * 1",
    "let v = vec(1, 2), n = 0; const f = (u, b) => [b ? Vector.ones(99) : u + u / 1e4, n++]",
    "[s, v.sum()]",
  ),
  "a zero vector is normalized": turns("s += (vec(1, 2) * +!late).normalize().y"),
  "an int overflows": turns("s += i * i"),
  "a product is -0": turns("s = late ? 1 / ((i - 9000) * -1) : s"),
  "a number becomes text": turns('s += 1; if (late) s = "";', "", "s.length"),
  "an element is missing": turns("s += a[late ? 9 : 1]", "const a = [1, 2]"),
  "an index is out of range": turns("A[0, late ? 2 : 1] += s++", "const A = Matrix.zeros(2, 2)"),
  "an error comes from three calls down": turns(
    "s += f(late)",
    "const f = (b) => 1 + g(b)\nfunction g(b) { for (let k = 0; k < 2; k++) h(b); return 1 }\nfunction h(b) { if (b) null.x }",
  ),
  "an error is caught in the loop": turns(
    "try { s += 1 + A.get(late ? 5 : 0, 0) } catch (error) { console.log(error.message, s) }",
    "const A = Matrix.ones(1, 1)",
  ),
  "a matrix turns singular": turns("s += mat([[1, 1], [1, late ? 1 : 2]]).inv()[0, 0]"),
  "effects come before a surprise": turns(
    "a[k++ & 1] += next(late) + k++",
    "let k = 0; const a = [0, 0], next = (b) => { k += 3; if (b) { a[0] = a[1] = 7; console.log(k) } return k }",
    "[a, k]",
  ),
  "a comparison gives a mask": turns("s += late ? (v > 1).count() : +(i < 5)", "const v = vec(1, 2, 3)"),
  "an operand of a comparison becomes a vector": turns("if (late) x = vec(1, 2); s = x < i", "let x = 1"),
  "a comparison of a vector is a condition": turns("if ((late ? v : i) > 0) s++", "const v = vec(1, 2)"),
  "a mask is a condition": turns("if (m) s++; if (late) m = vec(1, 2) > 0", "let m = true"),
  "a function gives a mask as a condition": turns(
    "if (f(late)) s++",
    "const v = vec(1, 2), f = (b) => { if (b) return v > 0; return true }",
  ),
  "masks are combined in place": turns("k &= j; if (late) k = j = vec(1, 2) > 1", "let k = 3, j = 1", "k"),
  "a key becomes a list": turns("v[k] += 1; s = v[k]; if (late) k = [1]", "let k = 0; const v = vec(1, 2)", "[s, v]"),
  "a mask writes between compiled writes": turns(
    "A[1, 1] += 1; if (late) A[A > 5] = 0; s += A[1, 1]",
    "const A = Matrix.zeros(20, 20)",
  ),
  "a list and a number are indices": turns("s += late ? A[[1], 0].length : A[1, 0]", "const A = Matrix.ones(2, 2)"),
  "indices stand in parentheses": turns("s = A[(0, 1)]", "const A = mat([[1, 2], [3, 4]])"),
  "a constant is assigned": turns("if (late) k = 2", "const k = 1"),
  "a variable is read before its declaration": turns("if (late) s += k; let k = 1"),
  "a function is replaced": turns("s += f(i); if (late) f = (x) => -x", "let f = (x) => x"),
  "two names become one array": turns("a[0]++; s += b[0]; if (late) b = a", "let a = [0], b = [0]"),
  "a field becomes a getter": turns(
    's += p.x; if (late) Object.defineProperty(p, "x", { get: () => 5 })',
    "const p = { x: 1 }",
  ),
  "an object is frozen": turns("s += p.x++; if (late) Object.freeze(p)", "const p = { x: 1 }"),
  "an array stops growing": turns("a.push(i); if (late) Object.preventExtensions(a)", "const a = []"),
  "a buffer is detached": turns("s += a[0]++; if (late) a.buffer.transfer()", "const a = new Int32Array(1)"),
  "a buffer cannot be written": turns(
    "s += rows[+late][0]++",
    "const rows = [new Int8Array(1), new Int8Array(new ArrayBuffer(1).transferToImmutable())]",
    "[s, rows]",
  ),
  "bits that look like an object go into an array": turns(
    "words[1] = 0x7ff80009; words[0] = i; a[0] = floats[0]; s = a[0]",
    "const floats = new Float64Array(1), words = new Int32Array(floats.buffer), a = [0.5]",
    "[s, a]",
  ),
  "a literal is kept, changed or weakly held": turns(
    "const p = [i, 1]; if (i % 9000 === 0) kept.push(p); if (i === 5) p.extra = 1; if (i === 6) weak.set(p, 1); s += p.length; if (late) console.log(weak.has(p), p)",
    "const kept = [], weak = new WeakMap()",
    "[s, kept]",
  ),
  "functions keep the variables of their own turn": turns(
    "let k = i; if (i % 9000 === 0) { kept.push(() => [i, k]); k++; continue }",
    "const kept = []",
    "kept.map((f) => f())",
  ),
  "rows are overwritten while one is in use": turns(
    "rows[0] = [i, 1]; const row = rows[0]; rows.fill(blank); const other = [7, 7, 7]; s += row[0] + other[0]",
    "const blank = [0, 0], rows = [blank, blank]",
  ),
  "a function expression calls itself by its own name": `globalThis.down = () => 100; ${turns(
    "s += f(i & 3, late)",
    "const f = function down(n, b) { if (b) console.log(down.name); return n ? 1 + down(n - 1, b) : 0 }",
  )}`,
  "Math is changed": restoring("Math", '"abs"', turns("s += Math.abs(i); if (late) Math.abs = () => 0.5")),
  "push is changed": restoring(
    "Array.prototype",
    '"push"',
    turns("s += a.push(1); a.pop(); if (late) Array.prototype.push = () => 9", "const a = []"),
  ),
  "an index gets a setter": restoring(
    "Object.prototype",
    "0",
    turns(
      "const a = []; a[0] = i; if (late) Object.defineProperty(Object.prototype, 0, { set() { s++ }, configurable: true })",
    ),
  ),
  "a library method is changed": restoring(
    "Vector.prototype",
    '"get"',
    turns("s += v[0] + v.get(0); if (late) Vector.prototype.get = () => 7", "const v = vec(1, 2, 3, 4)"),
  ),
  "a library value gets a method of its own": turns("s += v.sum(); if (late) v.sum = () => 0", "const v = vec(1, 2)"),
  "a script's subclass overrides a method": turns(
    "s += list[+late].sum()",
    "class Odd extends Vector { sum() { return 0.5 } }\nconst list = [vec(1, 2), new Odd([1])]",
  ),
  "the library and the loop take turns on one array": turns(
    "A[i % 40, 3] = i; if (i % 7 === 0) A.row(5).fill(s % 3); s += A[5, 3] + column.sum()",
    "const A = Matrix.zeros(40, 40), column = A.col(3)",
  ),
  "small values lie side by side in one array": turns(
    "near[0, 0] = i; const made = far * 2; near[1, 1] += made[2, 2]; s += made.sum() + near[1, 1]; if (i % 50 === 0) near = near.clone()",
    "const far = Matrix.ones(4, 4).withSize(40, 40).block(0, 0, 3, 3); let near = far * 1",
  ),
  "a warning comes from compiled code": turns("s += (c * (late ? 9 : 1)).sum()", "const c = Channel8.from([[100]])"),
  "recursion goes deep": "{ const depth = (n) => (n === 0 ? 0 : 1 + depth(n - 1)); depth(12_000) }",
  "recursion never ends": "{ const f = (n) => 1 + f(n + 1); try { f(0) } catch (error) { error.name } }",
  "a callback gives nothing": "Vector.range(50_000).map((x) => { if (x < 49_000) return x })",
  "a callback throws": "Vector.range(50_000).map(function check(x) {\n  return x < 49_000 ? x : x.no.such\n})",
  "callbacks nest": "Vector.range(5000).map((x) => (x % 1000 ? x : Vector.range(3000).map((y) => y * x).sum())).sum()",
  "a generator yields between hot loops":
    "{ function* sums() { for (let n = 0; n < 3; n++) { let s = n; for (let i = 0; i < 10_000; i++) s += i; yield s } } [...sums()] }",
};

test.each(Object.entries(PROGRAMS))("%s", async (_name, code) => {
  const expected = await outcomeOf(sandboxes.interpreted, code);
  expect(expected.shown).not.toMatch(/^SyntaxError/);
  expect(await outcomeOf(sandboxes.usual, code)).toEqual(expected);
  expect(await outcomeOf(sandboxes.forced, code)).toEqual(expected);
});

test("functions made in different turns have different variables, after continue too", async () => {
  const code =
    "{ const kept = []; a: for (let i = 0; i < 4; i++) { kept.push(() => i); if (i & 1) continue; for (;;) continue a } kept.map((f) => f()) }";
  expect(await sandboxes.interpreted.evaluate(code)).toEqual([0, 1, 2, 3]);
});

test.each([
  "x ** 2",
  "x % y",
  "x % 1",
  "(x * 1e9 | 0) % 7.5",
  "Math.floor(x * 1e15) % Math.ceil(y * 1e7)",
  "Math.round(x * 8)",
  "x * 1e19 >>> 3",
  "Math.min(x, -y, 0)",
])("%s has the engine's bits on many numbers", async (formula) => {
  const code = `{ const a = Vector.randomNormal(200_000, { seed: 1 }), b = Vector.randomNormal(200_000, { seed: 2 }); Float64Array.from(a.zip(b, (x, y) => ${formula}).toArray()) }`;
  const [expected, actual] = [await sandboxes.interpreted.evaluate(code), await sandboxes.usual.evaluate(code)];
  expect(Buffer.from(actual.buffer).equals(Buffer.from(expected.buffer))).toBe(true);
});

describe("limits", () => {
  test("compiled code gives way when memory is short", async () => {
    const { evaluate } = await session({ memoryMb: 16 });
    const cell = `{ let x = 1; for (let i = 0; i < 2000; i++) { ${"x = x * 0.5 + Math.abs(i - x);".repeat(80)} } }`;
    for (let k = 0; k < 30; k++) await evaluate(cell);
    expect(await evaluate("Matrix.zeros(1000, 1000).rows")).toBe(1000);
  });

  test.each([
    ["a loop", "for (;;) { n++; A[0, 0] = n }"],
    ["a recursion", "const f = (k) => { A[0, 0] = ++n; return k > 0 ? f(k - 1) + f(k - 1) : 0 }; f(60)"],
    ["a loop in a callback", "Vector.range(9000).map((x) => { while (x > 8000) A[0, 0] = ++n; return x })"],
    ["a loop that assigns vectors", "let v = vec(1, 2); for (;;) { v = v * -1; A[0, 0] = ++n }"],
    [
      "calls that double at each of 60 levels",
      `const f0 = (b) => { if (b) A[0, 0] = ++n }; ${Array.from({ length: 60 }, (_, k) => `const f${k + 1} = (b) => { f${k}(b); if (b) f${k}(b) }`).join(";")}; for (let i = 0; ; i++) f60(i > 500)`,
    ],
    [
      "nested reductions",
      "const a = Array(9000).fill(0); for (;;) { A[0, 0] = ++n; a.reduce((s) => s + a.reduce((t) => t + a.indexOf(1), 0), 0) }",
    ],
    ["calls of the library", "const B = Matrix.ones(300, 300); for (;;) { B * B; A[0, 0] = ++n }"],
  ])("%s stops uncaught, with its variables up to date", async (_name, code) => {
    const { sandbox, evaluate } = await session();
    await evaluate("let n = 0; const A = Matrix.zeros(30, 30)");
    await expect(sandbox.evaluate(`try { ${code} } catch { n = -1 }`, { timeoutMs: 1000 })).rejects.toThrow(
      "timed out",
    );
    const [n, stored] = await evaluate("[n, A[0, 0]]");
    expect(n).toBeGreaterThan(0);
    expect(n - stored).toBeOneOf([0, 1]);
  });

  test("what compiled code keeps counts against the limit, and what it drops does not", async () => {
    const { evaluate } = await session({ memoryMb: 16 });
    await expect(evaluate("{ const a = []; for (let i = 0; ; i++) a.push([i, i]) }")).rejects.toThrow(/out of memory/i);
    await expect(evaluate("{ const a = []; for (;;) a.push(Vector.zeros(1000)) }")).rejects.toThrow(/out of memory/i);
    const dropping =
      "const kept = [0, 0, 0]; let s = 0; for (let i = 0; i < 3000; i++) { const a = new Float64Array(9000), M = Matrix.ones(99, 99); kept[1] = M; kept[2] = a; s += M[1, 1] + a.length } s";
    expect(await evaluate(dropping)).toBe(3000 * 9001);
  });

  test("a picture larger than the heap's room is worked on piece by piece", async () => {
    const { evaluate } = await session({ memoryMb: 16 });
    const code =
      "const A = Matrix.zeros(1200, 1200); for (let x = 0; x < 1200; x++) for (let y = 0; y < 1200; y++) A[y, x] = x - 2 * y; A.sum()";
    expect(await evaluate(code)).toBe(-1200 * ((1200 * 1199) / 2));
  });

  test("a script that makes up its own offers gets nothing by it", async () => {
    const code =
      "for (const id of [0, 5, 1e9, NaN, {}]) for (const scope of [0, () => 1, Math.abs, []]) for (let k = 0; k < 3; k++) try { $$tier.run(id, scope, { iterator: 1 }) } catch {} 1 + 1";
    expect(await sandboxes.forced.evaluate(code)).toBe(2);
  });
});
