// Files that people take for tables, by how they start.
import type { ByteSource } from "../../core/files/files.ts";

type Formats = readonly (readonly [RegExp, string])[];

// biome-ignore-start lint/suspicious/noControlCharactersInRegex: signatures are bytes
const BINARY: Formats = [
  [/^\x93NUMPY/, "a NumPy array: use readMatrix or readArrays"],
  [
    /^\xd0\xcf\x11\xe0/,
    "an old or password-protected Excel workbook: save the sheet as CSV, or as .xlsx without a password",
  ],
  [/^\x1f\x8b/, "compressed with gzip: unpack it first"],
  [/^MATLAB \d\.\d MAT/, "a MATLAB .mat file: save the matrix as CSV"],
  [/^\x89HDF/, "an HDF5 file: save the array as .npy"],
  [/^PAR1\x15/, "a Parquet file: save the table as CSV"],
  [/^SQLite format 3\0/, "an SQLite database: save the table as CSV"],
  [/^(?:\x89PNG|\xff\xd8\xff|II[*+]\0|MM\0[*+]|BM.{4}\0{4})/s, "a picture: use readImage"],
];
// biome-ignore-end lint/suspicious/noControlCharactersInRegex: signatures are bytes

const TEXT: Formats = [
  [
    /^ply\s+(?:format|comment) /,
    "a PLY mesh or point cloud, whose vertices readMatrix reads from a .ply file when it has no options",
  ],
  [
    /^(?:(?:(?:#|mtllib |usemtl |[ogs] )[^\n]*|\r?)\n)*v(?: +[-+.\d]\S*){3}/,
    "a Wavefront OBJ mesh, whose vertices readMatrix reads from an .obj file when it has no options",
  ],
  [/^[CN]?OFF *[\r\n]+(?:#|\d+ +\d+ +\d+)/, "an OFF mesh"],
  [/^solid\b.*\s+facet normal/, "an STL mesh"],
  [/^(?:# \.PCD |VERSION [\d.]+\s+FIELDS )/, "a PCD point cloud"],
  [/^# vtk DataFile/, "a VTK file"],
  [/^%%MatrixMarket/, "a Matrix Market file, whose first row holds its size"],
  [/^%YAML:|!!opencv-matrix/, "OpenCV's YAML, which readArrays reads"],
  [/^(?:%YAML |---\s+[\w-]+:\s)/, "YAML"],
  [/^\s*<(?:\?xml|!doctype|html|table)/i, "XML or HTML"],
  [/^\s*(?:\{\s*"|\[\s*[[{]|\[\s*-?\d[^\]]*,)/, "JSON, which readArrays or JSON.parse(readText(path)) reads"],
  [/^P[1-6] *[\r\n]+(?:#[^\n]*\n)*\d+ +\d+\s/, "a PNM picture, which readImage reads"],
];

/** A format that no option makes a table of, with what to do instead. */
export function binaryFormatOf(file: ByteSource): string | undefined {
  return formatOf(file, BINARY);
}

/** A format that holds lines of numbers among other things. */
export function textFormatOf(file: ByteSource): string | undefined {
  return formatOf(file, TEXT);
}

function formatOf(file: ByteSource, formats: Formats): string | undefined {
  const start = Buffer.from(file.read(0, 4096))
    .toString("latin1")
    .replace(/^\xef\xbb\xbf/, "");
  return formats.find(([pattern]) => pattern.test(start))?.[1];
}
