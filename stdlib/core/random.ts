import { checkInteger } from "./checks.ts";

const TWO_TO_32 = 2 ** 32;

/** The xoshiro128** generator of Blackman and Vigna. Without a seed it starts somewhere new each time. */
export class Random {
  private readonly state: Int32Array = new Int32Array(4);

  constructor(seed: number = Math.floor(Math.random() * Number.MAX_SAFE_INTEGER)) {
    checkInteger("seed", seed, Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER);
    const high = Math.floor(seed / TWO_TO_32);
    for (let i = 0; i < 4; i++) this.state[i] = mix(mix((seed | 0) + Math.imul(i + 1, 0x9e3779b9)) + mix(high + i));
  }

  /** Uniform in [0, 1), with 53 random bits. */
  uniform(): number {
    return ((this.nextWord() >>> 5) * 2 ** 26 + (this.nextWord() >>> 6)) / 2 ** 53;
  }

  /** A whole number from 0 to `count - 1`. */
  below(count: number): number {
    return Math.floor(this.uniform() * count);
  }

  /** Standard normal, by the Box–Muller transform. */
  normal(): number {
    const radius = Math.sqrt(-2 * Math.log(1 - this.uniform()));
    return radius * Math.cos(2 * Math.PI * this.uniform());
  }

  private nextWord(): number {
    const state = this.state;
    const word = Math.imul(rotateLeft(Math.imul(state[1], 5), 7), 9);
    const shifted = state[1] << 9;
    state[2] ^= state[0];
    state[3] ^= state[1];
    state[1] ^= state[2];
    state[0] ^= state[3];
    state[2] ^= shifted;
    state[3] = rotateLeft(state[3], 11);
    return word;
  }
}

function rotateLeft(word: number, bits: number): number {
  return (word << bits) | (word >>> (32 - bits));
}

/** MurmurHash3's finaliser, so that neighbouring seeds give unrelated streams. */
function mix(word: number): number {
  const first = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  const second = Math.imul(first ^ (first >>> 13), 0xc2b2ae35);
  return second ^ (second >>> 16);
}
