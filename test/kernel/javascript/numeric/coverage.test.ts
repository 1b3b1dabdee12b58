// What people write is compiled whole, and gives the interpreter's result.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { session } from "../../../support/sandbox.ts";
import { scratchFolder } from "../../../support/scratch.ts";
import { outcomeOf, tiers } from "./support.ts";

const sandboxes = tiers();

const turns = (body, setUp = "") => `${setUp}; let s = 0; for (let i = 0; i < 60; i++) { ${body} } s`;
const GRIDS =
  "const A = Matrix.random(30, 30, { seed: 1 }), c = Channel8.random(20, 30, { seed: 2 }), v = Vector.range(400)";

const PROGRAMS = {
  "a median": turns(
    "const w = [i % 7, 0.5, -0, 0, 3]; s += w.sort((a, b) => a - b)[2] + 1 / w.sort((p, q) => q - p)[4]",
  ),
  "long and typed sorts": turns(
    "a[i] = b[i] = Math.sin(i); s += a.sort((x, y) => y - x)[9] + b.sort()[i]",
    "const a = Array(99).fill(0.5), b = new Float32Array(60)",
  ),
  "a projection": turns("const p = (H * vec(i, 1, 1)).normalize(); s += p.x / p.z", "const H = Matrix.identity(3) + 1"),
  "all loop forms": turns(
    "let k = 0; while (k < 3) k++; do s += k--; while (k); for (const x of list) s += x",
    "const list = [1, 2.5]",
  ),
  "labels and switch":
    "let s = 0; a: for (let i = 0; i < 9; i++) for (;;) { switch (i % 3) { case 0: continue a; case 1: s++; default: s += 2 } break } s",
  "a loop in a function that returns from it":
    "function find(n) { for (var k = 2; k < n; k++) if (n % k === 0) return k } find(10007 * 101)",
  "a for…of over a vector": `${GRIDS}; let s = 0; for (const x of v) s += x * x; s`,
  "a for…of over rows": `${GRIDS}; let s = 0; for (const row of A) s += row[3] * row.sum(); s`,
  "a for…of with a pattern": "let s = 0; for (const [x, y] of [[1, 2], [3, 4], [5, 6]]) s += x * y; s",
  "a for…of over entries":
    "let s = 0; const a = [4, 5, 6]; for (const [i, x] of a.entries()) for (const [j, y] of a.entries()) s += i * x - j * y; s",
  hashes: turns("s = (Math.imul(s, 31) + i) >>> 0; s ^= s << 13; s = (s * 1103515245 + 12345) % 2 ** 31"),
  Math: turns("s += Math.hypot(Math.sin(i), Math.PI, Math.round(-i / 4)) + Math.max(i, 2, Math.atan2(i, 3)) ** 1.5"),
  "a random walk": turns("s += Math.random() < 2 ? 1 : 0"),
  swaps: turns(
    "[a, b] = [b, (a + b) % 1000]; [list[0], list[1]] = [list[1], a]; s = list[0]",
    "let a = 0, b = 1, list = [0, 0]",
  ),
  "variables without a first value": turns("let t; if (i & 1) t = 2; else t = 0.5; last = t; s += last", "let last"),
  "outer variables of a closure": turns("s += next()", "const next = (() => { let n = 0; return () => ++n })()"),
  "a function as an argument": turns(
    "s += twice(Math.sqrt, i) + twice(half, i)",
    "const twice = (f, x) => f(f(x)), half = (x) => x / 2",
  ),
  "patterns and defaults as parameters": turns(
    "s += f(p, [i, 2])",
    "const p = { x: 1, y: 2.5 }, f = ({ x, y }, [a, b], k = 2) => x * a + y * b * k",
  ),
  recursion: "function fib(n) { return n < 2 ? n : fib(n - 1) + fib(n - 2) } fib(15)",
  "mutual recursion": "const even = (n) => n === 0 || odd(n - 1), odd = (n) => n !== 0 && even(n - 1); even(101)",
  "methods of a class": turns(
    "s += m.add(i)",
    "class Mean { n = 0; sum = 0; add(x) { this.sum += x; return this.sum / ++this.n } } const m = new Mean()",
  ),
  "functions and enums in objects": turns(
    "s += tools.square(i) * Mode.B",
    "const tools = { square: (x) => x * x }; enum Mode { A, B }",
  ),
  "settings that are text or missing": turns(
    'if (mode === "wrap" && options.edge !== "zero" && !missing) s += i',
    'const mode = "wrap", options = { edge: "clamp" }, missing = null',
  ),
  "nested arrays": turns(
    "rows.push([]); for (let j = 0; j < 4; j++) rows[i].push(i * j); s += rows[i][3]",
    "const rows = []",
  ),
  "new arrays": turns("const a = new Float64Array(4), b = new Array(4).fill(i); a[1] = b[2] / 3; s += a[1] + a.length"),
  "map, with locals of the loop": turns(
    "const h = i / 9; state = state.map((x, k) => x + h * state[k % 2]); s += state[0] + long.map(half)[7]",
    "let state = [1, 2, 3]; const long = Float32Array.from({ length: 9 }, (_, k) => k), half = (x) => x / 2",
  ),
  "reduce and filter": turns(
    "s += dot(rows[i % 2], rows[0]) + rows[1].reduce((a, b) => a * b) + rows.filter(([x]) => x > i % 3).length",
    "const rows = [[1, 2.5], [3, 4]], dot = (a, b) => a.reduce((sum, x, k) => sum + x * b[k], 0)",
  ),
  searches: turns(
    "s += a.indexOf(Math.min(...a, i)) + a.findIndex((x) => x > i) + a.some((x) => x === i) + a.every((x) => x < i) + a.includes(i)",
    "const a = [7, 30.5, 4, 4]",
  ),
  "nested callbacks, and this": turns(
    "s += grid.scaled(i)[1][2]",
    "const grid = { k: 2, scaled(n) { return Array.from({ length: 3 }, (_, y) => Array.from({ length: 5 }, (_, x) => { let t = this.k; while (t < n) t += 1 + x * y; return t })) } }",
  ),
  "copies of arrays": turns(
    "const b = [i, ...a.slice(1), ...a.slice(-2, 3), ...bytes.slice()]; b[1]++; s += b[1] + b.length + b[i % 7]",
    "const a = [1, 2.5, 3], bytes = Uint8Array.of(4, 5, 6)",
  ),
  "a call in a column's index": turns("A[i % 30, Math.round(i / 3)]++; s += A[1][Math.abs(i % 9)]", GRIDS),
  "functions that return several values": turns(
    "const [a, b] = fib(i % 9), [v, n] = scaled(i); let c; [c] = either(i); s += a * b + v.y * n[0, 0] + c",
    "function fib(n) { if (n === 0) return [0, 1]; const [a, b] = fib(n - 1); return [b, a + b] } const scaled = (k) => [vec(1, k), Matrix.ones(9, 9) * k]; function either(k) { if (k & 1) return [k]; return [k / 4] }",
  ),
  "a queue of records": turns(
    "queue.push({ x: i, y: s }); if (i & 1) s += queue.shift().x + queue.pop().x",
    "const queue = []",
  ),
  "a sieve of booleans": turns(
    "if (marks[i]) s++; if (i < 30) marks[2 * i] = false",
    "const marks = Array(60).fill(true)",
  ),
  "a memo with gaps": turns(
    "if (memo[i >> 1] === undefined) memo[i >> 1] = i; s += memo[i >> 1] + (memo[i + 5] ?? 0) + (memo[i - 70] || 1)",
    "const memo = []",
  ),
  "elements in every spelling": turns(
    "const j = i % 20; A[j, 1] += A[1][j] * A.get(j, j); c.set(j, 2, s); c.setAt([1, j], 300); s += c.at([2, j]) + c.at({ x: 1, y: j }) + v[i] / A.rows / c.width",
    GRIDS,
  ),
  samples: turns("s += c.sample([i / 2 - 0.7, i / 3]) + c.sample({ x: 2, y: i / 7 })", GRIDS),
  "views that overlap": turns(
    "row[i % 30] += 1; s += A[2, i % 30] + part[1, 1]; part[1, i % 9] *= 0.5",
    `${GRIDS}, row = A.row(2), part = A.block(1, 1, 9, 9)`,
  ),
  points: turns("const p = points[i % 2]; p.x += p.y; s += p.x", "const points = [vec(1, 2), vec(3, 4)]"),
  "small matrices": turns(
    "const R = mat([[Math.cos(i), -1], [1, 2]]); P = R * P * R.transpose() / 9 + Matrix.identity(2); s += P.inv().solve(vec(1, i)).norm() + P[0, 1] + P.det()",
    "let P = Matrix.identity(2)",
  ),
  "small vectors": turns(
    "x += 2 * x.cross(vec(0, 0, 1)).normalize() - x / 3; path.push(x); s += -x * x + path[0].distance(x)",
    "let x = vec(1, 2, 3), path = []",
  ),
  "complex numbers": turns("z = z * z * 0.1 + complex(0.3, i / 100); s += z.real() + z.abs()", "let z = complex(0, 0)"),
  "colour pixels": turns(
    "const [r, g] = picture.at([i % 4, 1]); s += r - g",
    'const picture = Image.create(4, 4, { color: "orange" })',
  ),
  "lists from the library, of each length": turns(
    "const list = vectors[i % 6].toArray(); kept.push(list); s += kept[i >> 1][0] + list.length",
    "const kept = [], vectors = [1, 2, 3, 4, 5, 6].map((n) => Vector.range(n) + n)",
  ),
  map: `${GRIDS}, knee = 0.4; A.map((x, row) => (x < knee ? x * row : Math.sqrt(x))).sum()`,
  zip: `${GRIDS}; A.zip(A.transpose(), function (a, b) { return a > b ? a : A[0, 0] }).sum()`,
  fromFunction: "Channel.fromFunction(9, 9, (y, x) => { let n = 0; while (x > 0) { x >>= 1; n += y } return n }).sum()",
  "the model of a fit":
    "const t = Vector.range(20); fitCurve(t, (t / -5).exp() * 3, (x, a, k) => a * Math.exp(-x / k), [1, 1]).parameters",
};

test.each(Object.entries(PROGRAMS))("%s", async (_name, code) => {
  const expected = await outcomeOf(sandboxes.interpreted, code);
  expect(expected.status, expected.shown).toBe("ok");
  const { printed, shown } = await outcomeOf(sandboxes.usual, `%explain ${code}`);
  expect(shown).toBe(expected.shown);
  expect(printed).toContain("  compiled\n");
  expect(printed).not.toMatch(/not compiled|took over/);
});

describe("an imported file", () => {
  test("is compiled, and shares its variables with the cell that calls it", async () => {
    const folder = scratchFolder();
    const path = JSON.stringify(join(folder, "tools.ts"));
    writeFileSync(
      JSON.parse(path),
      "export let calls = 0\nexport function square(x: number) { calls++; return x * x }",
    );
    const { shown, printed } = await session({ allowRead: [folder] });
    await shown(`import { square, calls } from ${path}; import * as tools from ${path}`);
    expect(await shown(`%explain ${turns("s += square(i) + tools.square(1) + calls")}`)).toBe("73930");
    expect(printed.stdout).toMatch(/ {2}compiled\n {2}with .*tools\.ts:2: function square\(x: number\)\n$/);
  });
});

describe("%explain", () => {
  const report = async (code) => (await outcomeOf(sandboxes.usual, `%explain\n${code}`)).printed;

  test("names the statement that the interpreter runs, and how often", async () => {
    expect(
      await report("let log = []\nfor (let i = 0; i < 5000; i++) {\n  if (i % 1000 === 0) log.push(`${i}`)\n}"),
    ).toBe(
      "line 3: for (let i = 0; i < 5000; i++)\n  compiled\n  the interpreter took over 5 times at line 4: text is not compiled\n",
    );
  });

  test("gives the line and the reason for a loop that is not compiled", async () => {
    expect(await report("const seen = new Set()\nfor (let i = 0; i < 9; i++) {\n  seen.add(i)\n}")).toBe(
      "line 3: for (let i = 0; i < 9; i++)\n  not compiled. line 4: seen.add is not compiled\n",
    );
    expect(await report("for (let i = 0; i < 2; i++) {\n  await 0\n}")).toContain(
      "not compiled. line 3: await or yield is used",
    );
  });

  test("blames the line of a function from an earlier cell", async () => {
    await outcomeOf(sandboxes.usual, "function digits(n) {\n  return String(n).length\n}");
    expect(await report("for (let i = 0; i < 9; i++) digits(i)")).toContain(
      "not compiled. In:2: String is not compiled",
    );
    expect(await report("Vector.range(9).map(digits)")).toContain("not compiled. In:2: String is not compiled");
  });

  test("says when there is nothing to compile, or when compiling is off", async () => {
    expect(await report("1 + 1")).toMatch(/^Nothing was compiled/);
    expect((await outcomeOf(sandboxes.interpreted, "%explain for (let i = 0; i < 9; i++);")).printed).toMatch(
      /turned off/,
    );
  });
});
