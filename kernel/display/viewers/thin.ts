// Keeps what a viewer stores in a notebook, and draws at each move of the mouse, within bounds.

import { allocate, checkInterrupt, pollAt } from "../../../stdlib/core/host.ts";
import type { Mesh } from "../../../stdlib/plot/stage/stage.ts";

const KINDS = [
  { kind: "cloud", most: 200_000, noun: "points", thin: thinCloud },
  { kind: "wire", most: 100_000, noun: "points of lines", thin: thinWire },
  { kind: "surface", most: 100_000, noun: "heights", thin: thinSurface },
] as const;
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

/** The notice is empty if nothing is left out. */
export function thinned(all: readonly Mesh[]): { meshes: Mesh[]; notice: string } {
  const meshes = all.map((mesh) => (mesh.kind === "cloud" ? withoutGaps(mesh) : mesh));
  const parts: string[] = [];
  for (const { kind, most, noun, thin } of KINDS) {
    // Small sets stay whole, since they are often the ones that matter. Larger ones share the rest.
    const bySize = [...meshes.entries()]
      .filter(([, mesh]) => mesh.kind === kind)
      .sort(([, a], [, b]) => countOf(a) - countOf(b));
    let [kept, total] = [0, 0];
    for (const [rank, [index, mesh]] of bySize.entries()) {
      const share = Math.max(4, Math.floor((most - kept) / (bySize.length - rank)));
      if (countOf(mesh) > share) meshes[index] = thin(mesh, share);
      [kept, total] = [kept + countOf(meshes[index]), total + countOf(mesh)];
    }
    if (kept < total) parts.push(`${kept.toLocaleString("en")} of ${total.toLocaleString("en")} ${noun}`);
  }
  return { meshes, notice: parts.length > 0 ? `The viewer is thinned to ${parts.join(" and ")}.` : "" };
}

function countOf({ positions }: Mesh): number {
  return positions.length / 3;
}

function isGap({ positions }: Mesh, index: number): boolean {
  return Number.isNaN(positions[3 * index] + positions[3 * index + 1] + positions[3 * index + 2]);
}

function withoutGaps(cloud: Mesh): Mesh {
  const indices = allocate(Uint32Array, countOf(cloud));
  let count = 0;
  for (let i = 0; i < indices.length; i++) {
    pollAt(i);
    if (!isGap(cloud, i)) indices[count++] = i;
  }
  return count === indices.length ? cloud : picked(cloud, count, (k) => indices[k]);
}

/** One point of each run, but not always the first, which would leave stripes in the points of a depth picture. */
function thinCloud(cloud: Mesh, count: number): Mesh {
  const startOf = (k: number): number => Math.floor((k * countOf(cloud)) / count);
  return picked(cloud, count, (k) => startOf(k) + Math.floor(((k * GOLDEN_RATIO) % 1) * (startOf(k + 1) - startOf(k))));
}

/** A gap is kept in place of the point after it, so that no parts are joined. */
function thinWire(wire: Mesh, count: number): Mesh {
  const at = evenly(countOf(wire), count);
  return picked(wire, count, (k) => {
    checkInterrupt();
    for (let i = k > 0 ? at(k - 1) + 1 : 0; i < at(k); i++) if (isGap(wire, i)) return i;
    return at(k);
  });
}

function thinSurface(surface: Mesh, count: number): Mesh {
  const allRows = countOf(surface) / surface.cols;
  const rows = Math.max(2, Math.min(count >> 1, Math.floor(allRows * Math.sqrt(count / countOf(surface)))));
  const cols = Math.min(surface.cols, Math.floor(count / rows));
  const [rowAt, colAt] = [evenly(allRows, rows), evenly(surface.cols, cols)];
  return { ...picked(surface, rows * cols, (k) => rowAt(Math.floor(k / cols)) * surface.cols + colAt(k % cols)), cols };
}

/** `count` of `total` indices, with the first and the last. */
function evenly(total: number, count: number): (k: number) => number {
  return (k) => Math.round((k * (total - 1)) / (count - 1));
}

function picked(mesh: Mesh, count: number, indexAt: (k: number) => number): Mesh {
  const [ownColors, ownSizes] = [!mesh.byHeight && mesh.colors.length > 3, mesh.sizes.length > 1];
  const positions = allocate(Float32Array, 3 * count);
  const colors = ownColors ? allocate(Uint8Array, 3 * count) : mesh.colors;
  const sizes = ownSizes ? allocate(Float32Array, count) : mesh.sizes;
  for (let k = 0; k < count; k++) {
    pollAt(k);
    const index = indexAt(k);
    for (let part = 0; part < 3; part++) {
      positions[3 * k + part] = mesh.positions[3 * index + part];
      if (ownColors) colors[3 * k + part] = mesh.colors[3 * index + part];
    }
    if (ownSizes) sizes[k] = mesh.sizes[index];
  }
  return { ...mesh, positions, colors, sizes };
}
