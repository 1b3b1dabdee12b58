import { resolve } from "node:path";
import { addDays } from "date-fns";
import Decimal from "decimal.js";
import { mat4, vec3 } from "gl-matrix";
import { Matrix, SVD } from "ml-matrix";
import { afterAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { SandboxPool } from "../../../kernel/index.ts";
import { gluepad } from "../../support/cli.ts";
import { sharedSession } from "../../support/sandbox.ts";

const REAL = "test/fixtures/plugins/real.ts";
const CACHE = resolve("node_modules/.cache");
vi.stubEnv("XDG_CACHE_HOME", CACHE);
const warned = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
afterAll(() => warned.mockRestore());

const shared = sharedSession({ plugins: [REAL] });
const gives = (cases) =>
  test.each(cases)("%s", async (code, value) => expect(await shared.evaluate(code)).toEqual(value));
const throws = (cases) =>
  test.each(cases)("%s throws", (code, message) => expect(shared.evaluate(code)).rejects.toThrow(message));

describe("npm libraries give what they give in Node", () => {
  gives([
    ["mat4.rotateZ(mat4.create(), mat4.create(), 1)", mat4.rotateZ(mat4.create(), mat4.create(), 1)],
    ["addDays(new Date(0), 40)", addDays(new Date(0), 40)],
    ["[new Big(1).div(3).toString(), Big === Decimal]", [new Decimal(1).div(3).toString(), true]],
    [
      "new SVD(new MlMatrix([[3, 1], [0, 2]])).diagonal",
      new SVD(
        new Matrix([
          [3, 1],
          [0, 2],
        ]),
      ).diagonal,
    ],
    ["[SVD === SingularValueDecomposition, statistics.bayesian === statistics.BayesianClassifier]", [true, true]],
    ["[statistics.median([5, 1, 2]), chunk([1, 2, 3], 2), parseJson5('{a: 1}')]", [2, [[1, 2], [3]], { a: 1 }]],
  ]);
  throws([['vec3.length("123")', "vec3.length: argument a must be"]]);
});

test("what cannot be bound is left out, with a warning that names it", async () => {
  expect(await shared.evaluate("[typeof keyed, typeof parsers, typeof promised, typeof unreachable]")).toEqual(
    Array(4).fill("undefined"),
  );
  expect(await shared.evaluate("twice(2)")).toBe(4);
  expect(warned.mock.calls[0][0]).toMatch(/real.ts:\d+: cannot bind keyed: in parameter key.*parsers/s);
  expect(warned.mock.calls[0][0]).not.toMatch(/Interval|Duration/);
  const args = ["run", "--plugin", resolve(REAL), "-e", "console.log(1)"];
  const { stdout, stderr } = await gluepad(args, { env: { XDG_CACHE_HOME: CACHE } });
  expect(stdout).toBe("1\n");
  expect(stderr).toMatch(/cannot bind keyed: .*cannot bind promised: it is declared, but/s);
});

describe("async iterables, signals and addresses", () => {
  test("a loop that is left closes the host's generator", async () => {
    const code = "const seen = []; for await (const n of countTo(9)) if (seen.push(n) > 1) break; seen";
    expect(await shared.evaluate(code)).toEqual([1, 2]);
    await expect.poll(() => shared.evaluate("closed"), { timeout: 20_000 }).toEqual(["countTo"]);
  });
  gives([
    ["for await (var only of new Track()); only", 1],
    ["[await total((async function* () { yield 1; yield 2 })()), await total(countTo(4))]", [3, 10]],
    [
      "const control = new AbortController(), job = untilAborted({ signal: control.signal }); control.abort('enough'); job.catch(String)",
      "enough",
    ],
    ["untilAborted({ signal: AbortSignal.timeout(1) }).catch((error) => error.name)", "TimeoutError"],
    [
      "const url = below(new URL('file:///a/b'), 'c?n=1'); url.searchParams.set('n', '2'); [url instanceof URL, `${url}`]",
      [true, "file:///a/c?n=2"],
    ],
  ]);
  throws([
    ["total((async function* () { yield '1' })())", "Each element must be number"],
    ["total(5)", "must be AsyncIterable<number>"],
    ["untilAborted({ signal: {} })", "options.signal must be AbortSignal"],
    ["below({ href: 'file:///' }, 'a')", "must be string | URL"],
  ]);
});

describe("generics are checked by their constraint, and callbacks get their this", () => {
  gives([
    [
      "[longer([1], [1, 2]), longer('ab', 'c'), longer({ length: 1, more: 2 }, '')]",
      [[1, 2], "ab", { length: 1, more: 2 }],
    ],
    ["[pluck({ a: 1 }, 'a'), unbox({ content: 2 })]", [1, 2]],
    ["new Track().reveal()", 1],
    ["[keyOf('a', 1), keyOf(2, new Date(3))]", ["a 1", "2 3"]],
    ["withThis(function (n) { return this.base + n })", 42],
    ["const mine = new Track(); let self; mine.each(function () { self = this }); self === mine", true],
  ]);
  throws([
    ["keyOf(null, 1)", "argument key must be {}"],
    ["longer(1, 2)", "argument a must be { length: number }"],
    ["pluck(1, 'a')", "argument holder must be"],
    ["pluck({}, {})", "argument key must be string | number"],
    ["unbox({ content: '2' })", "box.content must be number"],
  ]);
});

describe("JSON.stringify", () => {
  const fields = { points: [{ x: 1 }], weights: { 0: 1, 1: 2 }, tags: {} };
  gives([
    ["JSON.parse(JSON.stringify(new Track()))", fields],
    ["class Named extends Track { name = 'a' }; JSON.parse(JSON.stringify(new Named()))", { ...fields, name: "a" }],
    ["JSON.stringify(new Decimal(1.5))", '"1.5"'],
  ]);
  throws([["const ring = new Track(); ring.next = ring; JSON.stringify(ring)", "circular"]]);
});

describe("what the host writes into an argument arrives", () => {
  const sum = [...vec3.add([], [1, 2, 3], [1, 1, 1])];
  gives([
    ...["[]", "vec3.create()", "vec(0, 0, 0)"].map((out) => [
      `var out = ${out}; [vec3.add(out, [1, 2, 3], [1, 1, 1]) === out, [...out]]`,
      [true, sum],
    ]),
    ["var both = [1, 2, 3]; vec3.add(both, both, [1, 1, 1]); both", sum],
    [
      "const row = [2], data = { rows: [[1], row], seen: new Set([1]), old: 1 }; rearrange(data); [data, data.rows[0] === row]",
      [{ rows: [[2, 9], [1]], seen: new Set([1, 9]) }, true],
    ],
    ["const bytes = new Uint8Array(3); [await fillLater(bytes.subarray(1)), bytes]", [2, Uint8Array.of(0, 7, 7)]],
    ["vec3.length(Object.freeze([3, 4, 0]))", 5],
  ]);
  throws([
    ["vec3.zero(Object.freeze([1, 2, 3]))", "an argument that is frozen"],
    ["rearrange(new (class { rows = [[1]]; seen = new Set() })())", "cannot arrive"],
  ]);
});

describe("a write into the copy that a property gives arrives, or is an error", () => {
  gives(
    [
      ["points.push({ x: 2 })", "points", [{ x: 1 }, { x: 2 }]],
      ["points[0].x = 2", "points", [{ x: 2 }]],
      ["points.pop()", "points", []],
      ["weights[0] = 2", "weights[0]", 2],
      ["weights.subarray(1).fill(0)", "weights.join()", "1,0"],
      ["tags.set('b', []).delete('a')", "tags.size", 1],
      ["tags.get('a').pop()", "tags.get('a')", []],
    ].map(([write, read, value]) => [`{ const one = new Track(); one.${write}; one.${read} }`, value]),
  );
  gives([
    ["{ const one = new Track(), first = pointsOf(one); one.points[0].x = 5; first() }", 5],
    [
      "{ const one = new Track(), w = one.weights; for (const i of [0, 1]) w[i] *= 3; one.weights = w; one.weights[1] }",
      6,
    ],
    [
      "{ const one = new Track(), list = one.points; list.pop(); await 0; list.push({ x: 5 }); one.points }",
      [{ x: 5 }],
    ],
  ]);
  throws([
    ["{ const one = new Track(), old = one.points; one.points = []; old.push({ x: 2 }) }", "has changed since"],
    ["{ const one = new Track(); one.points.push(7); one.points }", "Track.points"],
    ["closed.push('a')", "closed gives a copy"],
  ]);
  gives([
    [
      "const track = new Track(), points = structuredClone(track.points); points[0].x++; track.points = points; track.points",
      [{ x: 2 }],
    ],
    [
      "track.weights = track.weights.map((w) => 2 * w); [Vector.from(track.weights).toArray(), [...track.tags]]",
      [[2, 4], [["a", [1]]]],
    ],
    ["mat([[1, 2]]).shape.reverse()", [2, 1]],
  ]);
  test("and it prints as plain data", async () =>
    expect(await shared.shown("new Track().points")).toBe("[ { x: 1 } ]"));
});

test("a plugin on the host's list is loaded when it is imported, in each evaluation of a pool", async () => {
  const pool = await SandboxPool.create({
    size: 1,
    optionalPlugins: { shapes: "test/fixtures/bindings/shapes.ts", bits: "test/fixtures/plugins/bits.ts" },
    files: { "uses.ts": 'import { Circle } from "shapes"; export const round = 2 * new Circle(1)' },
  });
  onTestFinished(() => pool.dispose());
  const code = `import { round } from "./uses.ts"; import shapes, { Shape } from "shapes";
    [round.radius, round instanceof Shape, round instanceof Circle, shapes.geo.total([new shapes.geo.Line(2)])]`;
  for (let run = 0; run < 2; run++) expect(await pool.evaluate(code)).toEqual([2, true, false, 2]);
  expect(await pool.evaluate("[typeof Shape, typeof half, typeof URL]")).toEqual([
    "undefined",
    "undefined",
    "function",
  ]);
  await expect(
    pool.evaluate(
      'import { Circle as Round } from "shapes"; new Round(1).scale(Circle.fit([[1, 0], [0, 1], [-1, 0]]))',
    ),
  ).rejects.toThrow("Circle.scale: argument");
  expect(await pool.evaluate('import bits from "bits"; (new bits.Int(7) / new bits.Int(2)).value')).toBe(3);
  await expect(pool.evaluate('import "money"')).rejects.toThrow('may not import "money", only shapes, bits');
});
