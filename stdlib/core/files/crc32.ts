/** The checksum of PNG and gzip, which may go on from an earlier one. zlib is loaded on first use. */
export function crc32(data: string | NodeJS.TypedArray, earlier: number = 0): number {
  return process.getBuiltinModule("node:zlib").crc32(data, earlier);
}
