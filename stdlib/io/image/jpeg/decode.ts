import type { Elements } from "../../../core/element-type.ts";
import { chunksOf } from "../../../core/files/chunks.ts";
import type { ByteSource } from "../../../core/files/files.ts";
import { warn } from "../../../core/host.ts";
import type { ColorModel } from "../../../image/pixels/color-model.ts";
import { cropRows, type Decoder, type Header, unsupported } from "../codec/codec.ts";
import { stretchSamples, unsignedType } from "../pixels/depth.ts";
import { mcuRows } from "./coefficients.ts";
import { losslessRows } from "./lossless.ts";
import { type ColorTransform, Reconstruction } from "./reconstruction.ts";
import { JpegStream } from "./stream.ts";

const MODELS: Readonly<Record<number, ColorModel>> = { 1: "gray", 3: "rgb", 4: "cmyk" };

export function openJpeg(source: ByteSource): Decoder {
  const open = (): JpegStream => new JpegStream(() => chunksOf(source, 0));
  const { frame, orientation } = open();
  const { width, height, precision, components } = frame;
  const model = MODELS[components.length];
  if (!model) throw unsupported(`a picture of ${components.length} components`);
  const header: Header = { width, height, model, type: unsignedType(precision), bitsPerSample: precision, orientation };
  return {
    header,
    *rows(region): Generator<Elements> {
      const stream = open();
      for (const row of cropRows(jpegRows(stream, colorTransformOf(stream), region.y), header, region)) {
        stretchSamples(row, 2 ** precision - 1);
        yield row;
      }
      // JPEG has no checksum. This is often the only sign that bits were changed.
      if (region.y + region.height === height && stream.entropy.hasUnusedData()) {
        warn("The JPEG file has data that no pixel uses, so it may be damaged");
      }
    },
  };
}

/** Every row, in the stream's own precision. Those above `firstWanted` may hold anything. */
export function* jpegRows(stream: JpegStream, transform: ColorTransform, firstWanted: number): Generator<Elements> {
  const { frame } = stream;
  if (frame.process === "lossless") {
    yield* losslessRows(stream);
    return;
  }
  const reconstruction = new Reconstruction(frame, transform);
  const rowLength = frame.width * frame.components.length;
  const firstMcuRow = Math.floor(firstWanted / (8 * frame.mostDown)) - 1;
  let mcuRow = 0;
  for (const blocks of mcuRows(stream)) {
    const { count, pixels } = reconstruction.band(mcuRow, mcuRow >= firstMcuRow ? blocks : undefined);
    for (let row = 0; row < count; row++) yield pixels.subarray(row * rowLength, (row + 1) * rowLength);
    mcuRow++;
  }
}

/** JPEG itself does not say what its components mean. These are libjpeg's rules, with CMYK inverted as Adobe stores it. */
function colorTransformOf({ frame, hasJfif, adobeTransform }: JpegStream): ColorTransform {
  const count = frame.components.length;
  if (count === 4) return adobeTransform ? { isYcc: true, firstInverted: 3 } : { isYcc: false, firstInverted: 0 };
  const names = String.fromCharCode(...frame.components.map(({ id }) => id));
  const isRgb = !hasJfif && (adobeTransform === undefined ? names === "RGB" : adobeTransform === 0);
  return { isYcc: count === 3 && !isRgb, firstInverted: count };
}
