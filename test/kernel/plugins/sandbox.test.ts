import { resolve } from "node:path";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { Sandbox } from "../../../kernel/session/sandbox.ts";

const plugins = ["test/fixtures/plugins/money.ts", "test/fixtures/plugins/bits.ts", "test/fixtures/bindings/shapes.ts"];

let sandbox: Sandbox;
beforeAll(async () => {
  vi.stubEnv("XDG_CACHE_HOME", resolve("node_modules/.cache"));
  sandbox = await Sandbox.create({ plugins });
});
afterAll(() => sandbox.dispose());

function gives(cases) {
  test.each(cases)("%s", async (code, value) => expect(await sandbox.evaluate(code)).toEqual(value));
}

function throws(cases) {
  test.each(cases)("%s throws", (code, message) => expect(sandbox.evaluate(code)).rejects.toThrow(message));
}

describe("a generated plugin", () => {
  gives([
    ["String(2 * new Money(150) + new Money(5) * 2)", "3.10 EUR"],
    ["[new Money(1) < new Money(2), new Money(1) > new Money(2)]", [true, false]],
    ["new Money(1, Currency.Yen).currency", "JPY"],
    ['await (async () => new Money(1) + new Money(1, "JPY"))().catch((e) => e instanceof CurrencyError)', true],
    ["await fetchRate(Currency.Yen, { delayMs: 5 })", 160],
    ['await fetchRate("EUR").catch((e) => [e instanceof RangeError, e.message])', [true, "No rate for the euro"]],
    ["runningTotal(Float64Array.of(1, 2, 3))", Float64Array.of(1, 3, 6)],
  ]);
  throws([
    ['new Money(1, "USD")', "new Money(cents: number, currency?: Currency)"],
    ["new Money(1).cents = 2", "read-only"],
    ['new Till("mine")', "Till cannot be constructed"],
    ["new Tax()", "Tax is abstract"],
  ]);
});

describe("every kind of export", () => {
  gives([
    ["[(2 * Disc.of(3)).radius, Disc.of(2) instanceof Shape, Circle.UNIT === Circle.UNIT]", [3, true, true]],
    ["library.Circle.fit([[1, 0], [0, 1], [-1, 0]]) instanceof Circle", false],
    ["[...new Coins([new Disc(1), new Disc(2)])].map((coin) => coin.radius)", [1, 2]],
    [
      "const round = new Circle(1); round.diameter = 6; round.tag('a').tag('b'); [round.radius, round.tags]",
      [3, ["a", "b"]],
    ],
    ["let seen; round.onChange = (radius) => { seen = radius }; round.onChange(4); seen", 4],
    ["counter.count = 4; [counter.next(), geo.total([new geo.Line(2)]), Up.Top, ORIGIN]", [5, 2, 0, { x: 0, y: 0 }]],
    ["[await load([1], {}), walk({ value: 1 }, () => {})]", [new Date(0), new Map()]],
    ["await (async () => fail())().catch((e) => [e instanceof FlatError, e instanceof RangeError])", [true, true]],
  ]);
});

describe("a plugin takes, returns and extends library classes", () => {
  gives([
    ["(rowSums(mat([[1, 2], [3, 4]])) * 2).toArray()", [6, 14]],
    ["rowSums(Channel.from([[1, 0], [1, 1]])) instanceof Vector2", true],
    ["await (async () => rowSums(mat([[1]])))().catch((e) => e instanceof ShapeError)", true],
    ["[new Shift(2) instanceof Transform2D, new Shift(2).by, new Shift(2).apply([1, 1]).x]", [true, 2, 3]],
    ["(new Shift(2) * new Shift(3)).inv().apply([0, 0]).x", -5],
    ["[(new Turn(Math.PI / 2) * vec(1, 0)).y, new Turn(2).angle, (new Turn(0) * 2).transpose().trace()]", [1, 2, 4]],
    ["new Shift(2).inv().apply([0, 0]).x", -2],
  ]);
});

describe("a script extends a bound class", () => {
  gives([
    ["class Ones extends Matrix { constructor() { super([[1, 1]]) } }; rowSums(new Ones() * 2)[0]", 4],
    [
      'new (class extends Tax { rate() { return 0.2 } get name() { return "VAT" } })().bill(new Money(500))',
      "1.00 EUR VAT",
    ],
    ['shout(new (class extends Int { describe() { return super.describe() + "!" } })(3))', "INT 3!"],
  ]);
  throws([
    ['new (class extends Tax { rate() { return "high" } })().bill(new Money(1))', "override of Tax.rate"],
    ["new (class extends Tax {})().bill(new Money(1))", "Tax.rate is abstract"],
  ]);
});

test("what is handed over is disposed once it is dropped, and what is lent never", async () => {
  await sandbox.evaluate('let kept = Till.open("kept"); Till.open("dropped"); Till.main(); Till.main(); 0');
  expect(await sandbox.evaluate("Till.closed()")).toEqual(["dropped"]);
  await sandbox.evaluate("kept = null");
  expect(await sandbox.evaluate("Till.closed()")).toEqual(["dropped", "kept"]);
});

describe("a hand-written plugin", () => {
  gives([
    ...["+", "-", "*", "%", "**", "&", "|", "^"].map((op) => [
      `(new Int(14) ${op} new Int(3)).value === (14 ${op} 3)`,
      true,
    ]),
    ["(-(new Int(14) / new Int(3))).value", -4],
    ["const a = new Int(1), b = new Int(2); [a < b, a <= a, a > b, b >= a]", [true, true, false, true]],
    ["let n = new Int(4); n[0] = 1; n ^= new Int(2); [n.value, n[1], n[3]]", [7, 1, 0]],
    ["[WIDTH, Endian.Big, BIT_3, typeof BIT_X]", [32, "be", 8, "undefined"]],
    [
      "[Byte.of(511) instanceof Int, Byte.of(511).base16, Byte.of(5).base2, Byte.of(5).other]",
      [true, "ff", "101", undefined],
    ],
    ["bitsOf(Byte.of(5) + new Int(1)).toArray()", [1, 1, 0]],
    ["await later(() => 7)", Uint8Array.of(7)],
  ]);
  throws([
    ["new Byte(1)", "Byte cannot be constructed. Try Byte.of()"],
    ["new Int(1)[0] = 2", "setBit(index: number, bit: 0 | 1)"],
    ['await later(() => "7")', "The callback's result"],
  ]);
});

describe("plugins complete and have help", () => {
  test.each([
    ["Mone", "Money"],
    ["(2 * new Money(1)).un", "units"],
    ["bitsO", "bitsOf"],
    ["(Byte.of(1) ^ new Int(1)).desc", "describe"],
  ])("%s", async (code, name) => {
    expect((await sandbox.complete(code, code.length)).items.map(({ text }) => text)).toEqual([name]);
  });

  test.each([
    ["Money.plus?", "The sum of two amounts."],
    ["Byte.describe?", "In words."],
  ])("%s", async (code, text) => {
    expect((await sandbox.execute(code)).page["text/plain"]).toContain(text);
  });
});
