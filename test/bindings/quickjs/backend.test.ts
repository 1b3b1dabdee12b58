import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { allEntries } from "../../../bindings/glue/map.ts";
import { libraryMap } from "../../../kernel/library/map.ts";
import { session, sharedSession } from "../../support/sandbox.ts";

describe("bound classes", () => {
  const shared = sharedSession();
  test.each([
    ["[vec(1, 2) instanceof Vector2, vec(1, 2) instanceof Vector, vec(1, 2) instanceof Vector3]", [true, true, false]],
    ["const c = Channel.from([[1]]); [c instanceof Matrix, c.clone().constructor === Channel]", [true, true]],
    ["const A = mat([[1]]); [A.fill(2) === A, A.clone() === A, new Set([A, A.fill(3)]).size]", [true, false, 1]],
    ["try { mat([[0]]).inv() } catch (e) { [e instanceof SingularMatrixError, e instanceof Error] }", [true, true]],
    ["const v = vec(1, 2); v.x = 5; [...v, ...Vector.from(new Uint8Array([7]))]", [5, 2, 7]],
    ["JSON.stringify({ v: vec(1, 2) })", '{"v":[1,2]}'],
    ["class Dot extends Channel8 {}; Dot.zeros(1, 1).type", "u8"],
    ["let sum = 0; for (const x of Vector.from(new Array(10_000).fill(1))) sum += x; sum", 10_000],
  ])("%s", async (code, expected) => {
    expect(await shared.evaluate(code)).toEqual(expected);
  });

  test.each([
    ["mat([[1]]).rows = 2", "Matrix.rows is read-only"],
    ["vec(1, 2).x = 'a'", 'Vector2.x must be number, but got "a"'],
    ["new Vocabulary()", "Vocabulary cannot be constructed. Try Vocabulary."],
    ["Matrix.random(1, 1, { sead: 1 })", 'Did you mean "seed"?'],
    ["mat([[1]]).cholesky({ triangle: 'up' })", '"lower" | "upper"'],
    ["mat([[1]]).map(() => {})", "The callback's result must be number"],
    ["mat([[1, 'a']])", "rows[0][1]"],
    ["vec(1, 2)[2]", "out of range"],
  ])("%s is refused", async (code, message) => {
    await expect(shared.evaluate(code)).rejects.toThrow(message);
  });

  test("a wrong call names the member, the argument, what was passed and the signatures", async () => {
    await expect(shared.evaluate("mat([[1]]).get(0, 'a')")).rejects.toThrow(
      [
        'Matrix.get: argument col must be number, but got "a".',
        "It can be called as:",
        "  Matrix.get(row: number, col: number): number",
        'It was given: (0, "a")',
      ].join("\n"),
    );
  });
});

// Each receiver is made anew, since a call may change it.
const VALUES = `[
  () => undefined, () => null, () => true, () => 0, () => 1, () => 2, () => 3, () => -1, () => 0.5, () => NaN, () => Infinity,
  () => 1e9, () => 2 ** 53, () => 1e-320, () => 1n, () => "", () => "f32", () => "a\\0.png", () => Symbol(), () => [], () => [[]],
  () => [1, 2], () => [NaN, 1e308], () => [1, , 3], () => [[1, 2], [3]], () => [[0, 0], [4, 1], [1, 5], [6, 7], [9, 2], [3, 3]],
  () => ({}), () => ({ length: 1e9 }), () => ({ x: -5, y: 1e9, width: 2, height: 2 }), () => ({ x: 0, y: 0, width: 1, height: 1 }),
  () => Object.create(null), () => new Proxy({}, { ownKeys() { throw 1 } }), () => { const a = []; a.push(a); return a },
  () => new Uint8Array([80, 53, 32, 57]), () => new Float64Array(0), () => (x) => x, () => () => { throw 1 }, () => () => "a",
  () => Matrix, () => AffineTransform2D, () => Promise.resolve(),
  () => vec(1, 2), () => vec(0, 0, 0), () => vec(), () => vec(1, NaN, 3, 4), () => mat([[2, 1], [1, 2]]), () => mat([[NaN, 1]]),
  () => Matrix.zeros(0, 3), () => Matrix.zeros(3, 3), () => Matrix.random(3, 2).transpose(), () => Channel.from([[0, 1], [1, 0]]),
  () => Channel.from(Matrix.random(24, 20)), () => Channel8.zeros(1, 1), () => Channel.zeros(0, 0), () => new Kernel1D([1, 2, 1]),
]`;

const FUZZER = `
  const makers = ${VALUES}, found = new Map(), faults = [];
  /** Results join the pool, which is how instances of classes without a simple constructor get into it. */
  function attempt(label, picks, call) {
    const pool = [...makers, ...[...found.values()].map((value) => () => value)];
    try {
      const result = call(picks.map((pick) => pool[pick % pool.length]()));
      for (const value of [result, ...Object.values(result?.constructor === Object ? result : {})]) {
        const type = value?.constructor;
        if (type && classNames.has(type.name) && !(value instanceof Error) && !found.has(type)) found.set(type, value);
      }
    } catch (error) {
      const isSlip = /Cannot (read|set) properties|is not (a function|iterable)|Invalid (typed )?array|out of bounds|unreachable|allocation failed|call stack/;
      if (error !== 1 && (!(error instanceof Error) || isSlip.test(error.message))) faults.push(label + "(" + picks.map((pick) => makers[pick % pool.length] ?? "an instance") + "): " + error);
    }
  }
  function fuzz(owner, name, kind, lists) {
    const holder = owner ? globalThis[owner] : globalThis;
    const receivers = () => [...makers.slice(-14).map((make) => make()), ...found.values()].filter((value) => value instanceof holder);
    lists.forEach((picks, index) => attempt(owner + "." + name, picks, (values) => {
      if (kind === "new") return new holder(...values);
      const all = kind === "static" ? [holder] : receivers(), self = all[index % all.length] ?? holder.prototype;
      return typeof self[name] === "function" ? self[name](...values) : (self[name] = values[0]);
    }));
  }`;

test("every bound member answers wrong and odd arguments with an error that the script can catch", async () => {
  const globals = [...allEntries(libraryMap())];
  const classes = globals.filter(([, entry]) => entry.kind === "class" && !entry.isError);
  const own = (owner, map, kind) => [...map.entries].map(([name, entry]) => ({ owner, name, kind, entry }));
  const members = [
    ...globals
      .filter(([, { kind }]) => kind === "function")
      .map(([name, entry]) => ({ owner: "", name, kind: "static", entry })),
    ...classes.flatMap(([name, { statics, construct }]) => [
      { owner: name, name: "", kind: "new", entry: construct },
      ...own(name, statics, "static"),
    ]),
    ...classes.flatMap(([name, entry]) => own(name, entry.members, "member")),
  ].filter(({ name }) => !name.startsWith("["));
  expect(members.length).toBeGreaterThan(400);

  const { sandbox, evaluate } = await session({ memoryMb: 64, globals: { names: classes.map(([name]) => name) } });
  await evaluate(`const classNames = new Set(names); ${FUZZER}`);
  const seed = Number(process.env.FUZZ_SEED ?? 1);
  for (const [index, { owner, name, kind, entry }] of members.entries()) {
    const maxLength = Math.min(5, Math.max(1, ...(entry?.signatures ?? []).map(({ parameters }) => parameters.length)));
    // Small numbers come up more often, so that calls get past the checks of their types.
    const pick = fc.oneof(fc.integer({ min: 3, max: 13 }), fc.integer({ min: 0, max: 9999 }));
    const lists = fc.sample(fc.array(pick, { maxLength }), { seed: seed * 10_000 + index, numRuns: 20 * maxLength });
    await expect(sandbox.call("fuzz", owner, name, kind, lists), `${owner}.${name}`).resolves.toBeUndefined();
  }
  expect(await evaluate("faults")).toEqual([]);
  expect(await evaluate("found.size")).toBeGreaterThan(20);
}, 240_000);
