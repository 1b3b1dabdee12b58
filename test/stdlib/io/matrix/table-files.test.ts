import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, onTestFinished, test } from "vitest";
import { installHost } from "../../../../stdlib/core/host.ts";
import { readMatrix, readTable, Table, writeTable } from "../../../../stdlib/index.ts";
import { scratchFolder } from "../../../support/scratch.ts";

function read(content, options = {}) {
  const path = join(scratchFolder(), "table.csv");
  writeFileSync(path, content);
  const warnings = [];
  onTestFinished(installHost({ warn: (message) => warnings.push(message) }));
  return { rows: [...readTable(path, options)], warnings };
}

describe("a table as people save it reads like a clean one", () => {
  const rows = [
    { city: "São Paulo", mm: 7.5 },
    { city: "Rome", mm: 2000 },
  ];
  test.each([
    ["clean", "city,mm\nSão Paulo,7.5\nRome,2000\n"],
    ["a code page and decimal commas", Buffer.from("city;mm\r\nSão Paulo;7,5\r\nRome;2.000\r\n", "latin1")],
    ["a padded title", "Rainfall,\n,\ncity,mm\nSão Paulo,7.5\nRome,2000\n,\n"],
    ["settings above", "Device,Gauge\nOwner,Kim\n\ncity,mm\nSão Paulo,7.5\nRome,2000\n"],
    ["units", "city\tmm\n\t[mm]\nSão Paulo\t7.5\nRome\t2000\n"],
    ["names in a comment", '# city mm\n"São Paulo" 7.5\nRome 2000\n'],
    ["Markdown", "| city | mm |\n|---|---|\n| São Paulo | 7.5 |\n| Rome | 2000 |\n"],
  ])("%s", (_, content) => expect(read(content)).toEqual({ rows, warnings: [] }));
});

test.each([
  [
    "only text",
    "Guests\nname;room\nAnn;Room 5\nBo, Jr.;Attic\n",
    {},
    [
      { name: "Ann", room: "Room 5" },
      { name: "Bo, Jr.", room: "Attic" },
    ],
  ],
  ["one column of text", "name\nAnn Lee\nBo\n", {}, [{ name: "Ann Lee" }, { name: "Bo" }]],
  ["a number among words", "note\nlow\n5\nhigh\n", {}, [{ note: "low" }, { note: "5" }, { note: "high" }]],
  ["only names", "a,b\n", {}, []],
  [
    "no names",
    "1,2\n3,4\n",
    {},
    [
      { column0: 1, column1: 2 },
      { column0: 3, column1: 4 },
    ],
  ],
  ["a name twice", "x,x,,x_2\n1,2,3,4\n", {}, [{ x: 1, x_3: 2, column2: 3, x_2: 4 }]],
  ["settings and units", "Device,Gauge\ntime,temp\ns,°C\n1,2\n", {}, [{ time: 1, temp: 2 }]],
  [
    "units in words",
    "TOA5,a,b,c,d\nt,depth,load\nSeconds,ft,lbf\n,Smp,Avg\n1,2,3\n",
    {},
    [{ t: 1, depth: 2, load: 3 }],
  ],
  ["groups above the names", "Left,Left,Right\nx,y,z\n1,2,3\n", {}, [{ x: 1, y: 2, z: 3 }]],
  ["codes", "zip,n\n007,1\n", { text: ["zip"] }, [{ zip: "007", n: 1 }]],
  ["chosen columns", "A,b,c\nx,1,2\n", { columns: [2, "a"] }, [{ c: 2, a: "x" }]],
  [
    "missing",
    "a,b\nx,1\nERR,ERR\n",
    { missing: ["ERR"] },
    [
      { a: "x", b: 1 },
      { a: "", b: NaN },
    ],
  ],
  [
    "a late remark",
    "a,b\n1,\n2,late\n",
    {},
    [
      { a: 1, b: "" },
      { a: 2, b: "late" },
    ],
  ],
])("%s", (_, content, options, rows) => expect(read(content, options)).toEqual({ rows, warnings: [] }));

test.each([
  [
    "name,age\nBob,unknown\nAl,3\n",
    [
      { name: "Bob", age: "unknown" },
      { name: "Al", age: "3" },
    ],
    /column 2 was read as text, because of line 2. Pass { missing: \["unknown"\] }/,
  ],
  ["land,2020\nPeru,1\n", [{ land: "Peru", 2020: 1 }], /taken for the names. Pass { header: false }/],
  ["color,n\nred,1\n#fff,2\n", [{ color: "red", n: 1 }], /line 3 was taken for a comment/],
])("%j gives a warning", (content, rows, warning) => {
  expect(read(content)).toEqual({ rows, warnings: [expect.stringMatching(warning)] });
});

test.each([
  ["", /holds no table/],
  ["a;b\nx;1,234\n", /"1,234" is ambiguous/],
  ["n,a,b\n1,x,y\n2,x,y\n3,x\n", /line 4, column 3: this row has 2 cells/],
  ['{"a": [1, 2]}', /JSON/],
])("%j is refused", (content, message) => expect(() => read(content)).toThrow(message));

test("written text is no formula, and what is written reads back", () => {
  const path = join(scratchFolder(), "out.csv");
  writeTable(path, new Table({ "=a": ["=1+1", "007", "x;@y", "'-"], n: [-1, 0.5, NaN, 2] }));
  expect(readFileSync(path, "utf8")).toBe(`'=a,n\n'=1+1,-1\n'007,0.5\n"x;@y",NaN\n''-,2\n`);
  const text = fc
    .string({ unit: fc.constantFrom(..."ab1 ,;\"'=-#%.\né"), minLength: 1 })
    .filter((one) => one === one.trim());
  const rows = fc.array(fc.record({ label: text, x: fc.double(), note: text }), { minLength: 1 });
  fc.assert(
    fc.property(rows, fc.constantFrom({}, { decimal: "," as const }, { delimiter: "\t" }), (data, options) => {
      const column = (name) => data.map((row) => row[name]);
      writeTable(path, new Table({ label: column("label"), x: column("x"), note: column("note") }), options);
      expect([...readTable(path)]).toEqual(data);
    }),
    { seed: 1, numRuns: 200 },
  );
});

test("a format that cannot be written leaves no file", () => {
  const folder = scratchFolder();
  for (const name of ["a.xlsx", "a.npy"])
    expect(() => writeTable(join(folder, name), new Table({ a: [1] }))).toThrow(RangeError);
  expect(readdirSync(folder)).toEqual([]);
});

test("the short way through plain lines gives what the general one does", () => {
  const path = join(scratchFolder(), "plain.txt");
  const number = fc.oneof(
    fc.double().map(String),
    fc.tuple(fc.integer(), fc.nat(), fc.integer({ min: -30, max: 30 })).map(([a, b, e]) => `${a}.${b}E${e}`),
    fc.constantFrom("-0", "+.5", "5.", "9007199254740993", "0.9007199254740993", "1e", "-", "", "3 # c", "Total", "%1"),
  );
  const outcome = (options) => {
    const warnings = [];
    const restore = installHost({ warn: (message) => warnings.push(message) });
    try {
      return [readMatrix(path, options).toArray(), warnings];
    } catch (error) {
      return error.message;
    } finally {
      restore();
    }
  };
  const lines = fc.array(fc.tuple(number, number), { maxLength: 6 });
  fc.assert(
    fc.property(
      lines,
      fc.constantFrom(",", ", ", "\t", "  ", ";"),
      fc.constantFrom(undefined, [1]),
      (rows, gap, columns) => {
        const text = [["1.5", "2.5"], ...rows].map((row) => row.join(gap)).join("\n");
        writeFileSync(path, gap === ";" ? text.replaceAll(".", ",") : text);
        // A limit on the rows turns the short way off.
        expect(outcome({ columns })).toEqual(outcome({ columns, maxRows: 99 }));
      },
    ),
    { seed: 1, numRuns: 500 },
  );
});
