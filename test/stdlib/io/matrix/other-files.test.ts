// Files that NumPy, OpenCV and openpyxl write and read.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { installHost } from "../../../../stdlib/core/host.ts";
import {
  ComplexVector,
  Matrix,
  mat,
  readArrays,
  readMatrix,
  readTable,
  vec,
  writeArrays,
} from "../../../../stdlib/index.ts";
import { pythonWith } from "../../../support/python.ts";
import { scratchFolder } from "../../../support/scratch.ts";
import { hasShared, sharedPath } from "../../../support/shared-data.ts";

const python = pythonWith("numpy", "cv2", "openpyxl");

function workspace() {
  const folder = scratchFolder();
  const warnings = [];
  onTestFinished(installHost({ warn: (message) => warnings.push(message) }));
  const path = (name) => join(folder, name);
  const file = (name, content) => {
    writeFileSync(path(name), content);
    return path(name);
  };
  const prelude = "import json, os, sys, numpy as np\nos.chdir(json.load(sys.stdin))\nresult = 0";
  return {
    folder,
    warnings,
    path,
    file,
    run: (code) => python(`${prelude}\n${code}\nprint(json.dumps(result))`, folder),
  };
}

const plain = (value) => (Array.isArray(value) ? value.map(plain) : (value.toArray?.() ?? value));
const plainAll = (arrays) => Object.fromEntries(Object.entries(arrays).map(([name, value]) => [name, plain(value)]));

/** Each cut and each changed byte gives a FormatError, or else a value that `check` accepts. */
function expectSturdy(path, read, check = (_value) => {}) {
  const bytes = readFileSync(path);
  for (let at = 0; at < bytes.length; at += Math.ceil(bytes.length / 100)) {
    for (const content of [bytes.subarray(0, at), bytes.with(at, bytes[at] ^ 0x55)]) {
      writeFileSync(path, content);
      let value: unknown;
      try {
        value = read(path);
      } catch (error) {
        expect(error.name, `byte ${at}: ${error.stack}`).toBe("FormatError");
        continue;
      }
      check(value);
    }
  }
}

describe.skipIf(!python)("beside Python", () => {
  test(".npz and .npy of every rank are read", () => {
    const { run, path, warnings } = workspace();
    const truth = run(`
cube = np.arange(24).reshape(2, 3, 4)
arrays = dict(n=2.5, s="é😀", v=np.arange(4, dtype="u1"), M=cube[0], cube=np.asfortranarray(cube), none=np.zeros((0, 2)))
np.savez("a", **arrays); np.savez_compressed("b", objects=np.array([{}]), **arrays)
np.save("z", np.asfortranarray(cube[0] + 1j * cube[1]).astype(">c8"))
np.savez_compressed("bomb", a=np.zeros(2 ** 24, "u1"))
result = [{name: np.array(value).tolist() for name, value in arrays.items()}, cube.transpose(2, 0, 1).tolist()]`);
    for (const name of ["a.npz", "b.npz"]) expect(plainAll(readArrays(path(name)))).toEqual(truth[0]);
    expect(warnings).toEqual([expect.stringMatching(/objects.npy" was left out.*pickled/)]);
    expect(plain(readArrays(path("a.npz"), { split: "channels" }).cube)).toEqual(truth[1]);
    const { array } = readArrays(path("z.npy")) as never as { array: { parts: { real; imag } } };
    expect([array.parts.real, array.parts.imag].map((grid) => new Matrix(grid).toArray())).toEqual(truth[0].cube);
    expectSturdy(path("b.npz"), readArrays, ({ cube }) => cube && expect(plain(cube)).toEqual(truth[0].cube));

    onTestFinished(installHost({ reserve: (bytes) => expect(bytes, "over the limit").toBeLessThan(2 ** 22) }));
    expect(() => readArrays(path("bomb.npz"))).toThrow("over the limit");
  });

  test("OpenCV's storage is read, and NumPy and OpenCV read what is written", () => {
    const { run, path } = workspace();
    const K = [
      [1e21, 0.1, 3e9],
      [-Infinity, NaN, 2],
    ];
    const values = { K: mat(K), b: mat([[1, 255]]).cast("u8"), v: vec(1, 2), n: 3, big: 2 ** 40, s: 'a: "b"\n#é' };
    for (const name of ["w.yml", "w.json"]) writeArrays(path(name), values);
    writeArrays(path("w.npz"), { ...values, z: ComplexVector.from([1], [2]) });
    const seen = run(`
import cv2
show = lambda a: f"{a.dtype} {a.tolist()}"
result = [{name: show(a) for name, a in np.load("w.npz").items()}]
for ending in "yml", "json":
    f = cv2.FileStorage("w." + ending, 0)
    result.append([show(f.getNode(name).mat()) for name in "Kbv"] + [f.getNode("n").isInt(), f.getNode("big").real(), f.getNode("s").string()])
    out = cv2.FileStorage("r." + ending, 1)
    out.write("K", f.getNode("K").mat()); out.write("s", f.getNode("s").string()); out.writeComment("note")
    out.write("rgb", np.arange(6, dtype="u1").reshape(1, 2, 3))
    out.startWriteStruct("views", cv2.FileNode_SEQ); out.write("", np.eye(1, dtype="f4"))
    out.startWriteStruct("", cv2.FileNode_MAP | cv2.FileNode_FLOW); out.write("x", 1); out.write("y", "up"); out.endWriteStruct()
    out.endWriteStruct(); out.release()`);
    const shown = ["float64 [[1e+21, 0.1, 3000000000.0], [-inf, nan, 2.0]]", "uint8 [[1, 255]]"];
    expect(seen[0]).toMatchObject({
      K: shown[0],
      b: shown[1],
      v: "float64 [1.0, 2.0]",
      n: "float64 3.0",
      s: `<U9 ${values.s}`,
      z: "complex128 [(1+2j)]",
    });
    for (const one of seen.slice(1)) expect(one).toEqual([...shown, "float64 [[1.0], [2.0]]", true, 2 ** 40, values.s]);
    for (const ending of ["yml", "json"]) {
      expect(plainAll(readArrays(path(`w.${ending}`)))).toEqual({ ...plainAll(values), v: [[1], [2]] });
      const rgb = [[[0, 3]], [[1, 4]], [[2, 5]]];
      expect(plainAll(readArrays(path(`r.${ending}`)))).toEqual({
        K,
        s: values.s,
        rgb,
        "views.0": [[1]],
        "views.1.x": 1,
        "views.1.y": "up",
      });
      expectSturdy(path(`r.${ending}`), readArrays);
    }
  });

  test("a sheet reads like its CSV file", () => {
    const { run, path, warnings } = workspace();
    run(`
import datetime as d, openpyxl
from openpyxl.utils.datetime import CALENDAR_MAC_1904
book = openpyxl.Workbook(); sheet = book.active
for row in [["Rain & shine"], [], [None, "at", "took", "city", "mm"],
    [None, d.datetime(2024, 1, 31, 13, 5, 0, 250000), d.timedelta(hours=25), "<Oslo>", 1.234], [None, d.date(2024, 2, 1), d.time(0, 1), None, 2e-7]]: sheet.append(row)
sheet["E4"].number_format = '0.0 "days";[Red]0'
other = book.create_sheet("Other"); other.append([1, 2.5]); other.append([True, "4"])
book.create_sheet("Text").append(["1,234", 1.234])
book.create_sheet("Commas").append(["20,5", "1.207", 1.234]); book.create_sheet("Points").append(["20.5", "1,207", 1.234])
book.save("a.xlsx"); book.epoch = CALENDAR_MAC_1904; book.save("mac.xlsx")`);
    const rows = [
      { at: "2024-01-31 13:05:00.250", took: "25:00:00", city: "<Oslo>", mm: 1.234 },
      { at: "2024-02-01", took: "00:01:00", city: "", mm: 2e-7 },
    ];
    expect([...readTable(path("a.xlsx"))]).toEqual(rows);
    expect([...readTable(path("mac.xlsx"), { sheet: 0 })]).toEqual(rows);
    expect(plain(readMatrix(path("a.xlsx"), { sheet: "Other" }))).toEqual([
      [1, 2.5],
      [1, 4],
    ]);
    expect(plain(readMatrix(path("a.xlsx"), { sheet: 2, decimal: "," }))).toEqual([[1.234, 1.234]]);
    expect(warnings).toEqual([expect.stringContaining('has the sheets ["Sheet", "Other", "Text",')]);
    for (const sheet of ["Commas", "Points"])
      expect(plain(readMatrix(path("a.xlsx"), { sheet }))).toEqual([[20.5, 1207, 1.234]]);
    expect(() => readMatrix(path("a.xlsx"), { sheet: 2 })).toThrow('"1,234" is ambiguous');
    expect(() => readTable(path("a.xlsx"), { sheet: "x" })).toThrow("no such sheet");
    expect(() => readTable(path("a.xlsx"), { delimiter: ";" })).toThrow("is for text files");
    expectSturdy(path("a.xlsx"), readTable, (table) => expect([...table]).toEqual(rows));
  });
});

test.skipIf(!hasShared)("OpenCV's sample calibration", () => {
  const values = plainAll(readArrays(sharedPath("data/calibration/left_intrinsics.yml")));
  expect(values).toMatchObject({ nframes: 13, aspectRatio: 1, extrinsic_parameters: { length: 13 } });
  expect(values.camera_matrix[0]).toEqual([535.915733961632, 0, 342.28315473308373]);
});

test("YAML as people and ROS write it", () => {
  const text =
    "Camera.fx: 5 # px\r\nViewer.Size:-2\r\nhosts:\r\n- pc:80\r\nname: left eye\r\nK:\r\n  rows: 1\r\n  cols: 2\r\n  data: [1, 2]\r\nT:\r\n- [1, 0]\r\n- [0, 1]\r\nnone:\r\n";
  expect(plainAll(readArrays(workspace().file("a.yaml", text)))).toEqual({
    "Camera.fx": 5,
    "Viewer.Size": -2,
    "hosts.0": "pc:80",
    name: "left eye",
    K: [[1, 2]],
    T: [
      [1, 0],
      [0, 1],
    ],
    none: "",
  });
});

test.each([
  ["K:\n  rows: 2\n  cols: 2\n  dt: d\n  data: [1]", '"K" has 1 numbers, but 2×2 needs 4'],
  ["K:\n  rows: 2\n  cols: 2\n  dt: d\n", '"K" has no list of plain numbers'],
  ["a: [1, 2", "may be cut off"],
  ["a: 1\na: 2\nb: 3", '"a" has come twice'],
  [`a: ${"[".repeat(1e5)}`, "nested too deeply"],
  ["1,2\n3,4\n", "names with values are expected"],
  ['<?xml version="1.0"?>', "XML"],
])("storage %# is refused", (text, message) =>
  expect(() => readArrays(workspace().file("a.yml", text))).toThrow(message),
);

test("what cannot be written leaves no file", () => {
  const { path, folder } = workspace();
  expect(() => writeArrays(path("a.yml"), { a: 1, "1 b": 2 })).toThrow('no name "1 b"');
  expect(() => writeArrays(path("a.json"), { z: ComplexVector.zeros(1) })).toThrow("complex");
  expect(() => writeArrays(path("a.xml"), {})).toThrow("use .npz");
  expect(readdirSync(folder)).toEqual([]);
});

test("the vertices of PLY and OBJ", () => {
  const { file } = workspace();
  const header = (format) =>
    `ply\r\nformat ${format} 1.0\nelement camera 1\nproperty uchar id\nelement vertex 1\nproperty uchar red\nproperty float z\nproperty float x\nproperty float y\nelement face 1\nproperty list uchar int i\nend_header\n`;
  const floats = () => Buffer.from(Float32Array.of(3, 1, -2.5).buffer);
  const binary = (order, data) => Buffer.concat([Buffer.from(`${header(`binary_${order}_endian`)}\n\x09`), data]);
  for (const path of [
    file("a.ply", `${header("ascii")}7\n9 3 1 -2.5\n3 0 0 0\n`),
    file("b.ply", binary("little", floats())),
    file("c.PLY", binary("big", floats().swap32())),
    file("a.obj", "# v 0 0 0\nvn 0 0 1\nv  1 -2.5 3e0 1 # w\r\nf 1 1 1\n"),
  ]) {
    expect(plain(readMatrix(path))).toEqual([[1, -2.5, 3]]);
    expectSturdy(path, readMatrix);
  }
  expect(() => readMatrix(file("d.ply", binary("big", floats()).subarray(0, -1)))).toThrow("cut off");
  expect(() => readMatrix(file("d.obj", "v 1,234 2 3\n"))).toThrow("vertex 0 lacks a number");
});
