// The header of NumPy's .npy format: a magic string, a version, a length, and a Python dictionary as text.
import { FormatError } from "../../core/errors.ts";
import type { ByteSource } from "../../core/files/files.ts";

const MAGIC = "\x93NUMPY";
const ALIGNMENT = 64;
const LONGEST_HEADER = 65_535;

export interface NpyHeader {
  /** The kind and the size in bytes, such as "f8"; "V" for a structured array. */
  dtype: string;
  isLittleEndian: boolean;
  isFortranOrder: boolean;
  shape: number[];
  dataStart: number;
}

export function isNpy(file: ByteSource): boolean {
  return Buffer.from(file.read(0, MAGIC.length)).toString("latin1") === MAGIC;
}

export function readNpyHeader(file: ByteSource, path: string): NpyHeader {
  if (!isNpy(file)) throw new FormatError(`"${path}" is not a .npy file: it does not start with NumPy's signature`);
  const damaged = new FormatError(`"${path}" is damaged: its .npy header cannot be read`);
  const start = Buffer.from(file.read(0, 12));
  if (start.length < 12) throw damaged;
  const version = start[6];
  if (version < 1 || version > 3) throw new FormatError(`"${path}" has .npy version ${version}; 1 to 3 can be read`);
  const [textStart, length] = version === 1 ? [10, start.readUInt16LE(8)] : [12, start.readUInt32LE(8)];
  if (length > LONGEST_HEADER || textStart + length > file.size) throw damaged;

  const text = Buffer.from(file.read(textStart, length)).toString("latin1");
  const descr = /['"]descr['"]\s*:\s*(?:['"]([<>|=]?)([^'"]{1,20})['"]|\[)/.exec(text);
  const order = /['"]fortran_order['"]\s*:\s*(True|False)/.exec(text);
  // Python 2 wrote long integers with an L.
  const shape = /['"]shape['"]\s*:\s*\(([\d\s,L]{0,400})\)/.exec(text);
  if (!descr || !order || !shape) throw damaged;
  const sizes = (shape[1].match(/\d+/g) ?? []).map(Number);
  if (sizes.some((size) => size >= 2 ** 31)) throw damaged;
  return {
    dtype: descr[2] ?? "V",
    isLittleEndian: descr[1] !== ">",
    isFortranOrder: order[1] === "True",
    shape: sizes,
    dataStart: textStart + length,
  };
}

/** Version 1.0, little-endian, rows one after another. */
export function encodeNpyHeader(dtype: string, shape: number[]): Uint8Array {
  const sizes = shape.length === 1 ? `${shape[0]},` : shape.join(", ");
  const byteOrder = /^[iu]1$/.test(dtype) ? "|" : "<";
  const dictionary = `{'descr': '${byteOrder}${dtype}', 'fortran_order': False, 'shape': (${sizes}), }`;
  const start = `${MAGIC}\x01\0\0\0${dictionary}`;
  const size = Math.ceil((start.length + 1) / ALIGNMENT) * ALIGNMENT;
  const bytes = Buffer.from(`${start.padEnd(size - 1)}\n`, "latin1");
  bytes.writeUInt16LE(size - 10, 8);
  return bytes;
}
