import { openBytes, writeFile } from "../../core/files/files.ts";
import { transposeOf } from "../../core/grid.ts";
import { Matrix, type MatrixLike } from "../../linalg/matrix.ts";
import { gridOf, isVectorLike, lineOf } from "../../linalg/operands.ts";
import type { VectorLike } from "../../linalg/vector.ts";
import { encodeStoredNpy, readNpy } from "./npy.ts";
import { isNpy } from "./npy-header.ts";
import { checkReadOptions, type ReadMatrixOptions, refuseTextOptions, type WriteMatrixOptions } from "./options.ts";
import { AS_GRID } from "./parse-rows.ts";
import { readCells } from "./read-table.ts";
import { readObjVertices, readPlyVertices } from "./vertices.ts";
import { encodeTable } from "./write-table.ts";

const NPY_NAME = /\.npy$/i;

/**
 * Reads CSV, TSV, white-space text, an `.xlsx` sheet, NumPy's `.npy`, or the x, y and z of each vertex in `.ply` or
 * `.obj`. The encoding, delimiter and decimal mark are worked out from the
 * content; titles, headers, comments and blank rows are passed over. An empty cell is NaN, with a warning. What is
 * ambiguous or ragged is a `FormatError` that gives the line, the column and the option that settles it.
 * @example
 * writeText("run.csv", "day;time;height\nMon;0,5;1,25\nTue;1,0;4,9\n")
 * readMatrix("run.csv", { columns: ["time", "height"] })
 */
export function readMatrix(path: string, options: ReadMatrixOptions = {}): Matrix {
  checkReadOptions(options);
  const file = openBytes(path);
  try {
    // With options, a mesh is read as the text that it is.
    const isBare = Object.values(options).every((value) => value === undefined);
    if (isBare && /\.ply$/i.test(path)) return new Matrix(readPlyVertices(file, path));
    if (isBare && /\.obj$/i.test(path)) return new Matrix(readObjVertices(file, path));
    if (!isNpy(file) && !NPY_NAME.test(path)) return new Matrix(readCells(file, path, options, AS_GRID));
    const { columns, maxRows, ...textOptions } = options;
    refuseTextOptions(textOptions, path);
    return new Matrix(readNpy(file, path, columns, maxRows));
  } finally {
    file.close();
  }
}

/**
 * Writes `.csv`, `.tsv`, `.npy` or, for any other ending, white-space text; whole or not at all. Every value reads
 * back exactly, and `.npy` keeps the element type too. A vector is written as one column.
 * @example
 * writeMatrix("points.csv", [[1, 2.5], [3, 4]], { header: ["x", "y"] })
 * readText("points.csv")
 */
export function writeMatrix(path: string, matrix: MatrixLike | VectorLike, options: WriteMatrixOptions = {}): void {
  const grid = isVectorLike(matrix) ? transposeOf(lineOf(matrix)) : gridOf(matrix);
  if (NPY_NAME.test(path)) {
    refuseTextOptions(options, path);
    writeFile(path, encodeStoredNpy({ shape: [grid.rows, grid.cols], real: grid }));
  } else {
    writeFile(path, encodeTable(grid, path, options));
  }
}
