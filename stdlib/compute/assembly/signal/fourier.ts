// Many lines are transformed side by side, one in each lane. A sample of all the lines is a run of whole vectors,
// and its imaginary part lies `imag` bytes from its real part. Tables hold (real, imaginary) pairs of scalars.
import { addProduct } from "../shared/products";

/** Stores (re + i·im) times the complex number at `factor`. */
function storeProduct<T>(target: usize, imag: isize, re: v128, im: v128, factor: usize): void {
  const cos = v128.load_splat<T>(factor);
  const sin = v128.load_splat<T>(factor + sizeof<T>());
  v128.store(target, v128.sub<T>(v128.mul<T>(re, cos), v128.mul<T>(im, sin)));
  v128.store(target + imag, v128.add<T>(v128.mul<T>(re, sin), v128.mul<T>(im, cos)));
}

/** Multiplies each of `count` samples by its own factor, in place. */
export function multiplySamples<T>(lines: usize, imag: isize, run: usize, factors: usize, count: usize): void {
  for (let k: usize = 0; k < count; k++) {
    for (let at = lines + k * run; at < lines + (k + 1) * run; at += 16) {
      storeProduct<T>(at, imag, v128.load(at), v128.load(at + imag), factors + 2 * k * sizeof<T>());
    }
  }
}

/**
 * One pass of Stockham's self-sorting FFT: `groups` butterflies of `radix` runs each, which are read far apart and
 * written side by side. `roots` lists exp(-2πik/n), `rootBytes` apart, for n = radix · groups.
 */
export function butterflies<T>(
  radix: usize,
  groups: usize,
  run: usize,
  roots: usize,
  rootBytes: usize,
  source: usize,
  target: usize,
  imag: isize,
): void {
  const apart = groups * run;
  for (let group: usize = 0; group < groups; group++) {
    const from = source + group * run;
    const to = target + group * radix * run;
    const turn = group * rootBytes;
    if (radix === 4) radix4<T>(from, apart, to, run, imag, roots, turn);
    else if (radix === 2) radix2<T>(from, apart, to, run, imag, roots + turn);
    else oddRadix<T>(radix, from, apart, to, run, imag, roots, turn, groups * rootBytes);
  }
}

function sumAt<T>(a: usize, b: usize): v128 {
  return v128.add<T>(v128.load(a), v128.load(b));
}

function differenceAt<T>(a: usize, b: usize): v128 {
  return v128.sub<T>(v128.load(a), v128.load(b));
}

function radix2<T>(from: usize, apart: usize, to: usize, run: usize, imag: isize, twiddle: usize): void {
  for (let x: usize = 0; x < run; x += 16) {
    const a = from + x;
    const b = a + apart;
    v128.store(to + x, sumAt<T>(a, b));
    v128.store(to + x + imag, sumAt<T>(a + imag, b + imag));
    storeProduct<T>(to + x + run, imag, differenceAt<T>(a, b), differenceAt<T>(a + imag, b + imag), twiddle);
  }
}

function radix4<T>(from: usize, apart: usize, to: usize, run: usize, imag: isize, roots: usize, turn: usize): void {
  for (let x: usize = 0; x < run; x += 16) {
    const a = from + x;
    const b = a + apart;
    const c = b + apart;
    const d = c + apart;
    const evenRe = sumAt<T>(a, c);
    const evenIm = sumAt<T>(a + imag, c + imag);
    const oddRe = sumAt<T>(b, d);
    const oddIm = sumAt<T>(b + imag, d + imag);
    const evenGapRe = differenceAt<T>(a, c);
    const evenGapIm = differenceAt<T>(a + imag, c + imag);
    const oddGapRe = differenceAt<T>(b, d);
    const oddGapIm = differenceAt<T>(b + imag, d + imag);
    const at = to + x;
    v128.store(at, v128.add<T>(evenRe, oddRe));
    v128.store(at + imag, v128.add<T>(evenIm, oddIm));
    storeProduct<T>(at + run, imag, v128.add<T>(evenGapRe, oddGapIm), v128.sub<T>(evenGapIm, oddGapRe), roots + turn);
    storeProduct<T>(at + 2 * run, imag, v128.sub<T>(evenRe, oddRe), v128.sub<T>(evenIm, oddIm), roots + 2 * turn);
    const lastRe = v128.sub<T>(evenGapRe, oddGapIm);
    storeProduct<T>(at + 3 * run, imag, lastRe, v128.add<T>(evenGapIm, oddGapRe), roots + 3 * turn);
  }
}

/** The plain DFT, at a quarter of its cost: inputs j and radix - j share a cosine and a sine, as do such outputs. */
function oddRadix<T>(
  radix: usize,
  from: usize,
  apart: usize,
  to: usize,
  run: usize,
  imag: isize,
  roots: usize,
  turn: usize,
  radixTurn: usize,
): void {
  const half = radix >> 1;
  for (let k: usize = 0; k <= half; k++) {
    for (let x: usize = 0; x < run; x += 16) {
      let cosRe = v128.load(from + x);
      let cosIm = v128.load(from + x + imag);
      let sinRe = v128.splat<i32>(0);
      let sinIm = sinRe;
      for (let j: usize = 1, power = k; j <= half; j++, power += power + k < radix ? k : k - radix) {
        const a = from + x + j * apart;
        const b = from + x + (radix - j) * apart;
        const cos = v128.load_splat<T>(roots + power * radixTurn);
        const sin = v128.load_splat<T>(roots + power * radixTurn + sizeof<T>());
        cosRe = addProduct<T>(cosRe, cos, sumAt<T>(a, b));
        cosIm = addProduct<T>(cosIm, cos, sumAt<T>(a + imag, b + imag));
        sinRe = addProduct<T>(sinRe, sin, differenceAt<T>(a, b));
        sinIm = addProduct<T>(sinIm, sin, differenceAt<T>(a + imag, b + imag));
      }
      storeProduct<T>(to + x + k * run, imag, v128.sub<T>(cosRe, sinIm), v128.add<T>(cosIm, sinRe), roots + k * turn);
      if (k === 0) continue;
      const mirrored = radix - k;
      const re = v128.add<T>(cosRe, sinIm);
      storeProduct<T>(to + x + mirrored * run, imag, re, v128.sub<T>(cosIm, sinRe), roots + mirrored * turn);
    }
  }
}
