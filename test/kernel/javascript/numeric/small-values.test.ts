// Compiled code has its own arithmetic for small values, and its own copies of them. Neither may show.
import fc from "fast-check";
import { expect, test } from "vitest";
import { session } from "../../../support/sandbox.ts";
import { outcomeOf, tiers } from "./support.ts";

const SEEDS = Number(process.env.GLUEPAD_SEEDS ?? 80);
const sandboxes = tiers();

const written = (write, ...parts) => fc.tuple(...parts).map((texts) => write(...texts));
const oneOf = (...texts) => fc.constantFrom(...texts);
const shallow = (leaf, ...nodes) => fc.oneof({ maxDepth: 2, depthIdentifier: "expression" }, leaf, ...nodes);

/** Vectors of n elements and n×n matrices, where `big` has views and `alias` is `u`. */
const statementsFor = (n) =>
  fc.letrec((tie) => {
    const [v, m, x] = ["vector", "matrix", "number"].map(tie);
    const sign = oneOf("+", "-");
    const index = oneOf(0, n - 1, `i % ${n}`);
    const several = (item) => fc.array(item, { minLength: n, maxLength: n });
    return {
      number: shallow(
        oneOf("0.1", "(-0)", "3", "i", "s", "1e200", "1e-170"),
        written((a, b) => `(${a} * ${b})`, v, v),
        written((a) => `${a}.norm()`, v),
        written((a, k) => `${a}[${k}]`, v, index),
        written((a, r, c) => `${a}[${r}, ${c}]`, m, index, index),
        written((a) => `${a}.sum()`, m),
      ),
      vector: shallow(
        oneOf("u", "v", "alias", "column", "held.v", "A[0]"),
        written((a, op, b) => `(${a} ${op} ${b})`, v, sign, fc.oneof(v, x)),
        written((a, op, b) => `(${a} ${op} ${b})`, x, oneOf("*", "-", "/", "+"), v),
        written((a, b) => `(${a} * ${b})`, m, v),
        written((a, b) => `(${a} * ${b})`, v, fc.oneof(m, x)),
        written((a, name, b) => `${a}.${name}(${b})`, v, oneOf("mulElements", "div", n === 3 ? "cross" : "sub"), v),
        written((a) => `twice(-${a})`, v),
        written(
          (size) => `(Vector.ones(${n}) * ${size} + vec(${Array(n).fill(0)})).normalize()`,
          oneOf(0.3, 1e200, 1e-170),
        ),
        several(oneOf("0.3", "i", "-s")).map((list) => `vec(${list})`),
      ),
      matrix: shallow(
        oneOf("A", "B", "block"),
        written((a, op, b) => `(${a} ${op} ${b})`, m, oneOf("+", "-", "*", "*"), fc.oneof(m, x)),
        written((a, way) => `${a}.${way}`, m, oneOf("T", "transpose()", "abs()")),
        several(several(oneOf("0.7", "i", "-1"))).map((rows) => `mat([${rows.map((row) => `[${row}]`)}])`),
      ),
      statement: fc.oneof(
        written((target, a) => `${target} = ${a}`, oneOf("u", "v", "held.v"), v),
        written((target, a) => `${target} = ${a}`, oneOf("A", "B"), m),
        written((a) => `s = ${a}`, x),
        written((a, k, b) => `${a}[${k}] = ${b}`, oneOf("u", "v", "alias", "column", "held.v"), index, x),
        written((a, k, b) => `${a}[${k}, 0] += ${b}`, oneOf("A", "B", "block", "big"), index, x),
        written((a) => `${a}.scaleInPlace(0.5)`, oneOf("u", "v", "A", "big")),
        written((a) => `{ const made = ${a}, same = made; same[0] = i; log.push(made, same) }`, v),
        written((a) => `if (i === 2) log.push(String(${a}))`, v),
      ),
    };
  }).statement;

const programs = fc.integer({ min: 1, max: 8 }).chain((n) =>
  fc.array(statementsFor(n), { minLength: 3, maxLength: 7 }).map(
    (statements) => `{
      const big = Matrix.randomNormal(20, 20, { seed: 1 }), block = big.block(0, 0, ${n}, ${n}), column = block.col(0);
      let u = Vector.randomNormal(${n}, { seed: 2 }), v = u / 3, A = block * 1, B = A.T, s = 0.25;
      const alias = u, held = { v }, log = [], twice = (x) => x + x;
      for (let i = 0; i < 4; i++) { ${statements.join(";\n")} }
      const all = [u, v, alias, held.v, A, B, big, ...log];
      [s, all.map((one) => [one.constructor.name, one.toArray?.() ?? one, all.indexOf(one)])] }`,
  ),
);

test("generated programs have the interpreter's bits, classes and identities", async () => {
  for (const code of fc.sample(programs, { seed: 1, numRuns: SEEDS })) {
    expect(await sandboxes.forced.evaluate(code), code).toEqual(await sandboxes.interpreted.evaluate(code));
  }
}, 600_000);

test.each([1, 2, 3, 5, 8])("systems of %i unknowns have the library's bits, in any units", async (n) => {
  const code = `{ const found = [], units = (seed, decades) => 10 ** (Vector.randomNormal(${n}, { seed }) * decades);
    const systems = Array.from({ length: 200 }, (_, seed) => {
      const [rows, cols] = [units(seed, [0, 0, 1, 9][seed & 3]), units(seed + 1, [0, 1, 3, 0, 30][seed % 5])];
      const plain = Matrix.randomNormal(${n}, ${n}, { seed });
      return (seed % 3 ? plain : (plain * 2).round()).mulElements(rows.outer(cols));
    });
    const b = Vector.range(${n}) - 1, B = b.outer(vec(0.1, -0, 3)), attempt = (A) => {
      try { found.push((A * 1).inv(), (A * 1).solve(b), (A * 1).solve(B)) } catch (error) { found.push(error.message) }
    };
    for (const A of systems) attempt(A);
    found.map((one) => one.toArray?.() ?? one) }`;
  expect(await sandboxes.forced.evaluate(code)).toEqual(await sandboxes.interpreted.evaluate(code));
});

test.each([
  ["a matrix is not square", "Matrix.identity(2)", "Matrix.ones(2, 3)", "(a * 1).inv()"],
  ["lengths differ", "vec(1, 2)", "vec(1, 2, 3)", "a + vec(i, 1)"],
  ["a row is stretched", "mat([[1, 2], [3, 4]])", "mat([[1, 2]])", "a + mat([[i, 1], [0, 1]])"],
  ["a product does not fit", "Matrix.ones(2, 2)", "Matrix.ones(2, 3)", "a * vec(i, 1)"],
  ["a product is large", "Matrix.ones(2, 1)", "Matrix.ones(9, 1)", "a * a.T"],
  ["the operand is large", "Vector.ones(4)", "Vector.ones(65)", "a * i"],
  ["it has another element type", "vec(1, 2)", 'vec(1, 2).cast("f32")', "a / 3"],
  ["it is a channel", "mat([[1]])", "Channel64F.from([[1]])", "a * 2"],
  ["it has no cross product", "Vector.ones(3)", "new Vector([1, 2, 3])", "(a * 1 * a) * a.cross(vec(i, 0, 1))"],
  ["it is empty", "Vector.ones(1)", "Vector.ones(0)", "-a"],
])("the library takes over when %s", async (_name, usual, odd, formula) => {
  const code = `{ let a = ${usual}, b; const odd = ${odd}; for (let i = 0; i < 9; i++) { if (i === 6) a = odd; b = ${formula} } b }`;
  expect(await outcomeOf(sandboxes.forced, code)).toEqual(await outcomeOf(sandboxes.interpreted, code));
});

test.each([
  ["an inner loop", "for (let k = 0; k < 2; k++) for (let i = 0; i < 3e5; i++) x = x * 0.5 + 1"],
  ["recursion", "const f = (n) => { if (n === 0) x = x * 0.5 + 1; else { f(n - 1); f(n - 1) } }; f(19)"],
  ["rows of large matrices", "for (let i = 0; i < 100; i++) x = x * 0.5 + Matrix.ones(2e4, 8).row(0)"],
])("what is dropped in %s does not fill the memory", async (_name, code) => {
  const { evaluate } = await session({ memoryMb: 32 });
  expect(await evaluate(`{ let x = Vector.zeros(8); ${code}; x[7] }`)).toBe(2);
});
