import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { compileCell } from "../../../../kernel/javascript/compiler/cell.ts";
import { session, sharedSession } from "../../../support/sandbox.ts";

const shared = sharedSession();

const BINARY = ["+", "-", "*", "/", "**", "%", "<", ">=", "==", "&", "|", ">>", "&&", "||", ","];
const COMPOUND = ["+=", "-=", "*=", "/=", "**=", "%=", "=", "||=", "??="];
const LEAVES = [
  "a",
  "b",
  "n",
  "g",
  "1",
  "2.5",
  "0",
  "-0",
  '"7"',
  '"s"',
  "3n",
  "null",
  "undefined",
  "true",
  "[2]",
  "o.p",
];

/** Every read, write, call and conversion goes into a log, so that their order is compared as well as the result. */
const PRELUDE = `
  var log, g;
  const noisy = (name, value) => ({ valueOf() { log.push("valueOf " + name); g = log.length; return value }, toString() { log.push("toString " + name); return "p" } });
  const note = (value) => (log.push("call"), value);
  const watched = () => new Proxy({ p: 4, 1: 5 }, {
    get: (target, key) => (log.push("get " + String(key)), target[key]),
    set: (target, key, value) => (log.push("set " + String(key)), (target[key] = value), true),
  });
  const text = (value) => typeof value === "object" ? JSON.stringify(value) : Object.is(value, -0) ? "-0" : typeof value + " " + String(value);
  function outcome(fn) {
    log = []; g = 6;
    try { log.push(text(fn(noisy("a", 2), noisy("b", "3"), watched()))) } catch (error) { log.push(error.name) }
    return log.join();
  }`;

const { expression } = fc.letrec((tie) => {
  const inner = tie("expression");
  const pick = (items) => fc.constantFrom(...items);
  const member = fc.oneof(
    fc.constant("note(o).p"),
    inner.map((key) => `o[${key}]`),
    fc.tuple(pick(["o", "note(o)", "null"]), inner, inner).map(([object, i, j]) => `${object}[${i}, ${j}]`),
  );
  const target = fc.oneof(pick(["a", "n", "g", "o.p", "o[b]"]), member);
  return {
    expression: fc.oneof(
      { maxDepth: 4, depthSize: "large" },
      pick(LEAVES),
      { weight: 5, arbitrary: fc.tuple(inner, pick(BINARY), inner).map(([l, op, r]) => `((${l}) ${op} (${r}))`) },
      fc
        .tuple(pick(["a", "n", "g"]), pick(["+", "-", "*", "/"]), inner, pick(["+", "*"]), inner)
        .map((parts) => `(${parts.join(" ")})`),
      fc.tuple(pick(["-", "+", "!", "typeof", "~"]), inner).map(([op, operand]) => `(${op} (${operand}))`),
      { weight: 2, arbitrary: fc.tuple(target, pick(COMPOUND), inner).map((parts) => `(${parts.join(" ")})`) },
      fc.tuple(target, pick(["++", "--"])).map((parts) => `(${parts.join("")})`),
      inner.map((operand) => `note(${operand})`),
      inner.map((operand) => `((x = ${operand}) => x)()`),
      fc.tuple(inner, inner, inner).map(([test, yes, no]) => `(${test} ? ${yes} : ${no})`),
      member,
    ),
  };
});

describe("operators on ordinary values", () => {
  // A library value that is converted outside any operator leaves the flag raised, which takes the other branch.
  test.each([
    ["as usual", ""],
    ["while a conversion is unclaimed", "Number(vec(1, 2));"],
  ])("random expressions mean the same with and without the rewrite, %s", async (_, start) => {
    const { evaluate } = await session();
    await evaluate(PRELUDE);
    const sources = fc
      .sample(expression, { seed: 20, numRuns: 1200 })
      .map((one) => `(a, b, o) => { let n = 3; return ${one} }`);
    // Code given to eval is not compiled by us.
    const plain = await evaluate(`${JSON.stringify(sources)}.map((source) => outcome((0, eval)(source)))`);
    const rewritten = await evaluate(`${start} [${sources.join(",\n")}].map(outcome)`);
    for (const [i, source] of sources.entries()) expect(rewritten[i], source).toBe(plain[i]);
    expect(new Set(plain).size).toBeGreaterThan(300);
  });

  const KEY = "{ toString() { log.push('key'); Object.setPrototypeOf(Q.prototype, { p: 50 }); return 'p' } }";
  test.each([
    `m() { return super[${KEY}] += (log.push("right"), 1) }`,
    `m() { return super[log.push("key"), Object.setPrototypeOf(Q.prototype, null), "p"] *= 2 }`,
    `m() { Object.setPrototypeOf(Q.prototype, null); return super[${KEY}] += log.push("right") }`,
    `m() { return super.p -= (Object.setPrototypeOf(Q.prototype, { p: 50 }), 1) }`,
    `m() { return this[${KEY}] += super["p"] **= 2 }`,
    `constructor() { super[log.push("key"), "p"] += log.push("right") }`,
    `constructor() { super[super(), "p"] += 1 }`,
    `constructor() { this[log.push("key"), "p"] += 1 }`,
    `constructor() { super.p += log.push("right") }`,
  ])("%s takes the engine's own steps", async (member) => {
    const code = `(() => {
      const log = [];
      class P { get p() { log.push("get"); return 4 } set p(value) { log.push("set " + value) } }
      class Q extends P { ${member} }
      try { log.push(new Q().m()) } catch (error) { log.push(error.name) }
      return log })()`;
    expect(await shared.evaluate(code)).toEqual(await shared.evaluate(`(0, eval)(${JSON.stringify(code)})`));
  });

  test("arithmetic on provable numbers is left as it is", () => {
    const options = { language: "typescript", mostTokens: 100, operators: new Set(["+", "*"]), constants: new Set() };
    const compiled = (code) => compileCell(code, options).code;
    expect(compiled("() => { let s = 0; for (let i = 0; i < 9; i++) s += i * 0.5; return s }")).not.toMatch(
      /\$\$(?!turn)/,
    );
    expect(compiled("(x: number) => x * 2")).toContain("$$");
  });
});

describe("operators on library values", () => {
  const SET_UP = "var A = mat([[1, 2], [3, 4]]), v = vec(1, 2);";
  test.each([
    [
      "A + A",
      [
        [2, 4],
        [6, 8],
      ],
    ],
    [
      "A - 1",
      [
        [0, 1],
        [2, 3],
      ],
    ],
    [
      "10 - A",
      [
        [9, 8],
        [7, 6],
      ],
    ],
    [
      "A * A",
      [
        [7, 10],
        [15, 22],
      ],
    ],
    [
      "A ** 2",
      [
        [7, 10],
        [15, 22],
      ],
    ],
    [
      "2 * A / 4",
      [
        [0.5, 1],
        [1.5, 2],
      ],
    ],
    ["-A * v + v", [-4, -9]],
    ["+v", [1, 2]],
    ["(() => { let s = +v; return -s + +'2' })()", [1, 0]],
    ["({ __proto__: { v }, f(key) { return super[key] += v } }).f('v')", [2, 4]],
    ["A * [1, 1]", [3, 7]],
    ["v * v + 1", 6],
    ["10 ** v - v ** 2", [9, 96]],
    ["A[1][0] + v[1]", 5],
    [
      "A[0][1] += 5; A",
      [
        [1, 7],
        [3, 4],
      ],
    ],
    ["v[0] = 9; v", [9, 2]],
    ["v += v; v *= 2; v -= 1; v /= 2; v", [1.5, 3.5]],
    ["const o = { v }; o.v += v; o['v'] *= 2; o.v", [4, 8]],
    ["v * 2 + (v.set(0, 100), 0)", [2, 4]],
    ["v + (v = vec(5, 5))", [6, 7]],
    ["2 * v + await v", [3, 6]],
    ["class P { #w = v * 2; get w() { return this.#w += v } }; v * 1 + new P().w", [4, 8]],
    ["((w = v * 3) => w)()", [3, 6]],
    ["function* f() { return v + (yield) }; const it = f(); it.next(); it.next(v).value", [2, 4]],
    ["(() => { let s = 0; for (const p of [v, v]) s += p; return s })()", [2, 4]],
    ["(() => { let s = 1; const set = () => { [s] = [v] }; set(); return s * 2 })()", [2, 4]],
    ["((x) => { var x; return x * 2 })(v)", [2, 4]],
    ["(() => { let s = 1; eval('s = v'); return s * 2 })()", [2, 4]],
    ["((x: number) => x * 2)(v as any)", [2, 4]],
  ])("%s", async (code, expected) => {
    const result = await shared.evaluate(SET_UP + code);
    expect(result.toArray?.() ?? result).toEqual(expected);
  });

  test("a missing operator or a wrong operand is an error, not NaN", async () => {
    const { evaluate } = await session();
    await expect(evaluate("vec(1, 2) + {}")).rejects.toThrow(TypeError);
    await expect(evaluate("new LkTracker() * 2")).rejects.toThrow("There is no operator * for LkTracker and number");
  });

  test.each(["complex(1, 2) < 3", "vec(1, 2) & vec(1, 2)", "Math.abs(vec(1, 2))", "let v = vec(1, 2); v++"])(
    "%s, which takes a library value for a number, gets a warning",
    async (code) => {
      const { execute, printed } = await session();
      await execute("vec(1, 2) * 2 + vec(1, 1); 'v = ' + vec(1, 2)");
      await execute("vec(1, 2) * 2 + null.x");
      await execute("1");
      expect(printed.stderr).toBe("");
      await execute(code);
      expect(printed.stderr).toContain("where a number is needed");
    },
  );
});

describe("a list of indices", () => {
  const SET_UP = "var A = mat([[1, 2], [3, 4]]), i = 1;";

  test.each([
    ["A[1, 0]", "3"],
    ["A[i, i - 1] * 2 + (A * A)[0, 1]", "16"],
    ["A[0, 1] = 9; A[i, 0] += 5; A[i--, i]++; `${A.toArray()}`", "'1,9,9,4'"],
    ["[A[0, 0], A[1, 1]] = [7, 8]; A.trace()", "15"],
    ["new (class extends Matrix { bump() { return this[1, 1] *= 3 } })(A).bump()", "12"],
    ["Channel8.from(A)[0, 1].toFixed(1)", "'2.0'"],
    ["A[(1, 0)]", "Vector2 [1, 2]"],
    ["[[1, 2], 5][0, 1]", "5"],
  ])("%s gives %s", async (code, expected) => {
    expect(await shared.shown(SET_UP + code)).toBe(expected);
  });

  test.each(["vec(1, 2)[0, 1]", "A[0, 1, 0]", "Image.create(2, 2)[0, 1]"])("%s is an error", async (code) => {
    expect(await shared.shown(SET_UP + code)).toContain("TypeError: Too many indices");
  });
});

describe("keys", () => {
  const VALUES = [
    "vec(1, 2, 3)",
    "Matrix.identity(3)",
    "Channel8.from([[1, 2], [3, 4]])",
    "Channel.from([[1, 2], [3, 4]]).fft().row(0)",
    "Channel.from([[1, 2], [3, 4]]).fft()",
  ];
  // Real vectors and matrices select by these, or refuse them in `pick` and `put`.
  const LISTS = "[0, 1], [], [true, false], new Int32Array(2), vec(0, 1), vec(1), x, [vec(0), vec(1)]";
  const KEYS = `[[-1.5, 1e21], Array(1e5).fill(10), true, false, null, undefined, {}, new Set(), (a) => a > 2, function (a) {}, "1:3", new Date(), new Date(NaN),
    -1, 0.5, NaN, Infinity]`;

  test.each(VALUES)("%s refuses what is no index, and stays as it was", async (value) => {
    const accepted = await shared.evaluate(`var x = ${value}, before = x.clone();
      const fails = (action) => { try { action() } catch (error) { return /index|out of range|whole number/i.test(error.message) } };
      [[...${KEYS}, ${value.includes("fft") ? LISTS : ""}].filter((key) => !fails(() => x[key]) || !fails(() => x[key] = x[0]) || !fails(() => x[key] += 1)).map(String),
        Object.keys(x), x.equals(before)]`);
    expect(accepted).toEqual([[], [], true]);
  });

  test.each(VALUES)("%s takes properties of the script's own", async (value) => {
    const names = ["tag", "my label", "a-b", "größe", "a,b", "e", "functional", "2024-01-01"];
    const code = `var x = ${value}; String(x); ${JSON.stringify(names)}.map((name) => [x[name], x[name] = 1, x[name]])`;
    expect(await shared.evaluate(code)).toEqual(names.map(() => [undefined, 1, 1]));
  });

  test.each(["Image.create(2, 2)", "new Circle([0, 0], 1)"])("%s, which has no elements, says so", async (value) => {
    const { evaluate, printed } = await session();
    await evaluate(`var x = ${value}; x.label = x.other`);
    for (const key of ["0", "-1", "[0, 1]", "x > 2", "vec(0, 1)"]) {
      await expect(evaluate(`x[${key}] = 1`)).rejects.toThrow(/^(Image|Circle) has no elements/);
    }
    expect(printed.stderr).not.toContain("has no elements");
    expect(await evaluate("[x[0], Object.keys(x)]")).toEqual([undefined, ["label"]]);
    expect(printed.stderr).toContain("has no elements");
  });

  test("a list of indices on an array is JavaScript's, with a warning unless the comma is meant", async () => {
    const { evaluate, printed } = await session();
    await evaluate(
      "var a = [[1, 2], [3, 4], [5, 6]], i = 0; a[i++, 0]; a[i = 1, 0]; a[console.log(), 0]; mat(a)[2, 0]",
    );
    expect(printed.stderr).toBe("");
    expect(await evaluate("for (i = 0; i < 3; i++) a[i, 0]; a[2, 0]")).toEqual([1, 2]);
    expect(printed.stderr.match(/Write a\[i\]\[j\]/g)).toHaveLength(2);
  });
});
