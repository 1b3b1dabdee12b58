import { FormatError } from "../../core/errors.ts";
import { writeFile } from "../../core/files/files.ts";
import { readText, writeText } from "../../core/files/plain-files.ts";
import { packedGrid, sizeOf, valueAtPlace } from "../../core/grid.ts";
import { restore } from "../../core/json.ts";
import { encodeStorage, readStorage } from "../../core/storage/storage.ts";
import type { StoredArray, StoredValue } from "../../core/storage/stored-array.ts";

const [FORMAT, VERSION] = ["gluepad-camera", 1];
/** As OpenCV's samples, its tutorials and ROS name them, in any case and with or without `_`. The first is written. */
const NAMES = {
  matrix: ["camera_matrix", "K", "mtx", "intrinsic_matrix"],
  distortion: ["distortion_coefficients", "dist_coeffs", "dist_coeff", "D", "dist", "distortion"],
};

/** A camera as JSON data. */
export interface SavedCamera {
  /** Always "gluepad-camera". */
  format: string;
  /** The version of the format. */
  version: number;
  /** The focal length along x. */
  fx: number;
  /** The focal length along y. */
  fy: number;
  /** The x of the principal point. */
  cx: number;
  /** The y of the principal point. */
  cy: number;
  /** k1, k2, p1, p2 and k3. */
  distortion: number[];
}

type Parameters = Omit<SavedCamera, "format" | "version">;

export function savedCamera(parameters: Parameters): SavedCamera {
  return { format: FORMAT, version: VERSION, ...parameters };
}

export function parseCamera(json: unknown): Parameters {
  restore("Camera", json, { format: "", version: 0 }, ({ format, version }) => {
    if (format !== FORMAT) throw new Error(`its "format" is not "${FORMAT}"`);
    if (version !== VERSION) throw new Error(`it has version ${version}, and only ${VERSION} can be read`);
  });
  return restore("Camera", json, { fx: 0, fy: 0, cx: 0, cy: 0, distortion: [0] }, (parameters) => parameters);
}

export function writeCamera(path: string, saved: SavedCamera): void {
  const { fx, fy, cx, cy, distortion } = saved;
  if (/\.json$/i.test(path)) writeText(path, `${JSON.stringify(saved, null, 2)}\n`);
  else if (/\.ya?ml$/i.test(path)) {
    const stored = (entries: number[], rows: number, cols: number): StoredArray => ({
      shape: [rows, cols],
      real: packedGrid("f64", Float64Array.from(entries), rows, cols),
    });
    const values = new Map([
      [NAMES.matrix[0], stored([fx, 0, cx, 0, fy, cy, 0, 0, 1], 3, 3)],
      [NAMES.distortion[0], stored(distortion, distortion.length, 1)],
    ]);
    writeFile(path, encodeStorage(values, false));
  } else throw new RangeError(`Cannot tell the format of "${path}": end its name in .json, .yml or .yaml`);
}

export function readCamera(path: string): Parameters {
  const text = readText(path);
  const refuse = (cause: string): FormatError => new FormatError(`Cannot load a camera from "${path}": ${cause}`);
  if (text.trim() === "") throw refuse("it is empty");
  if (text.trimStart().startsWith("<")) throw refuse("it is XML. Have OpenCV write it as .yml or .json");
  const values = readStorage(text, path);
  if (values.get("format") === FORMAT) return parseCamera(text);

  const named = (names: string[]): StoredValue | undefined => {
    const plain = (name: string): string => name.replaceAll("_", "").toLowerCase();
    return [...values].find(([name]) => names.map(plain).includes(plain(name)))?.[1];
  };
  const [matrix, distortion] = [NAMES.matrix, NAMES.distortion].map((names) => {
    const numbers = numbersIn(named(names));
    if (!numbers) throw refuse(`it has no matrix "${names[0]}". readArrays shows what it has`);
    return numbers;
  });
  const model = named(["distortion_model"]);
  if (numbersIn(named(["fisheye_model"]))?.[0] || (typeof model === "string" && /equidistant|fisheye/i.test(model))) {
    throw refuse("it has the fisheye model, whose coefficients mean something else");
  }
  const [fx, skew, cx, below, fy, cy, ...last] = matrix;
  if (skew !== 0 || below !== 0 || last.join() !== "0,0,1") {
    throw refuse("its matrix is not [[fx, 0, cx], [0, fy, cy], [0, 0, 1]]");
  }
  return { fx, fy, cx, cy, distortion };
}

/** Undefined for text, and for more numbers than any model of a lens has. */
function numbersIn(value: StoredValue | undefined): number[] | undefined {
  if (typeof value !== "object" || sizeOf(value.real) > 14) return undefined;
  return Array.from({ length: sizeOf(value.real) }, (_, place) => valueAtPlace(value.real, place));
}
