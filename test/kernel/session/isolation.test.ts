import { describe, expect, test } from "vitest";
import { session } from "../../support/sandbox.ts";

const globals = {
  echo: (value) => value,
  fail: () => {
    const cause = Object.assign(new Error("why"), { secretRun: () => process.pid });
    throw Object.assign(new Error("no", { cause }), {
      secretOwner: process,
      secretList: [{ url: new URL(import.meta.url) }],
    });
  },
  later: async () => ({ a: [1] }),
  field: (object, key) => object[key],
  callBack: (fn) => fn({ a: 1 }, new Error("x")),
};

test("there is no process, network, environment or loader", async () => {
  const { evaluate } = await session();
  const names = [
    "process",
    "require",
    "module",
    "fetch",
    "WebSocket",
    "Buffer",
    "WebAssembly",
    "Worker",
    "std",
    "os",
    "Deno",
  ];
  expect(await evaluate(`${JSON.stringify(names)}.filter((name) => name in globalThis)`)).toEqual([]);
  for (const [name, refusal] of [
    ["node:fs", "one of Node's own modules"],
    ["fs", "one of Node's own modules"],
    ["std", 'may not import "std"'],
    ["data:text/javascript,1", "neither a path"],
  ]) {
    await expect(evaluate(`await import("${name}")`)).rejects.toThrow(refusal);
  }
});

test("whatever comes from the host has the script's own prototypes and constructors", async () => {
  const { evaluate } = await session({ globals });
  const foreign = await evaluate(`
    const caught = (fn) => { try { fn() } catch (error) { return error } };
    const A = mat([[2]]), found = [A, Matrix, A.solve, A.toArray(), A.svd(), A[Symbol.iterator], console.log, echo, echo({}),
      later(), await later(), caught(fail), caught(() => A.get(9, 9)), caught(() => A.solve()), new TextDecoder(), vec(1, 2)[Symbol.iterator]()];
    await callBack((...values) => { found.push(...values) });
    A.map(function () { found.push(Object(this), arguments); return 0 });
    found.filter((value) => !(value instanceof Object) || value.constructor.constructor("return globalThis")() !== globalThis && value.constructor.constructor === Function).length`);
  expect(foreign).toBe(0);
});

test("errors carry no stack, path or object of the host's", async () => {
  const { evaluate } = await session({ globals });
  for (const code of [
    "fail()",
    "mat([[1]]).solve('x')",
    "mat([[0]]).inv()",
    "readText('a.txt')",
    "await import('./a.ts')",
    "new TextDecoder('x')",
    "atob('*')",
  ]) {
    const text = await evaluate(
      `let all; try { ${code} } catch (e) { all = Object.getOwnPropertyNames(e).map((key) => key + e[key]).join() + e.cause?.stack + Object.keys(e.cause ?? {}) }; all`,
    );
    expect(text, code).not.toMatch(/node:|file:|\.js\b|secret/);
    expect(text, code).not.toContain(process.cwd());
  }
});

test("a __proto__ key stays a key, both ways", async () => {
  const { evaluate } = await session({ globals: { ...globals, given: JSON.parse('{"__proto__": {"polluted": 1}}') } });
  const copy = await evaluate(
    `echo(JSON.parse('{"__proto__": {"polluted": 1}, "constructor": {"prototype": {"polluted": 1}}}'))`,
  );
  expect([Object.keys(copy), copy.polluted, {}.polluted]).toEqual([["__proto__", "constructor"], undefined, undefined]);
  expect(await evaluate("[Object.keys(given), given.polluted]")).toEqual([["__proto__"], undefined]);
  await expect(evaluate(`Matrix.random(1, 1, JSON.parse('{"__proto__": {"seed": 1}}'))`)).rejects.toThrow("__proto__");
});

test("a host function that reads any key hands over no compiler", async () => {
  const { evaluate } = await session({ globals });
  await expect(evaluate("field(() => {}, 'constructor')('return process')")).rejects.toThrow("compiler");
});

test("a library value's inside cannot be seen, and a look-alike is not one", async () => {
  const { evaluate } = await session();
  expect(await evaluate("const A = mat([[1]]); [Reflect.ownKeys(A), A.grid]")).toEqual([[], undefined]);
  for (const self of [
    "{}",
    "Object.create(A)",
    "new Proxy(A, {})",
    "Object.setPrototypeOf(vec(1, 2), Matrix.prototype)",
  ]) {
    await expect(evaluate(`Matrix.prototype.get.call(${self}, 0, 0)`)).rejects.toThrow('needs a Matrix as its "this"');
  }
});

test("sandboxes share nothing", async () => {
  const [one, other] = [await session(), await session()];
  await one.evaluate("Matrix.prototype.det = () => 0; Object.prototype.x = 1; var mine = 1");
  expect(await other.evaluate("[mat([[2]]).det(), {}.x, typeof mine]")).toEqual([2, undefined, "undefined"]);
});

describe("a script that meddles in the middle of a call does no harm", () => {
  test.each([
    [
      "let A = mat([[1, 2]]); A.map((v) => { A = null; for (let i = 0; i < 99; i++) Matrix.zeros(400, 400); return v + 1 }).toArray()",
      [[2, 3]],
    ],
    [
      "const rows = [[1, 2], [3, 4]]; Object.defineProperty(rows, 0, { get() { rows[1] = [5, 6]; return [1, 2] } }); mat(rows).toArray()",
      [
        [1, 2],
        [5, 6],
      ],
    ],
    ["const data = new Float64Array([1, 2]); const v = Vector.from(data); data.buffer.transfer(); v.toArray()", [1, 2]],
    ["let reads = 0; Matrix.random(1, 1, { get seed() { return reads++ ? 'text' : 1 } }); reads", 1],
    [
      "Array.prototype.push = Array.prototype.map = Object.prototype.toString = Function.prototype.call = null; mat([[1, 2]]).toArray()",
      [[1, 2]],
    ],
    ["Object.assign(Object.prototype, { get: 1, value: 2 }); console.log({ a: 1 }); mat([[3]]).svd().s[0]", 3],
    ["Object.freeze(globalThis); vec === vec && vec(3, 4).norm()", 5],
    ["try { mat([[1]]).map(() => { throw vec(3, 4) }) } catch (thrown) { var norm = thrown.norm() }; norm", 5],
  ])("%s", async (code, expected) => {
    expect(await (await session({ memoryMb: 16 })).evaluate(code)).toEqual(expected);
  });
});
