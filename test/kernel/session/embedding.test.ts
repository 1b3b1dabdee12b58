import { fileURLToPath } from "node:url";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Sandbox } from "../../../kernel/index.ts";
import * as library from "../../../stdlib/index.ts";
import { finished } from "../../support/cli.ts";
import { session, sharedSession } from "../../support/sandbox.ts";

const shared = sharedSession();

describe("values", () => {
  test("random data comes back from a script and through a host function unchanged", async () => {
    const { sandbox, evaluate } = await session({ globals: { echo: (value) => value } });
    await evaluate("const through = (value) => echo(value)");
    const kinds = {
      withBigInt: true,
      withDate: true,
      withMap: true,
      withSet: true,
      withTypedArray: true,
      stringUnit: "binary",
    };
    for (const value of [...fc.sample(fc.anything(kinds), { seed: 5, numRuns: 200 }), "a\0b\ud800", -0]) {
      expect(await sandbox.call("through", value)).toEqual(value);
    }
  });

  test("cycles and sharing are kept, an instance becomes its fields, and a promise is awaited", async () => {
    const { evaluate } = await session();
    const [a, b] = await evaluate("const o = new (class { x = 1 })(); o.self = o; Promise.resolve([o, o])");
    expect([a === b, a.self === a, a.x]).toEqual([true, true, 1]);
  });

  test("library values cross as library values, and are copies", async () => {
    const given = library.mat([
      [4, 1],
      [2, 3],
    ]);
    const { evaluate } = await session({ globals: { given, norm: (v) => v.norm() } });
    const { x, picture, length } = await evaluate(
      "const x = given.solve([1, 2]) * 10; given.set(0, 0, 9); ({ x, picture: Channel.from([[0.5]]), length: norm(vec(3, 4)) })",
    );
    expect(x).toBeInstanceOf(library.Vector2);
    expect([x.equals([1, 6], 1e-12), picture.gaussianBlur(1).width, length, given.get(0, 0)]).toEqual([true, 1, 5, 4]);
  });

  test.each([
    ["Symbol()", "symbol"],
    ["[Promise.resolve()]", "await it first"],
  ])("%s is refused", async (code, message) => {
    await expect(shared.evaluate(code)).rejects.toThrow(message);
  });
});

describe("functions", () => {
  test("of the host are sync or async as they are there, and their errors can be caught", async () => {
    const counter = {
      total: 0,
      add(n) {
        this.total += n;
        return this.total;
      },
    };
    const fail = async () => Promise.reject(new RangeError("no"));
    const { evaluate } = await session({ globals: { counter, twice: async (n) => 2 * n, fail } });
    expect(
      await evaluate(
        "[counter.add(2) + 1, await twice(4), await fail().catch((e) => e instanceof RangeError && e.message)]",
      ),
    ).toEqual([3, 8, "no"]);
    expect(counter.total).toBe(2);
  });

  test("of the script are called by name, or as values", async () => {
    const { sandbox, evaluate } = await session();
    const triple = await evaluate("const tools = { k: 3, async scale(v) { return v * this.k } }; (n) => n * 3");
    expect((await sandbox.call("tools.scale", library.vec(1, 2))).toArray()).toEqual([3, 6]);
    expect(await triple(2)).toBe(6);
    await expect(sandbox.call("nothing")).rejects.toThrow('The script has no function "nothing"');
    await sandbox.reset();
    await expect(triple(2)).rejects.toThrow("lost when the sandbox restarted");
  });

  test("a host function may call back into the script that waits for it", async () => {
    const { evaluate } = await session({
      globals: { each: (items, fn) => Promise.all(items.map((item) => fn(item))) },
    });
    expect(await evaluate("await each([1, 2], async (n) => n * 10)")).toEqual([10, 20]);
  });
});

test("an error keeps its name, its message and the script's stack", async () => {
  const error = await (await session())
    .evaluate("function f() {\n  return mat([[0]]).inv()\n}\nf()")
    .catch((thrown) => thrown);
  expect(error).toBeInstanceOf(library.SingularMatrixError);
  expect(error.stack).toBe(`SingularMatrixError: ${error.message}\n    at f (<code>:2:21)\n    at <code>:4:1`);
});

test("evaluations run in the order of the calls", async () => {
  const { evaluate } = await session();
  const results = [
    evaluate("let n = await new Promise((done) => setTimeout(done, 20, 1))"),
    evaluate("n++"),
    evaluate("n"),
  ];
  expect(await Promise.all(results)).toEqual([undefined, 1, 2]);
});

test.each([
  [{ timeout: 1 }, 'Did you mean "timeoutMs"?'],
  [{ memoryMb: 0 }, "at least 8 MB"],
  [{ timeoutMs: Number.NaN }, "must be a positive number"],
  [{ allowRead: "/data" }, "must be an array of paths"],
  [{ globals: { a: Symbol() } }, "symbol"],
])("wrong options are refused: %o", async (options, message) => {
  await expect(Sandbox.create(options)).rejects.toThrow(message);
});

test("disposing rejects what is under way and what comes after", async () => {
  const { sandbox, evaluate } = await session();
  sandbox.on("stream", () => sandbox.dispose());
  const results = await Promise.allSettled([evaluate("console.log(); for (;;);"), evaluate("1")]);
  expect(results.map(({ reason }) => reason.message)).toEqual(["The sandbox is disposed", "The sandbox is disposed"]);
});

test.each(["await sandbox.dispose()", ""])("a sandbox keeps no process alive after `%s`", async (ending) => {
  const entry = JSON.stringify(fileURLToPath(new URL("../../../dist/index.js", import.meta.url)));
  const program = `import { Sandbox } from ${entry}; const sandbox = await Sandbox.create();
    console.log(await sandbox.evaluate("setInterval(() => {}); 2")); ${ending}`;
  expect(await finished([process.execPath, "--input-type=module", "-e", program])).toEqual({
    stdout: "2\n",
    stderr: "",
    status: 0,
  });
});
