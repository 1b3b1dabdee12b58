// Arithmetic decoding of blocks, with the contexts of Tables F.4, F.5 and G.2 of ITU-T T.81.
import { damaged } from "../codec/codec.ts";
import { ArithmeticDecoder } from "./arithmetic-decoder.ts";
import { type BlockDecoder, pastBlockEnd } from "./huffman-blocks.ts";
import { FIXED_STATE } from "./probability-states.ts";
import { ZIGZAG } from "./standard-tables.ts";
import type { JpegStream, Scan } from "./stream.ts";

/** Where the contexts for the size of a magnitude start. Those for its bits come `BITS_AFTER_SIZE` later. */
const DC_SIZES = 20;
const LOW_AC_SIZES = 189;
const HIGH_AC_SIZES = 217;
const BITS_AFTER_SIZE = 14;

const AC_CLASS = 0x10;
const DEFAULT_DC_BOUNDS = 0x10;
const DEFAULT_LAST_LOW_AC = 5;

/** What one table number stands for. Components with the same number share its contexts. */
interface Model {
  readonly contexts: Uint8Array;
  readonly conditioning: number;
}

/** One decoder for each component of the scan. */
export function arithmeticBlockDecoders(stream: JpegStream, scan: Scan): BlockDecoder[] {
  const decoder = new ArithmeticDecoder(stream.entropy);
  const models: Model[] = [];
  const modelOf = (table: number, fallback: number): Model => {
    models[table] ??= { contexts: new Uint8Array(256), conditioning: stream.conditioning.get(table) ?? fallback };
    return models[table];
  };
  return scan.parts.map(({ dcTable, acTable }, index) => {
    const [dc, ac] = [modelOf(dcTable, DEFAULT_DC_BOUNDS), modelOf(AC_CLASS | acTable, DEFAULT_LAST_LOW_AC)];
    return new ArithmeticBlockDecoder(decoder, scan, dc, ac, index === 0);
  });
}

class ArithmeticBlockDecoder implements BlockDecoder {
  private readonly evenOdds: Uint8Array = Uint8Array.of(FIXED_STATE << 1);
  private previousDc: number = 0;
  /** Chosen by the size and sign of the previous difference. */
  private dcContext: number = 0;

  constructor(
    private readonly decoder: ArithmeticDecoder,
    private readonly scan: Scan,
    private readonly dc: Model,
    private readonly ac: Model,
    private readonly startsDecoder: boolean,
  ) {}

  reset(): void {
    this.previousDc = 0;
    this.dcContext = 0;
    this.dc.contexts.fill(0);
    this.ac.contexts.fill(0);
    if (this.startsDecoder) this.decoder.start();
  }

  decode(coefficients: Int16Array, at: number): void {
    const { first, last, refines, lowBit } = this.scan;
    if (first === 0 && refines) coefficients[at] |= this.decoder.decide(this.evenOdds, 0) << lowBit;
    else if (first === 0) coefficients[at] = this.readDc() << lowBit;
    if (last > 0) this.readAc(coefficients, at);
  }

  private readDc(): number {
    const { decoder, dcContext } = this;
    const { contexts, conditioning } = this.dc;
    this.dcContext = 0;
    if (decoder.decide(contexts, dcContext) === 0) return this.previousDc;
    const isNegative = decoder.decide(contexts, dcContext + 1);
    const magnitude = decoder.decide(contexts, dcContext + 2 + isNegative)
      ? this.readMagnitude(contexts, DC_SIZES, 1)
      : 1;
    const [zeroUpTo, smallUpTo] = [(1 << (conditioning & 15)) >> 1, 1 << (conditioning >> 4)];
    if (magnitude > zeroUpTo) this.dcContext = (magnitude > smallUpTo ? 12 : 4) + 4 * isNegative;
    this.previousDc = (this.previousDc + (isNegative ? -magnitude : magnitude)) | 0;
    return this.previousDc;
  }

  /** Each coefficient has three contexts: for "the block ends", for "it is not 0", and for its size or next bit. */
  private readAc(coefficients: Int16Array, at: number): void {
    const { decoder } = this;
    const { contexts } = this.ac;
    const { first, last, refines, lowBit } = this.scan;
    let lastKnown = refines ? last : 0;
    while (lastKnown > 0 && coefficients[at + ZIGZAG[lastKnown]] === 0) lastKnown--;
    const isKnown = (k: number): boolean => refines && coefficients[at + ZIGZAG[k]] !== 0;

    for (let k = first || 1; k <= last; k++) {
      if (k > lastKnown && decoder.decide(contexts, 3 * k - 3)) return;
      while (!isKnown(k) && decoder.decide(contexts, 3 * k - 2) === 0) if (++k > last) throw pastBlockEnd();
      const place = at + ZIGZAG[k];
      if (isKnown(k)) {
        coefficients[place] += Math.sign(coefficients[place]) * (decoder.decide(contexts, 3 * k - 1) << lowBit);
      } else {
        const sign = decoder.decide(this.evenOdds, 0) ? -1 : 1;
        coefficients[place] = (sign * (refines ? 1 : this.readAcMagnitude(k))) << lowBit;
      }
    }
  }

  private readAcMagnitude(k: number): number {
    const { contexts, conditioning } = this.ac;
    if (this.decoder.decide(contexts, 3 * k - 1) === 0) return 1;
    if (this.decoder.decide(contexts, 3 * k - 1) === 0) return 2;
    return this.readMagnitude(contexts, k <= conditioning ? LOW_AC_SIZES : HIGH_AC_SIZES, 2);
  }

  /** The magnitude less 1 is coded as the place of its top bit, in unary from `leastTopBit`, and then its other bits. */
  private readMagnitude(contexts: Uint8Array, firstContext: number, leastTopBit: number): number {
    let [context, topBit] = [firstContext, leastTopBit];
    for (; this.decoder.decide(contexts, context); context++) {
      topBit <<= 1;
      if (topBit === 0x8000) throw damaged("its picture data has a coefficient that is too large");
    }
    let value = topBit;
    for (let bit = topBit >> 1; bit > 0; bit >>= 1)
      if (this.decoder.decide(contexts, context + BITS_AFTER_SIZE)) value |= bit;
    return value + 1;
  }
}
