import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { renderRich } from "../../../kernel/display/rich.ts";
import { Table, vec } from "../../../stdlib/index.ts";

const weather = () => new Table({ city: ["Oslo", "Rome", "Oslo", ""], rain: [9, NaN, 7.5, 2] });

test("a table holds and gives copies", () => {
  const x = vec(1, 2);
  const table = new Table({ x, label: ["a", "b"] });
  x.set(0, 5);
  table.numbers("x").set(1, 5);
  (table.column("label") as string[]).pop();
  expect([...table]).toEqual([
    { x: 1, label: "a" },
    { x: 2, label: "b" },
  ]);
});

test("filters, groups, selects and adds columns", () => {
  const table = weather();
  expect(table.filter((row) => row.city === "Oslo").column("rain")).toEqual(vec(9, 7.5));
  expect(table.filter(table.numbers("rain").lt(8)).column("city")).toEqual(["Oslo", ""]);
  expect(table.filter(() => false).column("city")).toEqual([]);
  expect([...table.groupBy("city")].map(([key, part]) => `${key}${part.rows}`)).toEqual(["Oslo2", "Rome1", "1"]);
  expect(table.groupBy("rain").get(NaN).column("city")).toEqual(["Rome"]);
  const wider = table.withColumn("2024", [1, 2, 3, 4]).withColumn("city", [0, 0, 0, 0]);
  expect(wider.names).toEqual(["city", "rain", "2024"]);
  expect(wider.select(["2024", "rain"]).head(1).toMatrix().toArray()).toEqual([[1, 9]]);
});

test("sorts stably, with what is missing last", () => {
  expect(weather().sortBy("rain", { descending: true }).numbers("rain").toArray()).toEqual([9, 7.5, 2, NaN]);
  expect(weather().sortBy(["city", "rain"]).numbers("rain").toArray()).toEqual([7.5, 9, NaN, 2]);
  fc.assert(
    fc.property(fc.array(fc.integer({ min: 0, max: 4 })), (key) => {
      const place = key.map((_, i) => i);
      const sorted = new Table({ key, place }).sortBy("key", { descending: true });
      expect(sorted.numbers("place").toArray()).toEqual(place.sort((i, j) => key[j] - key[i]));
    }),
    { seed: 1 },
  );
});

test.each([
  [() => new Table({ a: [1], b: [1, 2] }), 'Column "b" has 2 rows, but "a" has 1'],
  [() => new Table({ a: [1, "x"] as never }), "all numbers or all text"],
  [() => weather().withColumn("city", [1]), "has 1 rows, but the table has 4"],
  [() => weather().column("Rain"), 'Did you mean "rain"?'],
  [() => weather().toMatrix(), 'Column "city" holds text, such as "Oslo"'],
  [() => weather().filter(vec(1, 2).lt(2)), "Cannot filter 4 rows by a mask of shape [2]"],
  [() => weather().row(4), "Row 4 is out of range"],
])("%s is refused", (call, message) => expect(call).toThrow(message));

test("Unix times that differ show differently", () => {
  const lines = String(new Table({ s: [1700000000.25, 1700000000.5], ms: [1700000000250, 1700000000500] })).split("\n");
  expect(lines.slice(2)).toEqual(["  1700000000.25  1700000000250", "  1700000000.5   1700000000500"]);
});

test("text stays text in a terminal and in a notebook", () => {
  const table = new Table({ "<b>": ["\x1b[31m\n", "東京", "$1$"], x: [1.5, 20, NaN] });
  expect(String(table).split("\n")).toEqual([
    "Table 3×2",
    "  <b>               x",
    "  \\u001b[31m\\n    1.5",
    "  東京           20",
    "  $1$           NaN",
  ]);
  const html = renderRich(table, { kind: "notebook", columns: 80 } as never).data["text/html"];
  expect(html).toContain("<b>&#60;b&#62;</b>");
  expect(html).toContain("<td><span>$</span>1<span>$</span></td>");
});

describe("seconds", () => {
  const seconds = (at, options = {}) => new Table({ at }).seconds("at", options).toArray();
  const AFTERNOON = Date.UTC(2024, 0, 31, 13, 5) / 1000;

  test.each([
    "2024-01-31T13:05:00Z",
    "2024-01-31T14:35:00.000+01:30",
    "2024/1/31 13:05",
    "31.01.2024 13:05:00,0",
    "1/31/2024 1:05 PM",
    "31-Jan-2024 13:05",
    "January 31st, 2024, 1:05 p.m.",
    "Wed, 31 Jan 2024 08:05:00 -0500",
    "20240131T130500Z",
    "2024年1月31日 13:05",
    20240131130500,
  ])("%s", (cell) => expect(seconds([cell])).toEqual([AFTERNOON]));

  test("one row settles the order of all", () => {
    expect(seconds(["01/02/1970", "", "13/01/1970"])).toEqual([31 * 86400, NaN, 12 * 86400]);
    expect(seconds(["01/02/70"], { order: "mdy" })).toEqual([86400]);
    expect(seconds(["12:00 AM", "25:00:01.5"])).toEqual([0, 90001.5]);
  });

  test.each([
    [["01/01/2024", "01/02/2024"], 'row 1: "01/02/2024" is ambiguous: pass { order: "dmy" } or { order: "mdy" }'],
    [["24-01-31"], "is ambiguous"],
    [["13/01/2024", "01/13/2024"], 'is no day of the calendar in the order "dmy"'],
    [["2023-02-29"], "is no day of the calendar"],
    [["2024-01-31 13:05 CET"], "is no date or time"],
    [["2024-01-31", "13:05"], "has no date"],
    [[45000], "is no date or time. Take numbers(name)"],
  ])("%s is refused", (cells, message) => expect(() => seconds(cells)).toThrow(message));
});
