import type { Rect } from "../../core/rectangle.ts";
import { ClippedPath } from "../drawing/clipped-path.ts";
import { inside, type Medium, type Shape, type TextShape } from "../drawing/drawing.ts";
import type { Raster } from "../drawing/raster.ts";
import type { Triple, View } from "../scene/description.ts";
import { Camera } from "./camera.ts";
import { renderSolids } from "./solids.ts";
import type { Stage } from "./stage.ts";

const AXES = [0, 1, 2];

/** The camera that shows a stage in `box`, with room for its scales. */
export function cameraFor(stage: Stage, view: View, box: Rect, { gap, lineHeight }: Medium): Camera {
  const [side, below] = [Math.min(12 * gap, box.width / 4), Math.min(2.2 * lineHeight, box.height / 4)];
  const frame = { x: side, y: box.y + below / 2, width: box.width - 2 * side, height: box.height - 1.5 * below };
  return new Camera(stage, view, frame);
}

/** The data in front of the three far walls of its box, with scales along the outer edges. */
export function drawStage(stage: Stage, view: View, box: Rect, medium: Medium): Shape[] {
  const camera = cameraFor(stage, view, box, medium);
  const far = AXES.map((axis) => ((camera.toward[axis] >= 0 ? -1 : 1) * camera.sides[axis]) / 2) as Triple;

  const [grid, edges] = [new ClippedPath(box), new ClippedPath(box)];
  const stroke = (path: ClippedPath, through: Triple, axis: number): void => {
    path.lift();
    for (const end of [-0.5, 0.5]) {
      const point = moved(through, axis, end * camera.sides[axis]);
      path.lineTo(camera.screenX(point), camera.screenY(point));
    }
  };
  const labels: TextShape[] = [];
  for (const axis of AXES) {
    for (const other of AXES.filter((candidate) => candidate !== axis)) {
      for (const { value } of stage.axes[axis].ticks) stroke(grid, moved(far, axis, camera.place(axis, value)), other);
      stroke(medium.kind === "cells" ? edges : grid, moved(far, other, -far[other]), axis);
    }
    const edge = scaleEdge(axis, far, camera);
    stroke(edges, far, axis);
    stroke(edges, edge, axis);
    labels.push(...edgeLabels(axis, edge, stage.axes[axis], camera, medium));
  }
  const { meshes } = stage;
  const render = (width: number, height: number): Raster => renderSolids(meshes, camera, box, { width, height });
  return [
    { kind: "path", points: grid.points, paint: "faint", width: 1 },
    { kind: "path", points: edges.points, paint: "ink", width: 1 },
    { kind: "raster", box, render, sparse: meshes.every((mesh) => mesh.kind !== "surface") },
    ...legible(labels, box, medium),
  ];
}

function moved(point: Triple, axis: number, value: number): Triple {
  return point.with(axis, value) as Triple;
}

/** The middle of the edge that carries an axis's scale: a near edge of the floor, or the leftmost upright. */
function scaleEdge(axis: number, far: Triple, camera: Camera): Triple {
  if (axis < 2) return moved(moved(far, 1 - axis, -far[1 - axis]), axis, 0);
  const [first, second] = [0, 1].map((other) => moved(moved(far, other, -far[other]), 2, 0));
  return camera.screenX(first) < camera.screenX(second) ? first : second;
}

function edgeLabels(
  axis: number,
  edge: Triple,
  { name, ticks }: Stage["axes"][number],
  camera: Camera,
  medium: Medium,
): TextShape[] {
  const origin: Triple = [0, 0, 0];
  const offsetOf = (point: Triple): number[] => [
    camera.screenX(point) - camera.screenX(origin),
    camera.screenY(point) - camera.screenY(origin),
  ];
  const [alongX, alongY] = offsetOf(moved(origin, axis, camera.sides[axis]));
  const length = Math.hypot(alongX, alongY);
  // An axis that points at the viewer has no room for a scale.
  if (length < medium.lineHeight) return [];
  const [edgeX, edgeY] = offsetOf(edge);
  const sign = edgeY * alongX - edgeX * alongY >= 0 ? 1 : -1;
  const [outX, outY] = [(-sign * alongY) / length, (sign * alongX) / length];
  const reach = (text: string): number =>
    (Math.abs(outX) * medium.textWidth(text) + Math.abs(outY) * medium.lineHeight) / 2;
  const label = (text: string, point: Triple, clearance: number): TextShape => {
    const distance = clearance + reach(text);
    const [x, y] = [camera.screenX(point) + outX * distance, camera.screenY(point) + outY * distance];
    return { kind: "text", text, x, y, anchor: "middle" };
  };
  const scaleDepth = 2 * Math.max(0, ...ticks.map((tick) => reach(tick.label)));
  return [
    label(name, edge, (medium.kind === "cells" ? 1.5 : 2) * medium.gap + scaleDepth),
    ...ticks.map((tick) => label(tick.label, moved(edge, axis, camera.place(axis, tick.value)), medium.gap)),
  ];
}

/** The labels that are in the box and clear of earlier ones. */
function legible(labels: TextShape[], box: Rect, medium: Medium): TextShape[] {
  const half = (label: TextShape): number => medium.textWidth(label.text) / 2;
  const height = medium.lineHeight * (medium.kind === "cells" ? 1 : 0.7);
  const kept: TextShape[] = [];
  for (const label of labels.filter(({ x, y }) => inside({ ...box, height: box.height + 2 * height }, x, y))) {
    const x = Math.max(half(label), Math.min(label.x, box.width - half(label)));
    const y = Math.min(label.y, box.y + box.height - height / 2);
    const collides = (other: TextShape): boolean =>
      Math.abs(other.x - x) < half(other) + half(label) + medium.gap / 2 && Math.abs(other.y - y) < height;
    if (!kept.some(collides)) kept.push({ ...label, x, y });
  }
  return kept;
}
