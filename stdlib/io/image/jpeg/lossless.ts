// Lossless JPEG, Annex H of ITU-T T.81: each sample is a Huffman-coded difference from a prediction.
import { allocateElements, type Elements } from "../../../core/element-type.ts";
import { allocate, checkInterrupt } from "../../../core/host.ts";
import { damaged, unsupported } from "../codec/codec.ts";
import { unsignedType } from "../pixels/depth.ts";
import { HuffmanTable } from "./huffman-table.ts";
import type { JpegStream, Scan } from "./stream.ts";

type Predictor = (left: number, up: number, corner: number) => number;

const PREDICTORS: Readonly<Record<number, Predictor>> = {
  1: (left) => left,
  2: (_, up) => up,
  3: (_left, _up, corner) => corner,
  4: (left, up, corner) => left + up - corner,
  5: (left, up, corner) => left + ((up - corner) >> 1),
  6: (left, up, corner) => up + ((left - corner) >> 1),
  7: (left, up) => (left + up) >> 1,
};

export function* losslessRows(stream: JpegStream): Generator<Elements> {
  const { width, height, components, precision, mostAcross, mostDown } = stream.frame;
  if (mostAcross > 1 || mostDown > 1) throw unsupported("lossless coding of subsampled components");
  const rowLength = width * components.length;
  const samples = allocateElements(unsignedType(precision), rowLength * height);
  const missing = new Set(components);
  for (let scan: Scan | undefined = stream.firstScan; scan; scan = stream.nextScan()) {
    if (!scan.parts.every(({ component }) => missing.delete(component))) throw damaged("a component has two scans");
    decodeScan(stream, scan, samples);
  }
  if (missing.size > 0) throw damaged("a component has no scan");
  for (let y = 0; y < height; y++) yield samples.subarray(y * rowLength, (y + 1) * rowLength);
}

function decodeScan(stream: JpegStream, { parts, first, lowBit }: Scan, samples: Elements): void {
  const { entropy, restartInterval, frame } = stream;
  const { width, height, precision } = frame;
  const predict = PREDICTORS[first];
  if (!predict || lowBit >= precision) throw damaged(`a scan has predictor ${first} and drops ${lowBit} bits`);
  if (restartInterval % width !== 0) throw unsupported("a lossless restart interval that ends inside a row");
  const rowsPerInterval = restartInterval / width || height;
  const tables = parts.map(({ dcTable }) => new HuffmanTable(stream.dcCodes[dcTable]));
  const channels = frame.components.length;
  const [middle, white] = [1 << (precision - lowBit - 1), 2 ** precision - 1];
  let row = allocate(Uint16Array, width * channels);
  let above = allocate(Uint16Array, width * channels);

  for (let y = 0; y < height; y++) {
    checkInterrupt();
    const isFirstRow = y % rowsPerInterval === 0;
    if (isFirstRow && y > 0) entropy.restart(y / rowsPerInterval - 1);
    for (let x = 0; x < width; x++) {
      for (let k = 0; k < parts.length; k++) {
        const at = x * channels + parts[k].component.index;
        let prediction: number;
        if (x === 0) prediction = isFirstRow ? middle : above[at];
        else
          prediction = isFirstRow ? row[at - channels] : predict(row[at - channels], above[at], above[at - channels]);
        const size = entropy.symbol(tables[k]);
        // The largest difference has no bits of its own. Sums wrap at 16 bits.
        row[at] = prediction + (size >= 16 ? 0x8000 : entropy.signed(size));
        samples[y * row.length + at] = (row[at] << lowBit) & white;
      }
    }
    entropy.checkWithinScan();
    [row, above] = [above, row];
  }
}
