// What every back end must do. Each row is the same in TypeScript and in Lua; one text stands for both.
import { resolve } from "node:path";
import fc from "fast-check";
import { beforeAll, describe, expect, test, vi } from "vitest";
import { glue, t } from "../../bindings/index.ts";
import { live } from "../../kernel/index.ts";
import { vec } from "../../stdlib/index.ts";
import { sharedSession } from "../support/sandbox.ts";

const plugins = ["plugins/money", "plugins/bits", "plugins/writer", "bindings/shapes"].map(
  (name) => `test/fixtures/${name}.ts`,
);

class Account {
  balance = 5;
  deposit(amount) {
    this.balance += amount;
    return this;
  }
}

const globals = {
  fail2: () => {
    throw Object.assign(new RangeError("no", { cause: "why" }), { code: 7 });
  },
  soon: async (value) => value,
  same: (value) => value,
};

beforeAll(() => vi.stubEnv("XDG_CACHE_HOME", resolve("node_modules/.cache")));
const engines = {
  typescript: sharedSession({ plugins, globals }),
  lua: sharedSession({ plugins, globals, language: "lua" }),
};

const VALUES = {
  "the library": [
    ["Matrix.identity(3).trace()", "Matrix.identity(3):trace()", 3],
    ["mat([[4, 1], [2, 3]]).solve(vec(5, 5)).toArray()", "mat({{4, 1}, {2, 3}}):solve(vec(5, 5)):toArray()", [1, 1]],
    ["vec(7, 8)[0] + Matrix.identity(2)[1][1]", null, 8],
    ["var v = vec(1, 2); v.x = 5; v[1] = 6; [...v]", "v = vec(1, 2); v.x = 5; v[1] = 6; v:toArray()", [5, 6]],
    [
      "var t = 0; for (const x of vec(1, 2, 4)) t += x; t",
      "t = 0 for _, x in pairs(vec(1, 2, 4)) do t = t + x end t",
      7,
    ],
    ["(2 * vec(1, 2) - -vec(1, 0) / 2).x", null, 2.5],
    ["(mat([[1, 1], [0, 1]]) ** 5)[0][1]", "(mat({{1, 1}, {0, 1}}) ^ 5)[0][1]", 5],
    [
      "v = vec(1, 5, 9); v[v.gt(2) & ~v.gt(6)] = 0; v[[1, 2]].toArray()",
      "v = vec(1, 5, 9); v[v:gt(2) & ~v:gt(6)] = 0; v[{1, 2}]:toArray()",
      [0, 9],
    ],
    ["mat([[1, 2], [3, 4]]).sum({ axis: 0 }).toArray()", "mat({{1, 2}, {3, 4}}):sum({ axis = 0 }):toArray()", [4, 6]],
    ["Matrix.random(1, 2, {}).shape", null, [1, 2]],
    [
      "Matrix.zeros(2, 2).map((x, row, col) => 10 * row + col).toArray()",
      "Matrix.zeros(2, 2):map(function(x, row, col) return 10 * row + col end):toArray()",
      [
        [0, 1],
        [10, 11],
      ],
    ],
    ["findRoot((x) => x - 2, 0, 4)", "findRoot(function(x) return x - 2 end, 0, 4)", 2],
    [
      "[vec(1, 2) instanceof Vector, vec(1, 2) instanceof Vector3]",
      "instanceof(vec(1, 2), Vector), instanceof(vec(1, 2), Vector3)",
      [true, false],
    ],
    ["Channel8.zeros(1, 1).type", null, "u8"],
    [
      "var A = mat([[1]]); [A.fill(2) === A, A.clone() === A]",
      "A = mat({{1}}); A:fill(2) == A, A:clone() == A",
      [true, false],
    ],
    [
      "try { mat([[0]]).inv() } catch (e) { [e instanceof SingularMatrixError, e.name] }",
      "local _, e = pcall(Matrix.inv, mat({{0}})); instanceof(e, SingularMatrixError), e.name",
      [true, "SingularMatrixError"],
    ],
    [
      "var mine = {}; try { A.map(() => { throw mine }) } catch (e) { e === mine }",
      "mine = {}; select(2, pcall(A.map, A, function() error(mine) end)) == mine",
      true,
    ],
  ],
  "a generated plugin": [
    ["String(2 * new Money(150) + new Money(5) * 2)", "tostring(2 * Money.new(150) + Money.new(5) * 2)", "3.10 EUR"],
    [
      "[new Money(1) < new Money(2), new Money(1) > new Money(2)]",
      "Money.new(1) < Money.new(2), Money.new(1) > Money.new(2)",
      [true, false],
    ],
    ["new Money(1, Currency.Yen).currency", "Money.new(1, Currency.Yen).currency", "JPY"],
    ["await fetchRate(Currency.Yen, { delayMs: 5 }) + 1", "fetchRate(Currency.Yen, { delayMs = 5 }):await() + 1", 161],
    ["[...runningTotal(Float64Array.of(1, 2, 3))]", "runningTotal({1, 2, 3})", [1, 3, 6]],
    ["(2 * Disc.of(3)).radius + Disc.of(2).double()", "(2 * Disc.of(3)).radius + Disc.of(2):double()", 1],
    ["Circle.UNIT == Circle.UNIT", null, true],
    ["Circle.version = 3; Circle.version", null, 3],
    [
      "var round = new Circle(1); round.diameter = 6; round.radius",
      "round = Circle.new(1); round.diameter = 6; round.radius",
      3,
    ],
    [
      "var seen; round.onChange = (r) => { seen = r }; round.onChange(4); seen",
      "round.onChange = function(r) seen = r end; round.onChange(4); seen",
      4,
    ],
    ["counter.count = 4; counter.next() + Up.Top + ORIGIN.x", null, 5],
    ["geo.total([new geo.Line(2)])", "geo.total({ geo.Line.new(2) })", 2],
    [
      "[...new Coins([new Disc(1), new Disc(2)])][1].radius",
      "for _, coin in pairs(Coins.new({ Disc.new(1), Disc.new(2) })) do last = coin end last.radius",
      2,
    ],
    ["draw(round, null, {}); isCircle(round)", "draw(round, nil, {}); isCircle(round)", true],
    ["try { fail() } catch (e) { e instanceof FlatError }", "instanceof(select(2, pcall(fail)), FlatError)", true],
    ["(new Shift(2) * new Shift(3)).inv().apply([0, 0]).x", "(Shift.new(2) * Shift.new(3)):inv():apply({0, 0}).x", -5],
    [
      'var kept = Till.open("kept"); Till.open("dropped"); Till.main(); Till.closed()',
      'kept = Till.open("kept"); Till.open("dropped"); Till.main(); collectgarbage(); Till.closed()',
      ["dropped"],
    ],
  ],
  "a plugin written by hand": [
    ...[
      ["+", "+", 17],
      ["-", "-", 11],
      ["*", "*", 42],
      ["/", "/", 4],
      ["%", "%", 2],
      ["**", "^", 2744],
      ["&", "&", 2],
      ["|", "|", 15],
      ["^", "~", 13],
    ].map(([ours, luas, value]) => [
      `(new Int(14) ${ours} new Int(3)).value`,
      `(Int.new(14) ${luas} Int.new(3)).value`,
      value,
    ]),
    [
      "var a = new Int(1), b = new Int(2); [a < b, a <= a, a > b, b >= a]",
      "a, b = Int.new(1), Int.new(2); a < b, a <= a, a > b, b >= a",
      [true, true, false, true],
    ],
    ["a[2] = 1; a.value + a[2] + WIDTH + BIT_3", null, 46],
    ["Byte.of(511).base16", null, "ff"],
    ["[...await later(() => 7)]", "later(function() return 7 end)", [7]],
  ],
  "a script's subclass": [
    [
      'new (class extends Tax { rate() { return 0.2 } get name() { return "VAT" } })().bill(new Money(500))',
      'Vat = Tax:extend(); Vat.name = "VAT"; function Vat:rate() return 0.2 end; Vat.new():bill(Money.new(500))',
      "1.00 EUR VAT",
    ],
    [
      'class Loud extends Int { describe() { return super.describe() + this.mark } }; var n = new Loud(3); n.mark = "!"; shout(n)',
      'Loud = Int:extend(); function Loud:describe() return Int.describe(self) .. self.mark end; n = Loud.new(3); n.mark = "!"; shout(n)',
      "INT 3!",
    ],
    [
      'class Louder extends Loud { mark = "?" }; shout(new Louder(1) ) + (new Louder(1) instanceof Int)',
      'Louder = Loud:extend(); Louder.mark = "?"; shout(Louder.new(1)) .. tostring(instanceof(Louder.new(1), Int))',
      "INT 1?true",
    ],
    [
      "class Big extends Disc { area() { return this.own } }; var bag = new Coins([Object.assign(new Big(1), { own: 4 })]); bag.at(0).double()",
      "Big = Disc:extend(); function Big:area() return self.own end; big = Big.new(1); big.own = 4; bag = Coins.new({ big }); big = nil; collectgarbage(); bag:at(0):double()",
      8,
    ],
  ],
  "writes into copies": [
    [
      "var list = [3, 1, 2], summary = { stale: true }; [sortAndDrop(list, summary) === list, list, summary]",
      "list, summary = {3, 1, 2}, { stale = true }; sortAndDrop(list, summary) == list, list, summary",
      [true, [1, 2], { count: 2 }],
    ],
    [
      "var out = new Float64Array(2); await fillLater(out); [...out]",
      "out = {0, 0}; fillLater(out):await(); out",
      [7, 7],
    ],
    [
      "var route = new Route(); route.stops = [...route.stops, { name: 'work' }]; [route.stops.length, route.stops]",
      "route = Route.new(); route.stops = { route.stops[1], { name = 'work' } }; next(route.stops) + #route.stops - 1, route.stops",
      [2, [{ name: "home" }, { name: "work" }]],
    ],
    [
      "try { route.closed[0].name = 'lost' } catch (e) { e.message.slice(0, 25) }",
      "select(2, pcall(function() route.closed[1].name = 'lost' end)).message:sub(1, 25)",
      "Route.closed gives a copy",
    ],
  ],
  iterators: [
    [
      "var text = ''; for (const x of letters()) text += x; text",
      "text = ''; for x in letters() do text = text .. x end text",
      "ab",
    ],
    ["t = 0; for await (const x of countdown(3)) t += x; t", "t = 0; for x in countdown(3) do t = t + x end t", 6],
  ],
  "the program's values": [
    ["await soon(2) + same(3)", "soon(2):await() + same(3)", 5],
    [
      "try { fail2() } catch (e) { [e.name, e.code, e.cause] }",
      "local _, e = pcall(fail2); e.name, e.code, e.cause",
      ["RangeError", 7, "why"],
    ],
  ],
};

/** The whole message must be the same in both. */
const ERRORS = [
  ["Matrix.identity(1).rows = 2", null, "Matrix.rows is read-only"],
  ["vec(1, 2).x = 'a'", null, 'Vector2.x must be number, but got "a"'],
  ["new Vocabulary()", "Vocabulary.new()", "Vocabulary cannot be constructed. Try Vocabulary."],
  ["Matrix.random(1, 1, { sead: 1 })", "Matrix.random(1, 1, { sead = 1 })", 'Did you mean "seed"?'],
  ["mat([[1]]).cholesky({ triangle: 'up' })", "mat({{1}}):cholesky({ triangle = 'up' })", '"lower" | "upper"'],
  ["mat([[1]]).map(() => {})", "mat({{1}}):map(function() end)", "The callback's result must be number"],
  ["mat([[1, 'a']])", "mat({{1, 'a'}})", "rows[0][1]"],
  ["Vector.from([1, undefined, 3])", "Vector.from({1, nil, 3})", "values[1]"],
  [
    "mat([[1]]).get(0, 'a')",
    "mat({{1}}):get(0, 'a')",
    'Matrix.get: argument col must be number, but got "a".\nIt can be called as:',
  ],
  ["Channel8.zeros('1')", null, "zeros: argument"],
  ["vec(1, 2)[2]", null, "out of range"],
  ["vec(1, 2) + vec(1, 2, 3)", null, "2"],
  ["Matrix.zeros(2, 2).inv()", "Matrix.zeros(2, 2):inv()", "singular"],
  ["readText('package.json')", null, "may not read"],
  ['new Money(1, "USD")', 'Money.new(1, "USD")', "new Money(cents: number, currency?: Currency)"],
  ["new Tax()", "Tax.new()", "Tax is abstract"],
  ["new (class extends Tax {})().bill(new Money(1))", "Tax:extend().new():bill(Money.new(1))", "Tax.rate is abstract"],
  [
    'new (class extends Tax { rate() { return "high" } })().bill(new Money(1))',
    'High = Tax:extend(); function High:rate() return "high" end; High.new():bill(Money.new(1))',
    "override of Tax.rate",
  ],
  ["new Int(1)[0] = 2", "Int.new(1)[0] = 2", "setBit(index: number, bit: 0 | 1)"],
  ["new Money(1) - new Money(1)", "Money.new(1) - Money.new(1)", "There is no operator - for Money and Money"],
  ["fetchRate('EUR')", null, "No rate for the euro"],
];

describe.each(Object.keys(engines))("in %s", (language) => {
  const engine = engines[language];
  const pick = (typescript, lua) => (language === "lua" && lua) || typescript;

  describe.each(Object.entries(VALUES))("%s", (_group, rows) => {
    test.each(rows.map(([typescript, lua, value]) => [pick(typescript, lua), value]))("%s", async (code, value) => {
      expect(await engine.evaluate(code)).toEqual(value);
    });
  });

  test("data comes back as it went in", async () => {
    const leaf = fc.oneof(fc.double(), fc.maxSafeInteger(), fc.boolean(), fc.string({ unit: "binary" }));
    const { data } = fc.letrec((tie) => ({
      data: fc.oneof(
        { maxDepth: 3 },
        leaf,
        fc.array(tie("data")),
        fc.dictionary(fc.string(), tie("data"), { minKeys: 1, noNullPrototype: true }),
      ),
    }));
    const roundTrip = async (value) => {
      expect(await engine.sandbox.evaluate("same(value)", { globals: { value } })).toEqual(value);
    };
    await fc.assert(fc.asyncProperty(data, roundTrip), { seed: 1, numRuns: 60 });
  });

  test("a live object is the program's own", async () => {
    const account = new Account();
    const code = pick(
      "account.deposit(2).balance *= 3; Object.keys(account)[0]",
      "account:deposit(2).balance = 21; (pairs(account)())",
    );
    expect(await engine.sandbox.evaluate(code, { globals: { account: live(account) } })).toBe("balance");
    expect(account.balance).toBe(21);
  });

  test("what is written into a live object's vector, or by its method, arrives", async () => {
    const at = vec(1, 2);
    const globals = { body: live({ at, fill: (out) => void out.fill(7) }) };
    const code = pick(
      "var out = [0]; body.fill(out); body.at.x = out[0]",
      "out = {0}; body:fill(out); body.at.x = out[1]",
    );
    await engine.sandbox.evaluate(code, { globals });
    expect(at.x).toBe(7);
  });

  test("a map's variables are read at each use, and last for one evaluation", async () => {
    let ticks = 0;
    const globals = glue.map({ tick: glue.property(t.number, { get: () => ++ticks }) });
    expect(await engine.sandbox.evaluate("tick + 10 * tick", { globals })).toBe(21);
    expect(await engine.evaluate(pick("typeof tick === 'undefined'", "tick == nil"))).toBe(true);
  });

  test("the program calls a script's functions and methods", async () => {
    await engine.evaluate(
      pick(
        "var box = { size: 2, times(x) { return this.size * x } }",
        "box = { size = 2 }; function box:times(x) return self.size * x end",
      ),
    );
    expect(await engine.sandbox.call("box.times", 4)).toBe(8);
    expect(await (await engine.evaluate(pick("(x) => x + 1", "function(x) return x + 1 end")))(1)).toBe(2);
  });
});

test.each(ERRORS)("%s fails alike in both, at its line", async (typescript, lua, message) => {
  const failure = (engine, code) => engine.evaluate(`\n\n${code}`).then(expect.unreachable, (error) => error);
  const [ours, luas] = [await failure(engines.typescript, typescript), await failure(engines.lua, lua ?? typescript)];
  expect(ours.message).toContain(message);
  expect([luas.name, luas.message]).toEqual([ours.name, ours.message]);
  // A promise that is the result fails after the script has ended.
  if (!typescript.startsWith("fetchRate")) expect(luas.stack).toMatch(/<code>:3\)?$/m);
});
