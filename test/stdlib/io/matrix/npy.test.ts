import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { allocateGrid, transposeOf } from "../../../../stdlib/core/grid.ts";
import { installHost } from "../../../../stdlib/core/host.ts";
import { readMatrix, writeMatrix } from "../../../../stdlib/io/matrix/index.ts";
import { Matrix } from "../../../../stdlib/linalg/matrix.ts";
import { pythonWith } from "../../../support/python.ts";
import { scratchFolder } from "../../../support/scratch.ts";

const python = pythonWith("numpy");
const PRELUDE = "import json, os, sys, numpy as np\nos.chdir(json.load(sys.stdin))\n";

describe.skipIf(!python)("beside NumPy", () => {
  test("reads every dtype in both byte orders, both layouts and all versions", () => {
    const folder = scratchFolder();
    const program = `${PRELUDE}
truth = {}
for n, dtype in enumerate("f2 f4 f8 i1 i2 i4 i8 u1 u2 u4 u8 b1".split()):
    for order in "<>":
        for layout in "CF":
            values = np.array([[0, 1.5, 100], [3e-6, 120, 7 if dtype[0] == "u" else -7]])
            array = np.asarray(values.astype(order + dtype), order=layout)
            name = f"{len(truth)}.npy"
            with open(name, "wb") as file: np.lib.format.write_array(file, array, (n % 3 + 1, 0))
            truth[name] = array.astype(float).tolist()
print(json.dumps(truth))`;
    const truth = Object.entries(python(program, folder));
    expect(truth).toHaveLength(48);
    for (const [name, rows] of truth) expect(readMatrix(join(folder, name)).toArray(), name).toEqual(rows);
  });

  test("takes other shapes, and names what a matrix cannot hold", () => {
    const folder = scratchFolder();
    const program = `${PRELUDE}
arrays = dict(scalar=np.float64(2), vector=np.arange(2.), padded=np.ones((1, 2, 3)), cube=np.ones((2, 2, 2)),
    complex=np.ones(2, complex), objects=np.array([{}]), fields=np.zeros(2, "f4,i4"), huge=np.array([2**60 + 1]))
for name, array in arrays.items(): np.save(name, array)
print(0)`;
    python(program, folder);
    const warnings = [];
    onTestFinished(installHost({ warn: (message) => warnings.push(message) }));
    const read = (name) => readMatrix(join(folder, `${name}.npy`)).toArray();
    expect([read("scalar"), read("vector"), read("padded").length]).toEqual([[[2]], [[0], [1]], 2]);
    expect(() => read("cube")).toThrow(/shape \(2, 2, 2\)/);
    expect(() => read("complex")).toThrow(/complex numbers/);
    expect(() => read("objects")).toThrow(/pickled/);
    expect(() => read("fields")).toThrow(/structured/);
    expect([read("huge"), warnings]).toEqual([[[2 ** 60]], [expect.stringContaining("rounded")]]);
  });

  test("NumPy reads what is written, with its element type, from a strided view", () => {
    const folder = scratchFolder();
    const types = ["f64", "f32", "i32", "u32", "i16", "u16", "i8", "u8"];
    types.forEach((type, index) => {
      const grid = allocateGrid(type, 2, 3);
      grid.data.set([1, 2, 3, 4, 5, 6]);
      writeMatrix(join(folder, `${index}.npy`), new Matrix(transposeOf(grid)));
      expect(readMatrix(join(folder, `${index}.npy`)).type).toBe(type);
    });
    const program = `${PRELUDE}
arrays = [np.load(f"{i}.npy") for i in range(8)]
print(json.dumps([[a.dtype.kind + str(8 * a.itemsize), a.shape, a.ravel().tolist()] for a in arrays]))`;
    expect(python(program, folder)).toEqual(types.map((type) => [type, [3, 2], [1, 4, 2, 5, 3, 6]]));
  });
});

test("keeps an empty shape, is known by content, and picks rows and columns", () => {
  const folder = scratchFolder();
  writeMatrix(join(folder, "m.npy"), Matrix.zeros(0, 3));
  expect(readMatrix(join(folder, "m.npy"))).toMatchObject({ rows: 0, cols: 3 });
  writeMatrix(join(folder, "m.npy"), [
    [1, 2, 3],
    [4, 5, 6],
  ]);
  writeFileSync(join(folder, "m.bin"), readFileSync(join(folder, "m.npy")));
  expect(readMatrix(join(folder, "m.bin"), { columns: [2, 0], maxRows: 1 }).toArray()).toEqual([[3, 1]]);
  expect(() => readMatrix(join(folder, "m.bin"), { decimal: "," })).toThrow(/for text files/);
});

test("a file cut off anywhere, or one that claims more than it has, is a FormatError", () => {
  const path = join(scratchFolder(), "m.npy");
  writeMatrix(path, [[1, 2]]);
  const whole = readFileSync(path);
  const boastful = Buffer.from(whole.toString("latin1").replace("(1, 2), }      ", "(99999, 99999)}"), "latin1");
  for (const bytes of [boastful, ...Array.from(whole, (_, length) => whole.subarray(0, length))]) {
    writeFileSync(path, bytes);
    expect(() => readMatrix(path)).toThrow(expect.objectContaining({ name: "FormatError" }));
  }
});
