import type { Kernels } from "./kernels.ts";

/** The kernels in JavaScript, for problems too small to repay a call into Wasm. */
export class PlainKernels implements Kernels {
  constructor(private readonly heap: Float64Array) {}

  dot(n: number, x: number, y: number): number {
    const { heap } = this;
    let sum = 0;
    for (let i = 0; i < n; i++) sum += heap[x + i] * heap[y + i];
    return sum;
  }

  largestMagnitude(n: number, x: number): number {
    let largest = 0;
    for (let i = 0; i < n; i++) largest = Math.max(largest, Math.abs(this.heap[x + i]));
    return largest;
  }

  sumOfMagnitudes(n: number, x: number): number {
    let sum = 0;
    for (let i = 0; i < n; i++) sum += Math.abs(this.heap[x + i]);
    return sum;
  }

  raiseToMagnitudes(n: number, x: number, y: number): void {
    const { heap } = this;
    for (let i = 0; i < n; i++) heap[y + i] = Math.max(heap[y + i], Math.abs(heap[x + i]));
  }

  divide(n: number, divisor: number, x: number): void {
    for (let i = 0; i < n; i++) this.heap[x + i] /= divisor;
  }

  addScaled(n: number, alpha: number, x: number, y: number): void {
    const { heap } = this;
    for (let i = 0; i < n; i++) heap[y + i] += alpha * heap[x + i];
  }

  addProduct(m: number, n: number, alpha: number, a: number, lda: number, x: number, y: number): void {
    for (let j = 0; j < n; j++) this.addScaled(m, alpha * this.heap[x + j], a + j * lda, y);
  }

  addTransposedProduct(m: number, n: number, alpha: number, a: number, lda: number, x: number, y: number): void {
    for (let j = 0; j < n; j++) this.heap[y + j] += alpha * this.dot(m, a + j * lda, x);
  }

  reflect(m: number, n: number, tau: number, v: number, a: number, lda: number): void {
    for (let j = 0; j < n; j++) this.addScaled(m, -tau * this.dot(m, v, a + j * lda), v, a + j * lda);
  }

  addOuterProduct(m: number, n: number, alpha: number, x: number, y: number, a: number, lda: number): void {
    for (let j = 0; j < n; j++) this.addScaled(m, alpha * this.heap[y + j], x, a + j * lda);
  }

  addSymmetricProduct(n: number, alpha: number, a: number, lda: number, x: number, y: number): void {
    for (let j = 0; j < n; j++) {
      const diagonal = a + j * lda + j;
      this.heap[y + j] += alpha * this.dot(n - j, diagonal, x + j);
      this.addScaled(n - j - 1, alpha * this.heap[x + j], diagonal + 1, y + j + 1);
    }
  }

  subtractSymmetricOuterProduct(n: number, x: number, y: number, a: number, lda: number): void {
    for (let j = 0; j < n; j++) {
      this.addScaled(n - j, -this.heap[y + j], x + j, a + j * lda + j);
      this.addScaled(n - j, -this.heap[x + j], y + j, a + j * lda + j);
    }
  }

  reflectTriples(count: number, a: number, within: number, between: number, tau: number, v1: number, v2: number): void {
    const { heap } = this;
    for (let at = a; at < a + count * between; at += between) {
      const weight = tau * (heap[at] + v1 * heap[at + within] + v2 * heap[at + 2 * within]);
      heap[at] -= weight;
      heap[at + within] -= weight * v1;
      heap[at + 2 * within] -= weight * v2;
    }
  }

  rotate(m: number, count: number, rotations: number, a: number): void {
    const { heap } = this;
    for (let at = rotations; at < rotations + 4 * count; at += 4) {
      const first = a + heap[at];
      const second = a + heap[at + 1];
      const cosine = heap[at + 2];
      const sine = heap[at + 3];
      for (let i = 0; i < m; i++) {
        const x = heap[first + i];
        const y = heap[second + i];
        heap[first + i] = cosine * x + sine * y;
        heap[second + i] = cosine * y - sine * x;
      }
    }
  }

  substitute(
    n: number,
    cols: number,
    t: number,
    down: number,
    across: number,
    isUnit: boolean,
    b: number,
    step: number,
    ldb: number,
  ): void {
    const { heap } = this;
    for (let col = 0, x = b; col < cols; col++, x += ldb) {
      for (let i = 0; i < n; i++) {
        let at = t + i * down;
        let sum = heap[x + i * step];
        for (let j = 0; j < i; j++, at += across) sum -= heap[at] * heap[x + j * step];
        heap[x + i * step] = isUnit ? sum : sum / heap[at];
      }
    }
  }

  multiply(
    m: number,
    n: number,
    k: number,
    alpha: number,
    a: number,
    aRowStride: number,
    aColStride: number,
    b: number,
    bRowStride: number,
    bColStride: number,
    c: number,
    ldc: number,
  ): void {
    const { heap } = this;
    for (let j = 0; j < n; j++) {
      for (let i = 0; i < m; i++) {
        let sum = 0;
        for (let p = 0; p < k; p++) {
          sum += heap[a + i * aRowStride + p * aColStride] * heap[b + p * bRowStride + j * bColStride];
        }
        heap[c + i + j * ldc] += alpha * sum;
      }
    }
  }
}
