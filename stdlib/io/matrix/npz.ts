// NumPy's archive: a zip file with one .npy for each name.

import { FormatError } from "../../core/errors.ts";
import { type ByteSource, openBytes } from "../../core/files/files.ts";
import { allocate, warn } from "../../core/host.ts";
import type { StoredValue } from "../../core/storage/stored-array.ts";
import { encodeStoredNpy, readStoredNpy, whyUnreadable } from "./npy.ts";
import { readNpyHeader } from "./npy-header.ts";
import { encodeZip, readZip, type ZipEntry } from "./zip.ts";

/** One array of objects or dates does not keep the others from being read. */
export function readNpz(file: ByteSource, path: string): Map<string, StoredValue> {
  const values = new Map<string, StoredValue>();
  const zip = readZip(file, path);
  const members = [...zip].filter(([name]) => name.endsWith(".npy"));
  if (members.length === 0 && zip.size > 0) {
    throw new FormatError(`"${path}" is a zip archive without .npy arrays. For .xlsx, use readTable or readMatrix`);
  }
  for (const [name, entry] of members) {
    const [member, label] = [openBytes(unpacked(entry)), `${path}/${name}`];
    const problem = whyUnreadable(readNpyHeader(member, label));
    if (problem) warn(`"${label}" was left out: it ${problem}`);
    else values.set(name.slice(0, -".npy".length), readStoredNpy(member, label));
  }
  return values;
}

function unpacked(entry: ZipEntry): Uint8Array {
  let bytes: Uint8Array | undefined;
  let at = 0;
  for (const chunk of entry.chunks()) {
    // Only now has the size been found credible.
    bytes ??= allocate(Uint8Array, entry.size);
    bytes.set(chunk, at);
    at += chunk.length;
  }
  return bytes ?? new Uint8Array(0);
}

export function encodeNpz(values: Map<string, StoredValue>): Iterable<Uint8Array> {
  return encodeZip(Array.from(values, ([name, value]) => [`${name}.npy`, () => encodeStoredNpy(value)]));
}
