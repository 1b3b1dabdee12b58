// The positions of the vertices in PLY and Wavefront OBJ files.
import { FormatError } from "../../core/errors.ts";
import { bytesOf, sliceOf } from "../../core/files/chunks.ts";
import type { ByteSource } from "../../core/files/files.ts";
import { decodeText, detectEncoding } from "../../core/files/text-decoding.ts";
import { linesOf } from "../../core/files/text-lines.ts";
import { allocateGrid, type Grid } from "../../core/grid.ts";
import { pollAt } from "../../core/host.ts";
import { DTYPES } from "./npy.ts";
import { parseNumeral } from "./numerals.ts";

const LONGEST_HEADER = 65_536;
const CHUNK_BYTES = 2 ** 20;
const OBJ_VERTEX = /^\s*v\s/;
/** PLY's two names for each of NumPy's types. */
const PLY_TYPES: ReadonlyMap<string, string> = new Map(
  "char int8 i1,uchar uint8 u1,short int16 i2,ushort uint16 u2,int int32 i4,uint uint32 u4,float float32 f4,double float64 f8"
    .split(",")
    .map((names) => names.split(" "))
    .flatMap(([old, sized, dtype]): [string, string][] => [
      [old, dtype],
      [sized, dtype],
    ]),
);

interface Element {
  name: string;
  count: number;
  /** A list has no dtype. */
  properties: { name: string; dtype: string | undefined }[];
}

export function readObjVertices(file: ByteSource, path: string): Grid {
  const encoding = detectEncoding(file);
  const lines = (): Iterable<string> => linesOf(decodeText(file, encoding, path), path);
  let count = 0;
  for (const line of lines()) if (OBJ_VERTEX.test(line)) count++;
  if (count === 0) throw new FormatError(`"${path}" holds no vertices: no line starts with "v"`);
  const grid = allocateGrid("f64", count, 3);
  let row = 0;
  for (const line of lines()) {
    if (OBJ_VERTEX.test(line)) setVertex(grid, row++, line.split("#")[0].trim().split(/\s+/), [1, 2, 3], path);
  }
  return grid;
}

export function readPlyVertices(file: ByteSource, path: string): Grid {
  const { format, elements, dataStart } = readPlyHeader(file, path);
  const index = elements.findIndex(({ name }) => name === "vertex");
  const { count = 0, properties = [] } = elements[index] ?? {};
  const places = [..."xyz"].map((axis) => properties.findIndex(({ name }) => name === axis));
  if (places.includes(-1)) throw new FormatError(`"${path}" has no vertices with x, y and z`);
  const cutOff = new FormatError(`"${path}" is cut off: it ends before the last of its ${count} vertices`);
  const bytesIn = (some: Element["properties"]): number =>
    some.reduce((sum, { name, dtype }) => {
      if (dtype) return sum + Number(dtype[1]);
      throw new FormatError(
        `"${path}" cannot be read: "${name}" is a list, or of an unknown type, among or before the vertices`,
      );
    }, 0);
  const stride = bytesIn(properties);
  const before = elements.slice(0, index);

  if (format === "ascii") {
    if (count > file.size) throw cutOff;
    const grid = allocateGrid("f64", count, 3);
    let row = -before.reduce((sum, element) => sum + element.count, 0);
    for (const line of linesOf(decodeText(sliceOf(file, dataStart), "latin1", path), path)) {
      if (row === count) break;
      if (line.trim() === "" || row++ < 0) continue;
      const cells = line.trim().split(/\s+/);
      setVertex(grid, row - 1, cells.length === properties.length ? cells : [], places, path);
    }
    if (row < count) throw cutOff;
    return grid;
  }

  const start = before.reduce(
    (sum, element) => sum + (element.count && element.count * bytesIn(element.properties)),
    dataStart,
  );
  if (start + count * stride > file.size) throw cutOff;
  const grid = allocateGrid("f64", count, 3);
  const rowsPerChunk = Math.ceil(CHUNK_BYTES / stride);
  for (let first = 0; first < count; first += rowsPerChunk) {
    const rows = Math.min(rowsPerChunk, count - first);
    const bytes = file.read(start + first * stride, rows * stride);
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    places.forEach((place, axis) => {
      const [offset, { read }] = [bytesIn(properties.slice(0, place)), DTYPES[properties[place].dtype as string]];
      for (let row = 0; row < rows; row++) {
        grid.data[3 * (first + row) + axis] = read(view, row * stride + offset, format === "binary_little_endian");
      }
    });
  }
  return grid;
}

function readPlyHeader(file: ByteSource, path: string): { format: string; elements: Element[]; dataStart: number } {
  const start = bytesOf(file.read(0, LONGEST_HEADER)).toString("latin1");
  const [header] = /^ply\s.*?\nend_header[ \t]*\r?\n/s.exec(start) ?? [""];
  const format = /^format[ \t]+(ascii|binary_(?:little|big)_endian)\s/m.exec(header)?.[1];
  const damaged = new FormatError(`"${path}" is damaged, or no PLY file: its header cannot be read`);
  if (!format) throw damaged;
  const elements: Element[] = [];
  for (const line of header.split("\n")) {
    const [keyword, first, second] = line.trim().split(/\s+/);
    if (keyword === "element") {
      if (!/^\d+$/.test(second)) throw damaged;
      elements.push({ name: first, count: Number(second), properties: [] });
    } else if (keyword === "property") {
      elements.at(-1)?.properties.push({ name: line.trim().split(/\s/).at(-1) ?? "", dtype: PLY_TYPES.get(first) });
    }
  }
  return { format, elements, dataStart: header.length };
}

function setVertex(grid: Grid, row: number, cells: string[], places: number[], path: string): void {
  pollAt(row);
  places.forEach((place, axis) => {
    const cell = cells[place] ?? "";
    const value = cell.includes(",") ? undefined : parseNumeral(cell, ".");
    if (value === undefined)
      throw new FormatError(`"${path}" is damaged: vertex ${row} lacks a number, or has one too many`);
    grid.data[3 * row + axis] = value;
  });
}
