import type { Elements } from "../../../core/element-type.ts";
import type { ByteSource } from "../../../core/files/files.ts";
import type { Decoder } from "../codec/codec.ts";
import { TiffFile } from "../tags/directory.ts";
import { PHOTOMETRIC } from "../tags/tags.ts";
import { type Interpretation, interpret, interpretAlone, interpretAsIndices } from "./colors.ts";
import { sampleRows } from "./mosaic.ts";
import type { Page } from "./page.ts";
import { withLikelyOrder } from "./sample-order.ts";
import { countPages, pageOf } from "./stack.ts";

export function openTiff(source: ByteSource, pageIndex: number): Decoder {
  const file = new TiffFile(source);
  const page = pageOf(file, pageIndex);
  const interpretation = interpret(page);
  const extraChannels = Array.from({ length: page.samplesPerPixel }, (_, sample) => sample)
    .filter((sample) => !interpretation.selection.includes(sample))
    .map((sample) => (): Decoder => decoderOf(page, interpretAlone(page, sample)));
  const indices =
    page.photometric === PHOTOMETRIC.palette ? (): Decoder => decoderOf(page, interpretAsIndices(page)) : undefined;
  return { ...decoderOf(page, interpretation), extraChannels, indices, countPages: () => countPages(file) };
}

function decoderOf(page: Page, { model, type, selection, converter }: Interpretation): Decoder {
  const { width, height, bits, directory } = page;
  function* converted(rows: Iterable<Elements>, rowWidth: number): Generator<Elements> {
    const convert = converter(rowWidth);
    for (const row of rows) yield convert(row);
  }
  return {
    header: { width, height, model, type, bitsPerSample: bits, orientation: directory.orientation() },
    rows: (region) => converted(sampleRows(withLikelyOrder(page), region, selection), region.width),
  };
}
