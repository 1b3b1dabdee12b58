import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, onTestFinished, test } from "vitest";
import { installHost } from "../../../../stdlib/core/host.ts";
import { readMatrix } from "../../../../stdlib/io/matrix/index.ts";
import { scratchFolder } from "../../../support/scratch.ts";
import { hasShared, sharedPath } from "../../../support/shared-data.ts";

function read(content, options = {}) {
  const path = join(scratchFolder(), "table.csv");
  writeFileSync(path, content);
  const warnings = [];
  onTestFinished(installHost({ warn: (message) => warnings.push(message) }));
  return { rows: readMatrix(path, options).toArray(), warnings };
}

const CLEAN = [
  [1.5, 2000],
  [-3, 4.25],
];

describe("a file as people save it reads like a clean one", () => {
  test.each([
    ["tabs", "1.5\t2000\n-3\t4.25"],
    ["aligned columns", "   1.5   2000\n  -3.0\t4.25  \n"],
    ["bars", "| a | b |\n|---|---|\n| 1.5 | 2000 |\n| -3 | 4.25 |\n"],
    ["a quoted blank row", 'a,b\n""\n1.5,2000\n""\n-3,4.25\n'],
    ["a header said twice", "a,b\na,b\n1.5,2000\n-3,4.25\n"],
    ["spaces after commas", "1.5, 2000\n-3, 4.25\n"],
    ["old Mac line ends", "a,b\r1.5,2000\r-3,4.25\r"],
    ["doubled Windows line ends and Ctrl-Z", "1.5,2000\r\r\n-3,4.25\r\r\n\x1a"],
    ["UTF-16", Buffer.from("\ufeffa\tb\r\n1.5\t2000\r\n-3\t4.25\r\n", "utf16le")],
    ["a code page", Buffer.from("Höhe;Größe\n1,5;2\xa0000\n-3;4,25\n", "latin1")],
    ["decimal commas", "1,5;2000\n-3;4,25\n"],
    ["decimal commas between spaces", "1,5 2000\n-3 4,25\n"],
    ["quoted decimal commas", '"1,5",2000\n-3,"4,25"\n'],
    ["thousands with points", "1,5;2.000\n-3;4,25\n"],
    ["thousands with commas", '1.5,"2,000"\n-3,4.25\n'],
    ["thousands with apostrophes", "1.5;2'000.00\n-3;4.25\n"],
    ["thousands with spaces", "1,5;2 000\n-3;4,25\n"],
    ["a sep line", "sep=:\na:b\n1.5:2000\n-3:4.25\n"],
    ["trailing delimiters", "a,b,\n1.5,2000,\n-3,4.25,\n"],
    ["trailing delimiters on some rows", "1.5,2000,\n-3,4.25\n"],
    ["a margin", ",,,\n,Results,,\n,a,b,\n,1.5,2000,\n,-3,4.25,\n,,,\n"],
    ["a title and settings", 'Run 7, "cold"\nRate,1000\n\na,b\n1.5,2000\n-3,4.25\n'],
    ["a title and no header", "Results of the run\n1.5 2000\n-3 4.25\n"],
    ["a row of units", "a,b\nmm,-\n1.5,2000\n-3,4.25\n"],
    ["a row of no units", "a,b\n-,-\n1.5,2000\n-3,4.25\n"],
    ["a header over two lines", '"a\n(mm)","b ""x"""\n1.5,2000\n-3,4.25\n'],
    ["comments", "# it's \"odd\n% 1,2\n1.5,2000 # first, best\n// 5,6\n-3,4.25\n"],
    ["comments between spaces", "1.5 2000 # 3 4\n-3 4.25\n"],
    ["a code fence", "```csv\n1.5,2000\n-3,4.25\n```\n"],
    ["Fortran exponents", "1.5D+00 2.0d3\n-0.3+001 425.0-002\n"],
    ["spreadsheet formats", '150%,"$2,000.00"\n(3),４．２５\n'],
    ["other minus signs", '="1.5",+2E3\n−3,4.25\n'],
  ])("%s", (_, content) => {
    expect(read(content)).toEqual({ rows: CLEAN, warnings: [] });
  });

  test.each(["Total,-1.5,2004.25", "Source: the lab", "Source: the lab,,"])("the footer %s is left out", (footer) => {
    const { rows, warnings } = read(`a,b,c\n1.5,2000,0\n-3,4.25,0\n${footer}\n`, { columns: [0, 1] });
    expect(rows).toEqual(CLEAN);
    expect(warnings).toEqual([expect.stringContaining("from line 4")]);
  });

  test("a row named like a total is data when more data follows", () => {
    expect(read("name,x\nmin,1\nmean,2\nmax,3\n", { columns: ["x"] }).rows).toEqual([[1], [2], [3]]);
  });

  test("one row, one column, one number", () => {
    expect(read("1,2,3").rows).toEqual([[1, 2, 3]]);
    expect(read("Body mass\n1.5\n2\n", { columns: ["Body mass"] }).rows).toEqual([[1.5], [2]]);
    expect(read("7").rows).toEqual([[7]]);
    expect(read("1,5\n2,5\n").rows[0]).toEqual([1, 5]);
  });

  test("a line end split between two chunks counts once", () => {
    expect(() => read(`#${"x".repeat(65_534)}\r\n1,2\r\n3,x\r\n`)).toThrow(/line 3, column 2/);
  });

  test("a decimal mark that shows only far down settles the rows above", () => {
    expect(read(`${"1.234;5\n".repeat(3000)}0,5;1\n`).rows[0]).toEqual([1234, 5]);
  });

  test.skipIf(!hasShared)("a NIST data set, below its page of text", () => {
    const matrix = readMatrix(sharedPath("data/nist/Longley.dat"), { skipRows: 60 });
    expect([matrix.rows, matrix.cols, matrix.get(0, 0)]).toEqual([16, 7, 60323]);
  });
});

describe("cells without a number", () => {
  test("empty cells and placeholders are NaN, with one warning", () => {
    const { rows, warnings } = read("a,b,c\n1,,3\n#N/A,NA,\n");
    expect(rows).toEqual([
      [1, NaN, 3],
      [NaN, NaN, NaN],
    ]);
    expect(warnings).toEqual([expect.stringMatching(/4 empty .* line 2, column 2/)]);
  });

  test("an empty cell between tabs keeps its place", () => {
    expect(read("\t2\t3\n4\t\t6\n").rows).toEqual([
      [NaN, 2, 3],
      [4, NaN, 6],
    ]);
  });

  test("NaN and infinity are values", () => {
    expect(read("nan -nan(ind) inf -Infinity +INF -1.#INF 1.#QNAN")).toEqual({
      rows: [[NaN, NaN, Infinity, -Infinity, Infinity, -Infinity, NaN]],
      warnings: [],
    });
  });

  test.each(["0x10", "1e", "1.2.3", "2024-01-02", "12:30", "1_000", "10²", "1,23,4"])("%s is no number", (cell) => {
    expect(() => read(`1;2\n3;${cell}\n`)).toThrow(/line 2, column 2: .* is not a number/);
  });
});

describe("no row of data is lost or made up", () => {
  test.each(["\t100 200\n\t300 400\n", "100 200\t\n300 400\t\n"])(
    "tabs at the margin of %j join no numbers",
    (content) => {
      expect(read(content).rows).toEqual([
        [100, 200],
        [300, 400],
      ]);
    },
  );

  test("a header settles that spaces group thousands", () => {
    expect(read("a\tb\n1 200\t3\n4 500\t6\n").rows).toEqual([
      [1200, 3],
      [4500, 6],
    ]);
  });

  test("a failed first reading is no row of units", () => {
    const log = "time,level\n2024-01-02 10:00,ERR\n2024-01-02 10:05,4\n";
    for (const columns of [["level"], [1]]) {
      expect(() => read(log, { columns })).toThrow(/line 2, column 2: "ERR" is not a number/);
      expect(read(log, { columns, missing: ["ERR"] }).rows).toEqual([[NaN], [4]]);
    }
    expect(read("x,y\nmm,x\n1,4\n", { missing: ["x"] }).rows).toEqual([[1, 4]]);
    expect(read("x\nn.d.\n4\n", { header: true, missing: ["n.d."] }).rows).toEqual([[NaN], [4]]);
  });

  test("pandas's numbered header and its quoted empty cell are understood", () => {
    expect(read(",0,1\n0,1.5,2\n1,3,4\n")).toEqual({
      rows: [
        [0, 1.5, 2],
        [1, 3, 4],
      ],
      warnings: [],
    });
    expect(read('x\n""\n1\n""\n3\n').rows).toEqual([[NaN], [1], [NaN], [3]]);
  });

  test("a number for missing values matches however it is spelt", () => {
    expect(read("-999.00,-9.99e2,-999,999\n", { missing: ["-999"] }).rows).toEqual([[NaN, NaN, NaN, 999]]);
    expect(read("-1,(1)\n", { missing: ["(1)"] }).rows).toEqual([[-1, NaN]]);
    expect(read("-99,90;1\n", { missing: ["-99.9"] }).rows).toEqual([[NaN, 1]]);
  });

  test("labels that start like comments give a warning", () => {
    const colors = "color,share\n#ff0000,1\nblue,2\n";
    expect(read(colors, { columns: ["share"] }).warnings).toEqual([expect.stringMatching(/line 2 .*comment: ""/)]);
    expect(read(colors, { columns: ["share"], comment: "" })).toEqual({ rows: [[1], [2]], warnings: [] });
  });
});

describe("what is read otherwise than it stands gives one warning", () => {
  // biome-ignore format: one case a line
  test.each([
    ["a,b\n1,2\n,\n3,4\n,\n", [[1, 2], [3, 4]], /1 empty row was left out, above line 4.*keepEmptyRows/],
    ["a\tb\n\t\n1\t2\n\t\n\t\n3\t4\n", [[1, 2], [3, 4]], /3 empty rows were left out, the first above line 3/],
    ["x\n1\n\n3\n\n", [[1], [3]], /1 empty row/],
    ["1,9007199254740993\n", [[1, 2 ** 53]], /1 integer beyond 2\^53 was rounded, at line 1, column 2/],
    ['"-9,007,199,254,740,993",9007199254740993.0\n', [[-(2 ** 53), 2 ** 53]], /2 integers/],
    ["##TITLE=a\n1 2\n##END=\n##TITLE=b\n5 6\n##END=\n", [[1, 2], [5, 6]], /2 blocks.*line 5, below lines 3 to 4.*maxRows: 1.*skipRows: 2/],
    ["# run 1\n1,2\n# run 2\n3,4\n# run 3\n5,6\n", [[1, 2], [3, 4], [5, 6]], /3 blocks.*below line 3/],
    ["1 2\n\n\n5 6\n", [[1, 2], [5, 6]], /2 blocks/],
    ["a,b\nERR,ERR\n1,2\n", [[1, 2]], /line 2 was taken for units.*missing: \["ERR"\]/],
    ["a,b\nkaputt,kaputt\n1,2\n", [[1, 2]], /missing: \["kaputt"\]/],
    ["a,b\nTIMEOUT,x\n1,2\n", [[1, 2]], /missing: \["TIMEOUT", "x"\]/],
    ["a\nOVERFLOW\n1\n", [[1]], /taken for units/],
    ["%%MatrixMarket matrix coordinate real general\n2 2 1\n1 1 5\n", [[2, 2, 1], [1, 1, 5]], /Matrix Market/],
  ])("%j", (content, rows, warning) => {
    expect(read(content)).toEqual({ rows, warnings: [expect.stringMatching(warning)] });
  });

  test.each([
    "9007199254740992,1e300,123456789012345680000,1.2345678901234567890e25,0.12345678901234567890\n",
    "a,b\n1,2\n\n3,4\n,\n,\n",
    "x,y\nmm,mm\n1,2\n",
    "x,y\nVolts,Volts\n1,2\n",
    "# the first run\n1 2\n# the lid came off\n3 4\n##END=\n",
  ])("%j gives none", (content) => {
    expect(read(content).warnings).toEqual([]);
  });

  test.each(["P1 2 3\nP2 4 5\n", "OFF 1 2 3\nON 4 5 6\n"])("labels in %j name no format", (content) => {
    expect(read(content, { columns: [1] }).warnings).toEqual([]);
  });

  test("keepEmptyRows leaves each row in its place", () => {
    const rowsOfCells = fc.array(fc.option(fc.tuple(fc.nat(), fc.nat()), { freq: 2 }), { maxLength: 8 });
    const property = fc.property(rowsOfCells, fc.constantFrom(",", ";", "\t"), fc.nat(9), (above, delimiter, more) => {
      const rows = [...above, [1, 2]];
      const text = [["a", "b"], ...rows, null].map((row) => (row ?? ["", ""]).join(delimiter)).join("\n");
      const kept = rows.map((row) => row ?? [NaN, NaN]).slice(0, 1 + more);
      expect(read(text, { keepEmptyRows: true, maxRows: 1 + more })).toEqual({ rows: kept, warnings: [] });
    });
    fc.assert(property, { seed: 1, numRuns: 60 });
  });
});

test.each([
  ["a\0,b\0\n1,2\n", { columns: ["a", "b"] }],
  ["a,b,c\n1,2,x\0y\0z\0\n", { columns: [0, 1] }],
  [`name${"\0".repeat(28)},a,b\nx${"\0".repeat(31)},1,2\n`, { columns: ["a", "b"] }],
])("zero bytes beside the numbers of %j do no harm", (content, options) => {
  expect(read(content, options)).toEqual({ rows: [[1, 2]], warnings: [] });
});

test.each([
  ["ply\nformat ascii 1.0\nelement vertex 3\nelement face 1\nend_header\n0 0 0\n1 0 0\n0 1 0\n3 0 1 2\n", "PLY"],
  ["# Blender\r\n\r\no Cube\r\nv 0 0 0\r\nv 1 0 0\r\nv 0 1 0\r\nf 1 2 3\r\n", "OBJ"],
  ["%YAML:1.0\n---\nK: !!opencv-matrix\n   rows: 1\n   cols: 2\n   dt: d\n   data: [ 1., 2. ]\n", "OpenCV's YAML"],
  ["OFF\n3 1 0\n0 0 0\n1 0 0\n0 1 0\n3 0 1 2\n", "OFF"],
  ['<?xml version="1.0"?>\n<data>\n1 2 3</data>\n', "XML"],
  ["[\n[1, 2],\n[3, 4]\n]\n", "JSON"],
  ["II*\0\x08\0\0\0", "readImage"],
])("the format of %j is named", (content, name) => {
  expect(() => read(content)).toThrow(name);
});

test.skipIf(!hasShared)("the advice for each NIST data set gives its observations", () => {
  for (const folder of ["data/nist", "data/nist-nonlinear"]) {
    for (const name of readdirSync(sharedPath(folder)).filter((name) => name.endsWith(".dat"))) {
      const text = readFileSync(sharedPath(folder, name), "latin1");
      const [, first, last] = /Data +\(lines +(\d+) to +(\d+)\)/.exec(text).map(Number);
      let options = {};
      try {
        read(text);
      } catch ({ message }) {
        options = { skipRows: Number(/Pass \{ skipRows: (\d+) \}$/.exec(message)?.[1] ?? expect.fail(name + message)) };
      }
      expect(read(text, options).rows.length, name).toBe(last - first + 1);
    }
  }
});

describe("columns", () => {
  test("take work in proportion to their number, and poll the interrupt", () => {
    const pollsFor = (count) => {
      const names = Array.from({ length: count }, (_, i) => `gene ${i}`);
      let polls = 0;
      onTestFinished(installHost({ checkInterrupt: () => polls++ }));
      const columns = names.map((name) => name.toUpperCase()).reverse();
      const { rows } = read(`${names}\n${names.map((_, i) => i)}\n`, { columns });
      expect(rows).toEqual([names.map((_, i) => count - 1 - i)]);
      return polls;
    };
    const [few, many] = [pollsFor(1000), pollsFor(8000)];
    expect(many).toBeGreaterThan(8000);
    expect(many).toBeLessThanOrEqual(8 * few);
  });

  const SHEET = 'Date,Name,Mass (kg),Höhe\n2024-01-02 10:00,"Doe, J",1.5,2000\n2 Jan 2024,Lot #3,-3,4.25\n';

  test("are picked by name or index, beside text and dates", () => {
    expect(read(SHEET, { columns: ["mass (kg)", 3] }).rows).toEqual(CLEAN);
    expect(read(SHEET, { columns: ["Höhe", "Mass (kg)"] }).rows[0]).toEqual([2000, 1.5]);
  });

  test("are found in any case, also where that changes their length", () => {
    expect(read("GRÖSSE,x\n1,2\n", { columns: ["Größe", "X"] }).rows).toEqual([[1, 2]]);
  });

  test("may be named by numbers, in a comment, or above units", () => {
    expect(read("id,2020,2021\na,1.5,2000\nb,-3,4.25\n", { columns: ["2020", "2021"] }).rows).toEqual(CLEAN);
    expect(read("# y x\n2000 1.5\n4.25 -3\n", { columns: ["x", "y"] }).rows).toEqual(CLEAN);
    expect(read("x,y\nm,m\n1.5,2000\n-3,4.25\n", { columns: ["x", "y"] }).rows).toEqual(CLEAN);
  });

  test("that are text give the option to paste", () => {
    expect(() => read(SHEET)).toThrow(/line 2, column 1: .*\{ columns: \["Mass \(kg\)", "Höhe"\] \}/);
  });

  test("that cannot be found are explained", () => {
    expect(() => read(SHEET, { columns: ["Age"] })).toThrow(/no column "Age". Its names are \["Date"/);
    expect(() => read("x,x\n1,2\n", { columns: ["x"] })).toThrow(/several columns named "x"/);
    expect(() => read("1,2\n", { columns: ["x"] })).toThrow(/no header/);
    expect(() => read("1,2\n", { columns: [2] })).toThrow(RangeError);
  });

  test("are named in the stated encoding", () => {
    const content = Buffer.from([0xc4, 0xe0, ...Buffer.from(",b\n1,2\n")]);
    expect(read(content, { columns: ["Да"], encoding: "windows-1251" }).rows).toEqual([[1]]);
  });
});

describe("what is ambiguous or ragged gets its place and the option that settles it", () => {
  // biome-ignore format: one case a line
  test.each([
    ["1,234;5\n", /line 1, column 1.*decimal: ","/, { decimal: "," }, [[1.234, 5]]],
    ["5;1.234\n", /line 1, column 2.*decimal: ","/, { decimal: "," }, [[5, 1234]]],
    ['5,"1,234"\n', /line 1, column 2.*decimal: "\."/, { decimal: "." }, [[5, 1234]]],
    ["x\n1,5\n2,5\n", /line 2, column 1.*decimal: ","/, { decimal: "," }, [[1.5], [2.5]]],
    ["x\n1,5\n", /line 2, column 1.*delimiter: ","/, { delimiter: "," }, [[1, 5]]],
    ["1,2\n3\n4,5\n", /line 2, column 2.*padRows/, { padRows: true }, [[1, 2], [3, NaN], [4, 5]]],
    ["1 2\n3 4 5\n", /padRows/, { padRows: true }, [[1, 2, NaN], [3, 4, 5]]],
    ["2 3\n1 2 3\n4 5 6\n", /line 2, column 3.*skipRows: 1/, { skipRows: 1 }, [[1, 2, 3], [4, 5, 6]]],
    ["x,400\n1,2\n3,4\n", /line 1, column 1.*header: true/, { header: true }, [[1, 2], [3, 4]]],
    ["a,b\n1,n.d.\n3,4\n", /line 2, column 2.*missing: \["n.d."\]/, { missing: ["n.d."] }, [[1, NaN], [3, 4]]],
    ["t,y,note\n1,2,\n3,4,lid off\n", /line 3, column 3.*columns: \["t", "y"\]/, { columns: ["t", "y"] }, [[1, 2], [3, 4]]],
    ["1,2\n3,4\nx,y\n5,6\n", /line 3, column 1.*maxRows: 2/, { maxRows: 2 }, [[1, 2], [3, 4]]],
    ["1 200\t3\n4 500\t6\n", /line 1, column 1.*delimiter: " "/, { delimiter: " " }, [[1, 200, 3], [4, 500, 6]]],
    ["100 200;\n300 400;\n", /line 1, column 1.*delimiter: ";"/, { delimiter: ";" }, [[100200], [300400]]],
    ["x,y\n<0.1,>9\n3,4\n", /line 2, column 1.*missing/, { missing: ["<0.1", ">9"] }, [[NaN, NaN], [3, 4]]],
    ["x,y\nERR,ERR\nERR,ERR\n3,4\n", /line 2, column 1.*missing/, { missing: ["ERR"] }, [[NaN, NaN], [NaN, NaN], [3, 4]]],
    ["1,2\n! note\n3,4\n", /line 2, column 1/, { comment: "!" }, [[1, 2], [3, 4]]],
    ["1,2\n! a, b, c\n3,4\n", /^(?!.*padRows).*comment: "!"/, { comment: "!" }, [[1, 2], [3, 4]]],
    ["Run 3\nMade in 2020 by us\n  gain 2 = 1 0\nRate: 5\nOffset: 6\nPoints in all: 2\n1 2\n3 4\n", /line 7. Pass \{ skipRows: 6 \}$/, { skipRows: 6 }, [[1, 2], [3, 4]]],
    ["x,y\n1,2\nx,y\n3,4\n", /line 3, column 1.*Pass \{ maxRows: 1/, { maxRows: 1 }, [[1, 2]]],
    ["x,y\n1,2\nlow,high\n", /Pass \{ missing: \["low", "high"\]/, { missing: ["low", "high"] }, [[1, 2], [NaN, NaN]]],
    ["x,y\nabout 1,2\n3,4\n5,6\n", /Pass \{ missing: \["about 1"\]/, { missing: ["about 1"] }, [[NaN, 2], [3, 4], [5, 6]]],
    ["1:2\n3:4\n", /delimiter/, { delimiter: ":" }, [[1, 2], [3, 4]]],
  ])("%j", (content, message, options, rows) => {
    expect(() => read(content)).toThrow(expect.objectContaining({ name: "FormatError" }));
    expect(() => read(content)).toThrow(message);
    expect(read(content, options).rows).toEqual(rows);
  });

  test("padRows holds for a long row far down", () => {
    expect(read(`${"1,2\n".repeat(3000)}1,2,3\n`, { padRows: true }).rows[0]).toEqual([1, 2, NaN]);
  });

  test("comments and the header can be turned off", () => {
    expect(read("#1,5\n#2,6\n", { comment: "", columns: [1] }).rows).toEqual([[5], [6]]);
    expect(() => read("a,b\n1,2\n", { header: false })).toThrow(/line 1, column 1/);
  });

  test("a header of the wrong width is not passed over in silence", () => {
    expect(read("x,y\n1,5,2,5\n").warnings).toEqual([expect.stringContaining("2 names for 4 columns")]);
  });

  test.each([
    ["", /no rows of numbers/],
    ["a,b\n", /no rows of numbers/],
    ["1,5;2\n3.5;4\n", /line 2, column 1.*decimal mark/],
    ['1,2\n3,"4\n5,6\n', /line 2, column 2: this quote is never closed/],
    ["PK\x03\x04", /is damaged: its list of contents is missing/],
    ["1,2\n3,4\n5,6\n7,8\n\0\0", /line 5, column 1.*zero bytes.*maxRows: 4/],
    ["1\0\n2\n3\n4\n5\n", /zero bytes|among numbers/],
    [Buffer.from(Float32Array.from({ length: 200 }, (_, i) => Math.sqrt(i)).buffer), /not a text file/],
  ])("%j is refused", (content, message) => {
    expect(() => read(content)).toThrow(message);
  });
});

test("decimals of any length are rounded as JavaScript rounds them", () => {
  const cells = fc.sample(fc.stringMatching(/^-?\d{1,9}\.\d{0,9}$/), { seed: 1, numRuns: 2000 });
  expect(read(cells.join("\n")).rows.flat()).toEqual(cells.map(Number));
  expect(read(cells.join(";").replaceAll(".", ",")).rows.flat()).toEqual(cells.map(Number));
});

test("any text gives a matrix or a FormatError", () => {
  const piece = fc.constantFrom(...'12.,;\t \n\n"#-ex'.split(""), "\r\n", "NA", "3.5");
  const path = join(scratchFolder(), "any.csv");
  onTestFinished(installHost({ warn: () => {} }));
  const property = fc.property(fc.array(piece, { maxLength: 30, size: "max" }), (pieces) => {
    writeFileSync(path, pieces.join(""));
    try {
      const { rows, cols } = readMatrix(path);
      return rows > 0 && cols > 0;
    } catch (error) {
      return error.name === "FormatError";
    }
  });
  expect(fc.check(property, { seed: 1, numRuns: 1500 }).counterexample).toBeNull();
});
