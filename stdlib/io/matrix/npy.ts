import { checkIndex } from "../../core/checks.ts";
import { ELEMENT_TRAITS, type ElementType } from "../../core/element-type.ts";
import { FormatError } from "../../core/errors.ts";
import type { ByteSource } from "../../core/files/files.ts";
import { allocateGrid, type Grid, indexAt, valueAtPlace } from "../../core/grid.ts";
import { checkInterrupt, warn } from "../../core/host.ts";
import { encodeNpyHeader, readNpyHeader } from "./npy-header.ts";

const CHUNK_ELEMENTS = 65_536;

interface Dtype {
  type: ElementType;
  read(view: DataView, at: number, isLittleEndian: boolean): number;
}

/** The first dtype with an element type is the one that it is written as. */
const DTYPES: Readonly<Record<string, Dtype>> = {
  f8: { type: "f64", read: (view, at, little) => view.getFloat64(at, little) },
  f4: { type: "f32", read: (view, at, little) => view.getFloat32(at, little) },
  i4: { type: "i32", read: (view, at, little) => view.getInt32(at, little) },
  u4: { type: "u32", read: (view, at, little) => view.getUint32(at, little) },
  i2: { type: "i16", read: (view, at, little) => view.getInt16(at, little) },
  u2: { type: "u16", read: (view, at, little) => view.getUint16(at, little) },
  i1: { type: "i8", read: (view, at) => view.getInt8(at) },
  u1: { type: "u8", read: (view, at) => view.getUint8(at) },
  b1: { type: "u8", read: (view, at) => (view.getUint8(at) === 0 ? 0 : 1) },
  f2: { type: "f32", read: (view, at, little) => halfToNumber(view.getUint16(at, little)) },
  i8: { type: "f64", read: (view, at, little) => Number(view.getBigInt64(at, little)) },
  u8: { type: "f64", read: (view, at, little) => Number(view.getBigUint64(at, little)) },
};

const UNREADABLE_KINDS: Readonly<Record<string, string>> = {
  c: "complex numbers: save the real and the imaginary part apart",
  f: "extended-precision floats: convert them to float64",
  O: "pickled Python objects",
  U: "text",
  S: "text",
  M: "dates",
  m: "time spans",
};

export function readNpy(
  file: ByteSource,
  path: string,
  columns: readonly (string | number)[] | undefined,
  maxRows: number = Infinity,
): Grid {
  const { dtype, isLittleEndian, isFortranOrder, shape, dataStart } = readNpyHeader(file, path);
  if (!Object.hasOwn(DTYPES, dtype)) {
    throw new FormatError(
      `"${path}" has the dtype ${dtype}, which holds ${UNREADABLE_KINDS[dtype[0]] ?? "no numbers"}`,
    );
  }
  const { type, read } = DTYPES[dtype];
  const size = Number(dtype[1]);
  const [rows, cols] = matrixShape(shape, path);
  const [needed, present] = [rows * cols * size, file.size - dataStart];
  if (present < needed) {
    throw new FormatError(`"${path}" is cut off: ${rows}×${cols} values need ${needed} bytes, but it has ${present}`);
  }
  if (present > needed) warn(`"${path}" goes on after its first array; only that one was read`);

  const grid = allocateGrid(type, rows, cols);
  const { data } = grid;
  for (let first = 0; first < data.length; first += CHUNK_ELEMENTS) {
    checkInterrupt();
    const count = Math.min(CHUNK_ELEMENTS, data.length - first);
    const bytes = file.read(dataStart + first * size, count * size);
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    for (let i = 0; i < count; i++) {
      const index = first + i;
      const target = isFortranOrder ? (index % rows) * cols + Math.floor(index / rows) : index;
      data[target] = read(view, i * size, isLittleEndian);
    }
  }
  const top = { ...grid, rows: Math.min(rows, maxRows) };
  const result = columns ? pickColumns(top, columns, path) : top;
  if (dtype === "i8" || dtype === "u8") warnOfRounding(result, path);
  return result;
}

function warnOfRounding(grid: Grid, path: string): void {
  for (let place = 0; place < grid.rows * grid.cols; place++) {
    if (place % CHUNK_ELEMENTS === 0) checkInterrupt();
    if (Number.isSafeInteger(grid.data[place])) continue;
    const first = `the first is at row ${Math.floor(place / grid.cols)}, column ${place % grid.cols}`;
    warn(`"${path}" holds 64-bit integers of 2^53 or more, which were rounded to the nearest float; ${first}`);
    return;
  }
}

export function* encodeNpy(grid: Grid): Generator<Uint8Array> {
  const [dtype] = Object.keys(DTYPES).filter((name) => DTYPES[name].type === grid.type);
  yield encodeNpyHeader(dtype, grid.rows, grid.cols);
  const total = grid.rows * grid.cols;
  for (let first = 0; first < total; first += CHUNK_ELEMENTS) {
    const chunk = new ELEMENT_TRAITS[grid.type].array(Math.min(CHUNK_ELEMENTS, total - first));
    for (let i = 0; i < chunk.length; i++) {
      chunk[i] = valueAtPlace(grid, first + i);
    }
    yield new Uint8Array(chunk.buffer);
  }
}

/** One dimension is a column, as a text file with one number on each line is. */
function matrixShape(shape: number[], path: string): [number, number] {
  const [rows = 1, cols = 1, ...more] = shape.length > 2 ? shape.filter((size) => size !== 1) : shape;
  if (more.length > 0) {
    throw new FormatError(`"${path}" has the shape (${shape.join(", ")}), but a matrix has two dimensions: reshape it`);
  }
  return [rows, cols];
}

function pickColumns(grid: Grid, columns: readonly (string | number)[], path: string): Grid {
  const picked = allocateGrid(grid.type, grid.rows, columns.length);
  columns.forEach((column, col) => {
    if (typeof column === "string") throw new RangeError(`"${path}" has no column names: pick columns by index`);
    checkIndex("Column", column, grid.cols);
    checkInterrupt();
    for (let row = 0; row < grid.rows; row++) {
      picked.data[indexAt(picked, row, col)] = grid.data[indexAt(grid, row, column)];
    }
  });
  return picked;
}

/** IEEE 754 binary16: a sign, five bits of exponent and ten of fraction. */
function halfToNumber(bits: number): number {
  const sign = bits & 0x8000 ? -1 : 1;
  const exponent = (bits >> 10) & 0x1f;
  const fraction = (bits & 0x3ff) / 1024;
  if (exponent === 0x1f) return fraction === 0 ? sign * Infinity : NaN;
  return exponent === 0 ? sign * fraction * 2 ** -14 : sign * (1 + fraction) * 2 ** (exponent - 15);
}
