import { checkChoice } from "../../core/checks.ts";
import { FormatError } from "../../core/errors.ts";
import { type ByteSource, openBytes, writeFile } from "../../core/files/files.ts";
import { decodeText, detectEncoding } from "../../core/files/text-decoding.ts";
import { type Grid, stridedView } from "../../core/grid.ts";
import { checkInterrupt, reserve, warn } from "../../core/host.ts";
import { encodeStorage, readStorage } from "../../core/storage/storage.ts";
import type { StoredArray, StoredValue } from "../../core/storage/stored-array.ts";
import { copyOf } from "../../linalg/arrays/copy.ts";
import { Complex } from "../../linalg/complex.ts";
import { ComplexMatrix } from "../../linalg/complex-matrix.ts";
import { ComplexVector } from "../../linalg/complex-vector.ts";
import { Matrix, type MatrixLike } from "../../linalg/matrix.ts";
import { gridOf, isVectorLike, lineOf } from "../../linalg/operands.ts";
import { type Vector, type VectorLike, vectorOver } from "../../linalg/vector.ts";
import { readStoredNpy } from "./npy.ts";
import { isNpy } from "./npy-header.ts";
import { encodeNpz, readNpz } from "./npz.ts";
import { binaryFormatOf, textFormatOf } from "./other-formats.ts";
import { isZip } from "./zip.ts";

const BYTES_PER_MATRIX = 400;

/** A value that `readArrays` gives. Three dimensions make a list of matrices. */
export type NamedArray =
  Matrix | Vector | ComplexMatrix | ComplexVector | Matrix[] | ComplexMatrix[] | Complex | number | string;

/** How `readArrays` reads arrays of three dimensions. */
export interface ReadArraysOptions {
  /** `"pages"`, the default, gives `a[k]` for each k. `"channels"` gives `a[:, :, k]`, as for a picture. */
  split?: "pages" | "channels";
}

/**
 * Reads the named values of NumPy's `.npz`, or of OpenCV's YAML or JSON storage. The one array of a `.npy` file is named
 * `array`. What is nested gets a name such as `"left.K"`.
 * @example
 * writeArrays("camera.yml", { K: Matrix.identity(3), rms: 0.4 })
 * const { K, rms } = readArrays("camera.yml"); K
 */
export function readArrays(path: string, options: ReadArraysOptions = {}): Record<string, NamedArray> {
  const { split = "pages" } = options;
  checkChoice("split", split, ["pages", "channels"]);
  const file = openBytes(path);
  try {
    const values = [...storedValues(file, path)];
    const named = values.flatMap(([name, value]): [string, NamedArray][] => {
      if (typeof value === "string") return [[name, value]];
      const shape = value.shape.length > 3 ? value.shape.filter((size) => size !== 1) : value.shape;
      const byChannel = split === "channels" || (value.hasChannels === true && value.shape.length === 3);
      if (shape.length <= 3) return [[name, arrayOf({ ...value, shape }, byChannel)]];
      const problem = `"${name}" in "${path}" has the shape (${value.shape.join(", ")}), and at most three dimensions can be read`;
      if (values.length === 1) throw new FormatError(problem);
      warn(`${problem}: it was left out`);
      return [];
    });
    return Object.fromEntries(named);
  } finally {
    file.close();
  }
}

/**
 * Writes named values as `.npz`, or as OpenCV's `.yml`, `.yaml` or `.json`; whole or not at all. For OpenCV a vector
 * becomes a matrix of one column.
 * @example
 * writeArrays("run.npz", { t: vec(0, 1, 2), gain: 2.5, note: "first try" })
 * readArrays("run.npz")
 */
export function writeArrays(
  path: string,
  arrays: Record<string, MatrixLike | VectorLike | ComplexMatrix | ComplexVector | number | string>,
): void {
  const ending = /\.(npz|ya?ml|json)$/i.exec(path)?.[1].toLowerCase();
  if (!ending) throw new RangeError(`Cannot write the format of "${path}": use .npz, .yml, .yaml or .json`);
  const values = new Map(Object.entries(arrays).map(([name, value]) => [name, storedValueOf(value)]));
  writeFile(path, ending === "npz" ? encodeNpz(values) : encodeStorage(values, ending === "json"));
}

function storedValues(file: ByteSource, path: string): Map<string, StoredValue> {
  if (isZip(file)) return readNpz(file, path);
  if (isNpy(file) || /\.npy$/i.test(path)) return new Map([["array", readStoredNpy(file, path)]]);
  if (/\.npz$/i.test(path))
    throw new FormatError(`"${path}" is damaged, or no .npz file: it does not start as a zip archive`);
  const other = binaryFormatOf(file) ?? [textFormatOf(file)].find((format) => !/YAML|JSON/.test(format ?? ""));
  if (other) throw new FormatError(`"${path}" is not .npz, .npy, YAML or JSON, but ${other}`);
  reserve(4 * file.size);
  const values = readStorage([...decodeText(file, detectEncoding(file), path)].join(""), path);
  if (file.size === 0) throw new FormatError(`"${path}" is empty`);
  return values;
}

function arrayOf({ shape, real, imag }: StoredArray, byChannel: boolean): NamedArray {
  if (shape.length === 0) return imag ? new Complex(real.data[0], imag.data[0]) : real.data[0];
  if (shape.length === 1) return imag ? new ComplexVector({ real, imag }) : vectorOver(real);
  const matrixOf = (part: (grid: Grid) => Grid): Matrix | ComplexMatrix =>
    imag ? new ComplexMatrix({ real: part(real), imag: part(imag) }) : new Matrix(part(real));
  const [first, second, third] = shape;
  reserve(BYTES_PER_MATRIX + 8 * (first + second));
  if (shape.length === 2) return matrixOf((grid) => stridedView(grid, 0, 0, first, second, second, 1));
  const count = byChannel ? third : first;
  reserve(BYTES_PER_MATRIX * count + 8 * third);
  return Array.from({ length: count }, (_, k) => {
    checkInterrupt();
    return matrixOf((grid) =>
      byChannel
        ? copyOf(stridedView(grid, 0, k, first, second, second * third, third))
        : stridedView(grid, 0, k * second * third, second, third, third, 1),
    );
  }) as Matrix[] | ComplexMatrix[];
}

function storedValueOf(value: MatrixLike | VectorLike | ComplexMatrix | ComplexVector | number | string): StoredValue {
  if (typeof value === "string") return value;
  if (typeof value === "number") return { shape: [], real: lineOf([value]) };
  if (value instanceof ComplexVector) return { shape: [value.length], ...value.parts };
  if (value instanceof ComplexMatrix) return { shape: [value.rows, value.cols], ...value.parts };
  if (isVectorLike(value)) return { shape: [value.length], real: lineOf(value) };
  const grid = gridOf(value);
  return { shape: [grid.rows, grid.cols], real: grid };
}
