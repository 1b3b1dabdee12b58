import { blockOf, type Grid } from "../../../stdlib/core/grid.ts";
import { checkInterrupt, warn } from "../../../stdlib/core/host.ts";
import { deflate } from "../../../stdlib/io/image/compression/zlib.ts";
import { copyOf } from "../../../stdlib/linalg/arrays/copy.ts";
import type { Drawing, RasterShape } from "../../../stdlib/plot/drawing/drawing.ts";
import type { PixelInspector } from "../../../stdlib/plot/inspector.ts";
import type { PictureLayer } from "../../../stdlib/plot/scene/description.ts";
import { pixelsPage } from "../../generated/pages.ts";
import type { PackedPlane, PixelsPayload } from "./payloads.ts";
import { backdropOf, base64Of, scriptOf } from "./script.ts";

/** With the still picture, it stays within what one value may take to show. */
const MOST_MB = 4.5;

/** The script of a picture's inspector. For a picture with too many values there is none, but a warning. */
export function pixelsViewer(inspector: PixelInspector, drawing: Drawing): string | undefined {
  const { image, description } = inspector;
  const { planes, alpha, ...picture } = (description.layers[0] as PictureLayer).picture;
  const shown = alpha ? [...planes, alpha.plane] : planes;
  const showsValues = shown.length === image.planes.length && image.model !== "cmyk";
  const packed = packedWithin(MOST_MB * 1e6, showsValues ? shown : [...shown, ...image.planes]);
  if (!packed) {
    warn(
      `inspectPixels: the values take more than ${MOST_MB} MB, so the picture is still. Crop it to the part you need.`,
    );
    return undefined;
  }
  const pixels = drawing.shapes.find((shape) => shape.kind === "raster") as RasterShape;
  const captions = { ...drawing, shapes: drawing.shapes.filter((shape) => shape !== pixels) };
  const payload: PixelsPayload = {
    ...backdropOf(captions, pixels.box, String(inspector)),
    picture,
    shown: packed.slice(0, shown.length),
    alphaRange: alpha?.range,
    values: showsValues ? undefined : packed.slice(shown.length),
    model: image.planes.length > 1 ? image.model : "",
  };
  return scriptOf(pixelsPage, payload);
}

function packedWithin(mostBytes: number, planes: readonly Grid[]): PackedPlane[] | undefined {
  const packed: PackedPlane[] = [];
  let bytes = 0;
  for (const plane of planes) {
    const chunks: Uint8Array[] = [];
    for (const chunk of deflate(rowDifferences(plane))) {
      chunks.push(chunk.slice());
      bytes += chunk.length;
      if (bytes > mostBytes) return undefined;
    }
    packed.push({ type: plane.type, bytes: base64Of(Buffer.concat(chunks)) });
  }
  return packed;
}

/** Neighbours are alike, so their differences compress better than they do. */
function* rowDifferences(plane: Grid): Generator<Uint8Array> {
  for (let row = 0; row < plane.rows; row++) {
    checkInterrupt();
    const { data, offset } = copyOf(blockOf(plane, row, 0, 1, plane.cols));
    const size = data.BYTES_PER_ELEMENT;
    const bytes = new Uint8Array(data.buffer, data.byteOffset + offset * size, plane.cols * size);
    for (let i = bytes.length - 1; i >= size; i--) bytes[i] -= bytes[i - size];
    yield bytes;
  }
}
