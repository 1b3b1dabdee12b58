import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { readMatrix, writeMatrix } from "../../../../stdlib/io/matrix/index.ts";
import { Matrix } from "../../../../stdlib/linalg/matrix.ts";
import { vec } from "../../../../stdlib/linalg/vector.ts";
import { scratchFolder } from "../../../support/scratch.ts";

function written(name, matrix, options = {}) {
  const path = join(scratchFolder(), name);
  writeMatrix(path, matrix, options);
  return readFileSync(path, "utf8");
}

const value = fc.oneof(
  fc.double(),
  fc.integer({ min: -9, max: 999 }),
  fc.integer({ min: 1000, max: 9999 }).map((thousandths) => thousandths / 1000),
  fc.constantFrom(NaN, -0, Infinity, -Infinity),
);
const matrices = fc
  .integer({ min: 1, max: 4 })
  .chain((cols) => fc.array(fc.array(value, { minLength: cols, maxLength: cols }), { minLength: 1, maxLength: 4 }));

test.each([
  ["m.csv", {}],
  ["m.tsv", {}],
  ["m.txt", {}],
  ["m.npy", {}],
  ["m.csv", { decimal: "," }],
  ["m.txt", { decimal: "," }],
  ["m.csv", { delimiter: ";" }],
  ["m.csv", { delimiter: ",", decimal: "," }],
])("%s with %j reads back exactly", (name, options) => {
  const path = join(scratchFolder(), name);
  const property = fc.property(matrices, (rows) => {
    writeMatrix(path, rows, options);
    expect(readMatrix(path).toArray()).toEqual(rows);
  });
  fc.assert(property, { seed: 2, numRuns: 150 });
});

test("the ending chooses the delimiter, and a vector is a column", () => {
  expect(["m.csv", "m.TSV", "m.dat"].map((name) => written(name, [[1, 0.5]]))).toEqual([
    "1,0.5\n",
    "1\t0.5\n",
    "1 0.5\n",
  ]);
  expect(written("m.csv", [[1, 0.5]], { decimal: "," })).toBe("1;0,5\n");
  expect(written("m.csv", vec(1, 2))).toBe("1\n2\n");
  expect(written("m.csv", [1, 2])).toBe("1\n2\n");
});

test("header names stay text in a spreadsheet", () => {
  const header = ["=1+1", "+a", "-a", "@a", " =a", "a;=b", 'say "hi"', "2020"];
  const [line] = written("m.csv", [header.map(() => 0)], { header }).split("\n");
  expect(line).toBe(`'=1+1,'+a,'-a,'@a,' =a,"a;=b","say ""hi""",'2020`);
});

test.each(["m.csv", "m.tsv", "m.txt"])("any header name in %s finds its column again", (name) => {
  const path = join(scratchFolder(), name);
  for (const first of ["#", "=x", "2020", "NA", "a b", "a,b", "a\nb", '"', "% of all", "sep=;", "---", "```"]) {
    writeMatrix(path, [[1, 2]], { header: [first, "y"] });
    expect(readMatrix(path, { columns: ["y", first] }).toArray(), first).toEqual([[2, 1]]);
    expect(readMatrix(path).toArray(), first).toEqual([[1, 2]]);
  }
});

test("what cannot be written leaves no file", () => {
  const folder = scratchFolder();
  const write = (name, matrix, options) => () => writeMatrix(join(folder, name), matrix, options);
  expect(write("m.csv", [[1, 2]], { header: ["x"] })).toThrow(/1 names.*2 columns/);
  expect(write("m.csv", [[1, 2]], { delimiter: "." })).toThrow(/delimiter/);
  expect(write("m.csv", Matrix.zeros(0, 3))).toThrow(/empty 0×3/);
  expect(write("m.npy", [[1]], { header: ["x"] })).toThrow(/header is for text files/);
  expect(write("m.xlsx", [[1]])).toThrow(/use \.csv/);
  expect(readdirSync(folder)).toEqual([]);
});
