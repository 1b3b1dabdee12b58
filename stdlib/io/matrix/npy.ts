import { checkIndex } from "../../core/checks.ts";
import { ELEMENT_TRAITS, type ElementType } from "../../core/element-type.ts";
import { FormatError } from "../../core/errors.ts";
import { bytesOf } from "../../core/files/chunks.ts";
import type { ByteSource } from "../../core/files/files.ts";
import { allocateGrid, type Grid, indexAt, packedGrid, sizeOf, valueAtPlace } from "../../core/grid.ts";
import { checkInterrupt, pollAt, reserve, warn } from "../../core/host.ts";
import type { StoredArray, StoredValue } from "../../core/storage/stored-array.ts";
import { encodeNpyHeader, type NpyHeader, readNpyHeader } from "./npy-header.ts";

const CHUNK_ELEMENTS = 65_536;

interface Dtype {
  type: ElementType;
  read(view: DataView, at: number, isLittleEndian: boolean): number;
}

/** The first dtype with an element type is the one that it is written as. */
export const DTYPES: Readonly<Record<string, Dtype>> = {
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
  c: "extended-precision complex numbers: convert them to complex128",
  V: "a structured array: save its fields as the columns of a plain one",
  f: "extended-precision floats: convert them to float64",
  O: "pickled Python objects",
  U: "text",
  S: "text",
  M: "dates",
  m: "time spans",
};

/** The dtype of each part of a complex number. */
const COMPLEX_PARTS: Readonly<Record<string, string>> = { c8: "f4", c16: "f8" };

/** The end of a sentence about an array that is neither numbers nor one string. */
export function whyUnreadable({ dtype, shape }: NpyHeader): string | undefined {
  const isString = shape.length === 0 && /^U\d+$/.test(dtype);
  if (isString || Object.hasOwn(DTYPES, dtype) || Object.hasOwn(COMPLEX_PARTS, dtype)) return undefined;
  return `has the dtype ${dtype}, which holds ${UNREADABLE_KINDS[dtype[0]] ?? "no numbers"}`;
}

export function readNpy(
  file: ByteSource,
  path: string,
  columns: readonly (string | number)[] | undefined,
  maxRows: number = Infinity,
): Grid {
  const header = readableHeader(file, path);
  if (!Object.hasOwn(DTYPES, header.dtype)) {
    throw new FormatError(`"${path}" holds ${header.dtype[0] === "c" ? "complex numbers" : "text"}: use readArrays`);
  }
  const [rows, cols] = matrixShape(header.shape, path);
  const { type, data } = readElements(file, path, header).real;
  // Loops run along the sides of an empty matrix too.
  if (data.length === 0) reserve(8 * (rows + cols));
  const top = packedGrid(type, data, Math.min(rows, maxRows), cols);
  const result = columns ? pickColumns(top, columns, path) : top;
  if (/^[iu]8$/.test(header.dtype)) warnOfRounding(result, path);
  return result;
}

export function readStoredNpy(file: ByteSource, path: string): StoredValue {
  const header = readableHeader(file, path);
  if (header.dtype[0] === "U") return readString(file, path, header);
  const array = readElements(file, path, header);
  const cols = header.shape.at(-1) || 1;
  const { type, data } = array.real;
  if (/^[iu]8$/.test(header.dtype)) warnOfRounding(packedGrid(type, data, data.length / cols, cols), path);
  return array;
}

function readableHeader(file: ByteSource, path: string): NpyHeader {
  const header = readNpyHeader(file, path);
  const problem = whyUnreadable(header);
  if (problem) throw new FormatError(`"${path}" ${problem}`);
  return header;
}

function readElements(file: ByteSource, path: string, header: NpyHeader): StoredArray {
  const { dtype, isLittleEndian, isFortranOrder, shape, dataStart } = header;
  const { type, read } = DTYPES[COMPLEX_PARTS[dtype] ?? dtype];
  const size = Number(dtype.slice(1));
  const total = shape.includes(0) ? 0 : shape.reduce((product, length) => product * length, 1);
  const [needed, present] = [total * size, file.size - dataStart];
  if (present < needed) {
    throw new FormatError(
      `"${path}" is cut off: ${shape.join("×") || 1} values need ${needed} bytes, but it has ${present}`,
    );
  }
  if (present > needed) warn(`"${path}" goes on after its first array; only that one was read`);

  const real = allocateGrid(dtype[0] === "c" ? "f64" : type, 1, total);
  const imag = dtype[0] === "c" ? allocateGrid("f64", 1, total) : undefined;
  const { data } = real;
  for (let first = 0; first < total; first += CHUNK_ELEMENTS) {
    checkInterrupt();
    const count = Math.min(CHUNK_ELEMENTS, total - first);
    const bytes = file.read(dataStart + first * size, count * size);
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    for (let i = 0; i < count; i++) {
      const target = isFortranOrder ? placeInRowOrder(first + i, shape) : first + i;
      data[target] = read(view, i * size, isLittleEndian);
      if (imag) imag.data[target] = read(view, i * size + size / 2, isLittleEndian);
    }
  }
  return { shape, real, imag };
}

/** In Fortran's order the first index runs fastest. */
function placeInRowOrder(index: number, shape: number[]): number {
  let place = 0;
  for (let axis = 0, rest = index; axis < shape.length; rest = Math.floor(rest / shape[axis++])) {
    place = place * shape[axis] + (rest % shape[axis]);
  }
  return place;
}

/** UTF-32, padded with zeros. */
function readString(file: ByteSource, path: string, { dtype, dataStart, isLittleEndian }: NpyHeader): string {
  const length = 4 * Number(dtype.slice(1));
  const bytes = bytesOf(file.read(dataStart, length));
  if (bytes.length < length) throw new FormatError(`"${path}" is cut off`);
  reserve(8 * length);
  let text = "";
  for (let at = 0; at < length; at += 4) {
    pollAt(at);
    const code = isLittleEndian ? bytes.readUInt32LE(at) : bytes.readUInt32BE(at);
    if (code > 0x10ffff) throw new FormatError(`"${path}" is damaged: its text is not Unicode`);
    if (code > 0) text += String.fromCodePoint(code);
  }
  return text;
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

export function* encodeStoredNpy(value: StoredValue): Generator<Uint8Array> {
  if (typeof value === "string") {
    reserve(16 * value.length);
    const codes = Uint32Array.from(value || "\0", (character) => character.codePointAt(0) ?? 0);
    yield* [encodeNpyHeader(`U${codes.length}`, []), bytesOf(codes)];
    return;
  }
  const { shape, real, imag } = value;
  const [dtype] = imag ? ["c16"] : Object.keys(DTYPES).filter((name) => DTYPES[name].type === real.type);
  yield encodeNpyHeader(dtype, shape);
  const [total, parts] = [sizeOf(real), imag ? 2 : 1];
  for (let first = 0; first < total; first += CHUNK_ELEMENTS) {
    const count = Math.min(CHUNK_ELEMENTS, total - first);
    const chunk = new ELEMENT_TRAITS[imag ? "f64" : real.type].array(count * parts);
    for (let i = 0; i < count; i++) {
      chunk[parts * i] = valueAtPlace(real, first + i);
      if (imag) chunk[2 * i + 1] = valueAtPlace(imag, first + i);
    }
    yield new Uint8Array(chunk.buffer);
  }
}

/** One dimension is a column, as a text file with one number on each line is. */
function matrixShape(shape: number[], path: string): [number, number] {
  const [rows = 1, cols = 1, ...more] = shape.length > 2 ? shape.filter((size) => size !== 1) : shape;
  if (more.length > 0) {
    throw new FormatError(
      `"${path}" has the shape (${shape.join(", ")}), but a matrix has two dimensions: readArrays reads three`,
    );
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
