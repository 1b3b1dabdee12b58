import { Console } from "node:console";
import { runInThisContext } from "node:vm";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { session } from "../../support/sandbox.ts";

/** What Node prints for the same code. */
function nodePrints(code) {
  let text = "";
  const stdout = { write: (more) => (text += more) };
  runInThisContext(`(console) => { ${code} }`)(new Console({ stdout, ignoreErrors: false, colorMode: false }));
  return text;
}

async function expectAsNode(programs) {
  const { evaluate, printed } = await session();
  for (const code of programs) {
    printed.stdout = "";
    await evaluate(`(() => { ${code} })()`);
    expect(printed.stdout, code).toBe(nodePrints(code));
  }
}

describe("console prints as Node does", () => {
  test("values of every kind", () =>
    expectAsNode(
      [
        "1, -0, NaN, 10n, 'text', ['text', 'it\\'s'], null, undefined, Symbol('s'), Symbol()",
        "{ a: { b: { c: { d: 1 }, e: {}, f: [], g: [1], h: new Map([[1, 2]]) } } }",
        "((o) => (o.self = o, o.list = [o], o))({})",
        "new Map([[{ k: 1 }, new Set([1, 'a'])]]), new Map(), new WeakMap(), new WeakSet()",
        "new Set(Array.from({ length: 150 }, (_, i) => i)), new Map(Array.from({ length: 150 }, (_, i) => [i, 7]))",
        "Array.from({ length: 150 }, (_, i) => ({ i })), Array.from({ length: 5000 }, (_, i) => i)",
        "[1, , , 4], new Array(7), Object.assign([1], { extra: true })",
        "Object.assign([], { 3: 'a', 5000: 'b' }), new Array(5000), new Array(5000).fill(1, 90)",
        "new Float64Array([1.5, 2]), new Uint8Array(300), new BigInt64Array(1), new Uint8Array([1, 2]).buffer",
        "new (class Point { x = 1 })(), new (class List extends Array {})(2), new (class Bag extends Map {})()",
        "class A {}, class B extends Map {}, function f() {}, () => {}, async function g() {}, function* h() {}",
        "Object.assign(function f() {}, { a: 1 }), Object.create(null), Object.create({ a: 1 })",
        "{ get a() { return 1 }, set b(x) {}, get c() { return 1 }, set c(x) {}, [Symbol('k')]: 1, 'a-b': 2 }",
        "new Date(0), new Date(NaN), /a\\/b/gi, Object(1), Object('ab'), Object(true)",
        "Promise.resolve({ a: 1 }), new Promise(() => {}), (function* () {})(), Math",
        'new Proxy({ a: 1 }, {}), JSON.parse(\'{"__proto__": 1, "constructor": 2}\')',
        "{ [Symbol.for('nodejs.util.inspect.custom')]: () => 'mine' }, [{ [Symbol.for('nodejs.util.inspect.custom')]: () => ({ a: 1 }) }]",
        "'%s is %d%% %i %f %j %O %s', 'x', '4', 2.5, '1.5', { a: [1] }, { b: 2 }, { toString: () => 'own' }, 'more'",
        "['x'.repeat(20000)]",
      ].map((values) => `console.log(${values})`),
    ));

  test("random data", () => {
    const values = fc.sample(fc.jsonValue({ maxDepth: 5 }), { seed: 3, numRuns: 150 });
    return expectAsNode(values.map((value) => `console.log(JSON.parse(${JSON.stringify(JSON.stringify(value))}))`));
  });

  test("tables, groups, counts and dir", () =>
    expectAsNode([
      "console.table([{ a: 1, b: 'x' }, { a: 2, c: [1] }]); console.table({ r: [1, 2] }, ['1']); console.table(3)",
      "console.group('g'); console.log({ a: 1 }, 'x\\ny'); console.groupEnd(); console.log()",
      "console.count(); console.count(); console.countReset(); console.count(); console.count('k')",
      "console.dir({ a: { b: { c: { d: 1 } } } }, { depth: null }); console.dir({ a: {b: 1} }, { depth: 0 })",
      ...[
        "colors: true",
        "maxArrayLength: 2, maxStringLength: 3",
        "maxArrayLength: 0",
        "maxArrayLength: null, breakLength: Infinity",
        "compact: false, sorted: true, numericSeparator: true, depth: undefined",
        "showHidden: false, customInspect: false",
      ].map(
        (options) =>
          `console.dir({ z: "long text", a: Array(150).fill(12345), m: new Set([1, 2, 3]) }, { ${options} })`,
      ),
    ]));

  test("dir prints, and says so, when it cannot follow one of Node's options", async () => {
    const { evaluate, printed } = await session();
    await evaluate("console.dir([1], { showHidden: true })");
    expect(printed).toEqual({ stdout: "[ 1 ]\n", stderr: expect.stringContaining("showHidden") });
  });
});

describe("one printing has a budget", () => {
  test("which data of everyday size does not reach", () =>
    expectAsNode([
      "console.log(Array.from({ length: 100 }, (_, i) => Array.from({ length: 100 }, (_, j) => i / (j + 1))))",
      "console.log(Object.fromEntries(Array.from({ length: 5000 }, (_, i) => ['k' + i, i])))",
      "const shared = { a: [1] }; console.log([shared, [shared, [shared]], shared], 'x'.repeat(3e5))",
      "console.table(Array.from({ length: 1000 }, (_, i) => ({ i, half: i / 2, name: 'n' + i })))",
      "console.table(new Map([['a', 1]])); console.table(new Set([2])); console.table([new Uint8Array(2), 3]); console.table([])",
    ]));

  test.each([
    ["Array(100).fill(Array(100).fill('x'.repeat(1e4)))", /\[Array\]\n\]$/],
    ["Object.fromEntries(Array.from({ length: 1e5 }, (_, i) => ['k' + i, i]))", /'...': [89]\d{4} more keys\n}$/],
    ["Array(100).fill(Array(100).fill(Matrix.random(50, 50)))", /\[Matrix\]/],
    ["Array(100).fill(Array(100).fill(new Error('x'.repeat(1e6))))", /\[Error\]/],
    ["'x'.repeat(3e7)", /^'x{10000}'... 29990000 more characters$/],
  ])("past which %s is cut", async (code, pattern) => {
    const text = await (await session({ memoryMb: 64 })).shown(code);
    expect(text.length).toBeLessThan(1.5e6);
    expect(pattern.test(text), text.slice(-200)).toBe(true);
  });

  test("a table counts the rows that it leaves out, and shows no others", async () => {
    const { evaluate, printed } = await session();
    for (const rows of ["new Float64Array(5000).fill(7)", "new Map(Array.from({ length: 5000 }, (_, i) => [i, 7]))"]) {
      printed.stdout = "";
      await evaluate(`console.table(${rows})`);
      expect(printed.stdout.match(/ 7 +│\n/g)).toHaveLength(1000);
      expect(printed.stdout).toMatch(/┘\n… 4000 more rows\n$/);
    }
  });
});

test("errors, warnings and failed assertions go to standard error; an error prints with the user's frames", async () => {
  const { execute, printed } = await session();
  await execute("console.warn('w'); console.assert(1); console.assert(0, 'a'); console.error(new RangeError('e'))");
  await execute("console.time('t'); console.timeEnd('t')");
  expect(printed.stderr).toBe("w\nAssertion failed: a\nRangeError: e\n    at In[1]:1:77\n");
  expect(printed.stdout).toMatch(/^t: [\d.]+[mµ]?s\n$/);
});

test("display, update, clear and progress come in order with the text", async () => {
  const { sandbox, execute } = await session({ display: { kind: "notebook" } });
  const events = [];
  for (const name of ["stream", "display", "clear", "progress"])
    sandbox.on(name, (event) => events.push([name, event]));
  const result = await execute(`console.log(1); const shown = display(html("<b>")); shown.update(mat([[1]]));
    clearOutput({ wait: true }); progress(2, "Job").update(1); display(markdown("*"))`);
  expect(result).toEqual({ status: "ok" });
  expect(events).toMatchObject([
    ["stream", { text: "1\n" }],
    ["display", { update: false, data: { "text/html": "<b>" } }],
    ["display", { update: true, id: events[1][1].id, data: { "text/html": expect.stringContaining("<table") } }],
    ["clear", { wait: true }],
    ["progress", { label: "Job", done: 0, total: 2, finished: false }],
    ["display", { data: { "text/markdown": "*" } }],
    ["progress", { done: 1, finished: true }],
  ]);
});

test("a script's class gives its own bundle", async () => {
  const { execute, shown } = await session();
  const own = (forms) => `new (class Own { [Symbol.for("Jupyter.display")]() { return ${forms} } })()`;
  const { value } = await execute(own('{ "image/png": new Uint8Array([1]), "application/json": { a: 1 } }'));
  expect(value.data).toEqual({ "text/plain": "Own {}", "image/png": "AQ==", "application/json": { a: 1 } });
  expect(await shown(own("{ html: '' }"))).toContain('"html" is not a MIME type');
});
