import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, onTestFinished, test } from "vitest";
import { readMatrix } from "../../../../stdlib/io/matrix/index.ts";
import { installHost } from "../../../../stdlib/runtime/host.ts";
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
    ["a margin", ",,,\n,Results,,\n,a,b,\n,1.5,2000,\n,,,\n,-3,4.25,\n"],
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

describe("columns", () => {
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
    ["1:2\n3:4\n", /delimiter/, { delimiter: ":" }, [[1, 2], [3, 4]]],
  ])("%j", (content, message, options, rows) => {
    expect(() => read(content)).toThrow(expect.objectContaining({ name: "FormatError" }));
    expect(() => read(content)).toThrow(message);
    expect(read(content, options).rows).toEqual(rows);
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
    ["PK\x03\x04", /xlsx/],
    ["1,2\n3,4\n5,6\n7,8\n\0\0", /not a text file/],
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
