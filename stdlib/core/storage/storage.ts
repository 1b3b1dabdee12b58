// The values in OpenCV's FileStorage, as YAML or JSON.
import { type ElementType, storable } from "../element-type.ts";
import { FormatError } from "../errors.ts";
import { allocateGrid, type Grid, sizeOf, valueAtPlace } from "../grid.ts";
import { pollAt, reserve } from "../host.ts";
import { parseStorage, type StorageNode } from "./storage-syntax.ts";
import type { StoredArray, StoredValue } from "./stored-array.ts";
import { encodeLines, real } from "./text-writing.ts";

/** The first letter with an element type is the one that it is written as. */
const DEPTHS: Readonly<Record<string, ElementType>> = {
  u: "u8",
  c: "i8",
  w: "u16",
  s: "i16",
  i: "i32",
  f: "f32",
  d: "f64",
  h: "f32",
};
const NUMBERS_PER_LINE = 4;
const BYTES_PER_ENTRY = 400;
/** OpenCV reads no longer one. */
const LONGEST_STRING = 4000;

/** What is nested gets a name such as "left.K" or "views.0". */
export function readStorage(text: string, path: string): Map<string, StoredValue> {
  const values = new Map<string, StoredValue>();
  const visit = (name: string, node: StorageNode): void => {
    pollAt(values.size);
    reserve(BYTES_PER_ENTRY + 2 * name.length);
    const value = storedValueOf(node, (problem) => new FormatError(`"${path}": the matrix "${name}" ${problem}`));
    if (value === undefined) {
      for (const [key, child] of (node as Map<string, StorageNode>).entries()) visit(`${name}.${key}`, child);
    } else if (values.has(name)) throw new FormatError(`"${path}" has two values that would be named "${name}"`);
    else values.set(name, value);
  };
  for (const [name, node] of parseStorage(text, path)) visit(name, node);
  return values;
}

function storedValueOf(node: StorageNode, fault: (problem: string) => FormatError): StoredValue | undefined {
  if (typeof node === "string") return node;
  if (typeof node === "number") return arrayOf([node], [], "f64");
  if (isNumbers(node)) return arrayOf(node, [node.length], "f64");
  if (Array.isArray(node)) {
    const { length } = node[0] as number[];
    const isRows = node.every((row) => isNumbers(row) && row.length === length);
    return isRows ? arrayOf((node as number[][]).flat(), [node.length, length], "f64") : undefined;
  }
  // ROS writes its calibrations without `dt`.
  const [data, dt = "d"] = [node.get("data"), node.get("dt")];
  if (!node.has("dt") && !(data !== undefined && node.has("rows") && node.has("cols"))) return undefined;
  if (!node.has("rows") && !node.has("sizes")) return undefined;
  const sizes = node.get("sizes") ?? [node.get("rows") ?? "", node.get("cols") ?? ""];
  const [, count, depth] = /^(\d{0,3})([a-z])$/.exec(String(dt)) ?? [];
  if (!DEPTHS[depth]) throw fault(`has the unknown type "${dt}"`);
  if (!isNumbers(sizes) || !sizes.every((size) => Number.isInteger(size) && size >= 0))
    throw fault("has no valid size");
  if (!isNumbers(data)) throw fault("has no list of plain numbers: it is damaged, or in Base64, which cannot be read");
  const hasChannels = Number(count) > 1;
  const shape = hasChannels ? [...sizes, Number(count)] : sizes;
  const needed = shape.reduce((product, size) => product * size, 1);
  if (data.length !== needed) throw fault(`has ${data.length} numbers, but ${shape.join("×")} needs ${needed}`);
  return { ...arrayOf(data, shape, DEPTHS[depth]), hasChannels };
}

function isNumbers(node: StorageNode | undefined): node is number[] {
  return Array.isArray(node) && node.every((item) => typeof item === "number");
}

function arrayOf(numbers: number[], shape: number[], type: ElementType): StoredArray {
  const grid = allocateGrid(type, 1, numbers.length);
  for (let i = 0; i < numbers.length; i++) {
    pollAt(i);
    grid.data[i] = storable(numbers[i], type);
  }
  return { shape, real: grid };
}

export function encodeStorage(values: Map<string, StoredValue>, isJson: boolean): Iterable<Uint8Array> {
  return encodeLines(storageLines(values, isJson));
}

function* storageLines(values: Map<string, StoredValue>, isJson: boolean): Generator<string> {
  yield isJson ? "{" : "%YAML:1.0\n---";
  let remaining = values.size;
  for (const [name, value] of values) {
    if (!/^[a-z_][\w.-]*$/i.test(name)) {
      throw new RangeError(
        `OpenCV takes no name "${name}": start with a letter, and go on with letters, digits, _, - or .`,
      );
    }
    const key = isJson ? `  "${name}":` : `${name}:`;
    const comma = isJson && --remaining > 0 ? "," : "";
    if (typeof value === "string") yield `${key} ${quoted(name, value)}${comma}`;
    else if (value.imag) throw new TypeError(`OpenCV's storage cannot hold the complex "${name}": write it to .npz`);
    else if (value.shape.length === 0) {
      const number = valueAtPlace(value.real, 0);
      yield `${key} ${numberText(number, Object.is(number | 0, number))}${comma}`;
    } else {
      const [rows, cols = 1] = value.shape;
      const dt = Object.keys(DEPTHS).find((letter) => DEPTHS[letter] === value.real.type) ?? "d";
      yield isJson
        ? `${key} {\n    "type_id": "opencv-matrix",\n    "rows": ${rows},\n    "cols": ${cols},\n    "dt": "${dt}",\n    "data": [`
        : `${key} !!opencv-matrix\n   rows: ${rows}\n   cols: ${cols}\n   dt: ${dt}\n   data: [`;
      yield* dataLines(value.real, dt !== "d" && dt !== "f");
      yield isJson ? `    ]\n  }${comma}` : "      ]";
    }
  }
  if (isJson) yield "}";
}

function* dataLines(grid: Grid, isInteger: boolean): Generator<string> {
  const size = sizeOf(grid);
  const perLine = Math.min(NUMBERS_PER_LINE, grid.cols === 3 ? 3 : size);
  for (let first = 0; first < size; first += perLine) {
    const texts = Array.from({ length: Math.min(perLine, size - first) }, (_, i) =>
      numberText(valueAtPlace(grid, first + i), isInteger),
    );
    yield `      ${texts.join(", ")}${first + perLine < size ? "," : ""}`;
  }
}

/** OpenCV reads digits without a point as a 32-bit integer, and JSON wants a digit after the point. */
function numberText(value: number, isInteger: boolean): string {
  if (isInteger) return String(value);
  if (Number.isFinite(value)) return Object.is(value, -0) ? "-0.0" : real(value).replace(/\.(?!\d)/, ".0");
  return Number.isNaN(value) ? ".Nan" : `${value < 0 ? "-" : ""}.Inf`;
}

function quoted(name: string, text: string): string {
  if (Buffer.byteLength(text) > LONGEST_STRING || /(?![\n\r\t])\p{Cc}|[\p{Cs}\u2028\u2029]/u.test(text)) {
    throw new RangeError(
      `OpenCV cannot read "${name}": text must have at most ${LONGEST_STRING} bytes, and no control characters`,
    );
  }
  return JSON.stringify(text);
}
