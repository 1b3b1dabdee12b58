// The adaptive binary arithmetic decoder of Annex D of ITU-T T.81.
import type { EntropyReader } from "./entropy-reader.ts";
import { ESTIMATES, NEXT_AFTER_LIKELY, NEXT_AFTER_UNLIKELY, SWITCHING_STATES } from "./probability-states.ts";

const HALF = 0x8000;

export class ArithmeticDecoder {
  private interval: number = 0;
  /** Where the coded number lies in the interval, with `spareBits` more bits of fraction. */
  private offset: number = 0;
  private spareBits: number = 0;

  constructor(private readonly input: EntropyReader) {}

  /** Comes before each restart interval. */
  start(): void {
    this.interval = 2 * HALF;
    this.offset = (this.nextByte() << 8) | this.nextByte();
    this.spareBits = 0;
  }

  /** One decision, 0 or 1. A context is a byte that holds `state << 1 | likely symbol`, and learns from it. */
  decide(contexts: Uint8Array, index: number): number {
    const state = contexts[index] >> 1;
    const likely = contexts[index] & 1;
    const estimate = ESTIMATES[state];
    const lowerPart = this.interval - estimate;
    const isUpper = this.offset >= lowerPart << this.spareBits;
    if (isUpper) this.offset -= lowerPart << this.spareBits;
    this.interval = isUpper ? estimate : lowerPart;
    if (this.interval >= HALF) return likely;

    // The likely symbol has the larger of the two parts, which is not always the lower.
    const isLikely = isUpper === lowerPart < estimate;
    if (isLikely) contexts[index] = (NEXT_AFTER_LIKELY[state] << 1) | likely;
    else contexts[index] = (NEXT_AFTER_UNLIKELY[state] << 1) | (likely ^ Number(SWITCHING_STATES.includes(state)));
    this.renormalize();
    return isLikely ? likely : likely ^ 1;
  }

  private renormalize(): void {
    for (; this.interval < HALF; this.interval <<= 1, this.spareBits--) {
      if (this.spareBits > 0) continue;
      this.offset = (this.offset << 8) | this.nextByte();
      this.spareBits = 8;
    }
  }

  private nextByte(): number {
    const byte = this.input.byte();
    this.input.forgetZeros();
    return byte;
  }
}
