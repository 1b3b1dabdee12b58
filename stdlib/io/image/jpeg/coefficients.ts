// Walks the scans of a DCT frame, and hands over its coefficients one row of MCUs at a time.
import { allocate, checkInterrupt } from "../../../core/host.ts";
import { damaged } from "../codec/codec.ts";
import { arithmeticBlockDecoders } from "./arithmetic-blocks.ts";
import { type BlockDecoder, HuffmanBlockDecoder } from "./huffman-blocks.ts";
import type { JpegStream, Scan } from "./stream.ts";

/** One component's part of a row of MCUs: its rows of blocks, one after another. */
export interface BlockRows {
  readonly coefficients: Int16Array;
  readonly steps: Int16Array;
}

/** Each scan takes time in proportion to the picture, however few bytes it has. Real files have about ten. */
const MOST_SCANS = 1000;

export function* mcuRows(stream: JpegStream): Generator<BlockRows[]> {
  const { frame, firstScan } = stream;
  const { components } = frame;
  // Only a single scan that has everything can be decoded as its rows are needed.
  const isOnePass = frame.process === "sequential" && firstScan.parts.length === components.length;
  const rowLengths = components.map(({ across, down }) => 64 * across * down * frame.mcuColumns);
  const stores = rowLengths.map((length) => allocate(Int16Array, length * (isOnePass ? 1 : frame.mcuRows)));
  // A table may be redefined later, so a component keeps the one that was current at its first scan.
  const steps: (Int16Array | undefined)[] = [];
  const open = (scan: Scan): ScanDecoder => {
    for (const { component } of scan.parts) steps[component.index] ??= stream.quantization[component.quantizationTable];
    return new ScanDecoder(stream, scan, stores);
  };
  const rowAt = (row: number): BlockRows[] =>
    stores.map((store, index) => {
      if (!steps[index]) throw damaged(`component ${index + 1} has no scan or no quantisation table`);
      return {
        coefficients: store.subarray(row * rowLengths[index], (row + 1) * rowLengths[index]),
        steps: steps[index],
      };
    });

  if (isOnePass) {
    const decoder = open(firstScan);
    for (let row = 0; row < frame.mcuRows; row++) {
      for (const store of stores) store.fill(0);
      decoder.decodeRow(0);
      yield rowAt(0);
    }
    // Huffman codes show by themselves that the picture is whole, so they need no marker after them.
    if (frame.isArithmetic) stream.nextScan();
    return;
  }
  let scanCount = 0;
  for (let scan: Scan | undefined = firstScan; scan; scan = stream.nextScan()) {
    if (++scanCount > MOST_SCANS) throw damaged(`it has more than ${MOST_SCANS} scans`);
    const decoder = open(scan);
    for (let row = 0; row < decoder.rows; row++) decoder.decodeRow(row);
  }
  for (let row = 0; row < frame.mcuRows; row++) yield rowAt(row);
}

/** One of the blocks of every MCU. */
interface Slot {
  readonly decoder: BlockDecoder;
  readonly store: Int16Array;
  /** In coefficients: its place in the first MCU, and the distances to the next MCU across and down. */
  readonly start: number;
  readonly columnStep: number;
  readonly rowStep: number;
}

class ScanDecoder {
  readonly rows: number;
  private readonly columns: number;
  private readonly decoders: BlockDecoder[];
  private readonly slots: Slot[];
  private mcusDone: number = 0;

  constructor(
    private readonly stream: JpegStream,
    scan: Scan,
    stores: Int16Array[],
  ) {
    const { frame } = stream;
    // A component that is scanned alone has MCUs of one block, and none of the padding that interleaving needs.
    const alone = scan.parts.length === 1 ? scan.parts[0].component : undefined;
    this.rows = alone ? Math.ceil(alone.height / 8) : frame.mcuRows;
    this.columns = alone ? Math.ceil(alone.width / 8) : frame.mcuColumns;
    this.decoders = frame.isArithmetic
      ? arithmeticBlockDecoders(stream, scan)
      : scan.parts.map((part) => new HuffmanBlockDecoder(stream, scan, part));
    this.slots = scan.parts.flatMap(({ component }, index) => {
      const { across, down } = alone ? { across: 1, down: 1 } : component;
      const blockRowLength = 64 * component.across * frame.mcuColumns;
      return Array.from({ length: across * down }, (_, block) => ({
        decoder: this.decoders[index],
        store: stores[component.index],
        start: Math.floor(block / across) * blockRowLength + 64 * (block % across),
        columnStep: 64 * across,
        rowStep: down * blockRowLength,
      }));
    });
    for (const decoder of this.decoders) decoder.reset();
  }

  /** Decodes the next row of MCUs into row `storeRow` of the stores. */
  decodeRow(storeRow: number): void {
    checkInterrupt();
    const { entropy, restartInterval } = this.stream;
    const { slots } = this;
    for (let column = 0; column < this.columns; column++, this.mcusDone++) {
      if (restartInterval > 0 && this.mcusDone > 0 && this.mcusDone % restartInterval === 0) {
        entropy.restart(this.mcusDone / restartInterval - 1);
        for (const decoder of this.decoders) decoder.reset();
      }
      for (let i = 0; i < slots.length; i++) {
        const { decoder, store, start, columnStep, rowStep } = slots[i];
        decoder.decode(store, start + storeRow * rowStep + column * columnStep);
      }
    }
    entropy.checkWithinScan();
  }
}
