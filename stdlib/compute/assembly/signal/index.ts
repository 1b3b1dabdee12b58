// Loops over sequences. The values of a Fourier transform have `size` bytes: f64 or f32.

import { addProduct } from "../shared/products";
import { butterflies, multiplySamples } from "./fourier";

/** target[i] = Σ weights[k] · source[i + k], in f64. It writes whole blocks of 8, so up to 7 beyond `count`. */
export function slidingSums(source: usize, weights: usize, taps: usize, target: usize, count: usize): void {
  for (let at: usize = 0; at < count * 8; at += 64) {
    let a = f64x2.splat(0);
    let b = a;
    let c = a;
    let d = a;
    for (let tap: usize = 0; tap < taps * 8; tap += 8) {
      const weight = v128.load_splat<f64>(weights + tap);
      const from = source + at + tap;
      a = addProduct<f64>(a, weight, v128.load(from));
      b = addProduct<f64>(b, weight, v128.load(from, 16));
      c = addProduct<f64>(c, weight, v128.load(from, 32));
      d = addProduct<f64>(d, weight, v128.load(from, 48));
    }
    v128.store(target + at, a);
    v128.store(target + at, b, 16);
    v128.store(target + at, c, 32);
    v128.store(target + at, d, 48);
  }
}

export function fourierPass(
  size: i32,
  radix: i32,
  groups: i32,
  run: usize,
  roots: usize,
  rootBytes: usize,
  source: usize,
  target: usize,
  imag: isize,
): void {
  if (size === 8) butterflies<f64>(radix, groups, run, roots, rootBytes, source, target, imag);
  else butterflies<f32>(radix, groups, run, roots, rootBytes, source, target, imag);
}

export function modulate(size: i32, lines: usize, imag: isize, run: usize, factors: usize, count: i32): void {
  if (size === 8) multiplySamples<f64>(lines, imag, run, factors, count);
  else multiplySamples<f32>(lines, imag, run, factors, count);
}
