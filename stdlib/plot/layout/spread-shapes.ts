// Error bars and bands as shapes.

import { checkInterrupt, pollAt } from "../../core/host.ts";
import { ClippedPath } from "../drawing/clipped-path.ts";
import type { Medium, Shape } from "../drawing/drawing.ts";
import type { SpreadLayer } from "../scene/description.ts";
import type { Area, Scale } from "./scale.ts";
import { COLUMNS_PER_UNIT } from "./trace.ts";

export const BAND_OPACITY = 0.25;
/** A corner that lies closer than this to the line between its neighbours is left out. */
const FLAT = 1e-6;

export function errorBarsShape(layer: SpreadLayer, { box, toX, toY }: Area, medium: Medium): Shape {
  const { along, places, lows, highs } = layer;
  const [toPlace, toEnd] = along === "y" ? [toX, toY] : [toY, toX];
  const cap = medium.kind === "cells" ? 1 : 3;
  const path = new ClippedPath(box);
  const stroke = (place0: number, end0: number, place1: number, end1: number): void =>
    along === "y" ? path.segment(place0, end0, place1, end1) : path.segment(end0, place0, end1, place1);
  for (let i = 0; i < places.length; i++) {
    pollAt(i);
    const [place, low, high] = [toPlace(places[i]), reachOf(toEnd, lows[i]), reachOf(toEnd, highs[i])];
    if (Number.isNaN(place + low + high)) continue;
    stroke(place, low, place, high);
    for (const end of [low, high]) stroke(place - cap, end, place + cap, end);
  }
  return { kind: "path", points: path.points, paint: layer.color, width: 1 };
}

/** The outline of all that the band covers in each pixel column, so that its size does not grow with the data. */
export function bandShape({ places, lows, highs, color }: SpreadLayer, { box, toX, toY }: Area): Shape {
  const count = Math.ceil(box.width * COLUMNS_PER_UNIT) + 1;
  const [tops, bottoms] = [Infinity, -Infinity].map((start) => new Float64Array(count).fill(start));
  const cover = (column: number, first: number, second: number): void => {
    tops[column] = Math.min(tops[column], first, second);
    bottoms[column] = Math.max(bottoms[column], first, second);
  };
  let [lastAt, lastLow, lastHigh] = [Number.NaN, 0, 0];
  for (let i = 0; i < places.length; i++) {
    checkInterrupt();
    const [low, high] = [reachOf(toY, lows[i]), reachOf(toY, highs[i])];
    const at = Number.isNaN(low + high) ? Number.NaN : (toX(places[i]) - box.x) * COLUMNS_PER_UNIT;
    if (at >= 0 && at <= count - 1) cover(Math.round(at), low, high);
    const end = Math.min(count, Math.max(at, lastAt));
    for (let column = Math.max(0, Math.floor(Math.min(at, lastAt)) + 1); column < end; column++) {
      const part = (column - lastAt) / (at - lastAt);
      cover(column, lastLow + part * (low - lastLow), lastHigh + part * (high - lastHigh));
    }
    [lastAt, lastLow, lastHigh] = [at, low, high];
  }

  const edge = (ys: Float64Array, from: number, to: number): number[][] => {
    const run = ys.slice(from, to).map((y) => Math.max(box.y, Math.min(box.y + box.height, y)));
    const corners = Array.from(run, (y, k) => [box.x + Math.min(box.width, (from + k) / COLUMNS_PER_UNIT), y]);
    return corners.filter((_, k) => !(Math.abs(run[k - 1] + run[k + 1] - 2 * run[k]) < FLAT));
  };
  const points: number[] = [];
  for (let from = 0, to = 0; from < count; from = ++to) {
    while (tops[to] <= bottoms[to]) to++;
    const outline = [...edge(tops, from, to), ...edge(bottoms, from, to).reverse()];
    if (to > from) points.push(...outline.flat(), ...outline[0], Number.NaN, Number.NaN);
  }
  return { kind: "area", points, paint: color, opacity: BAND_OPACITY };
}

/** As `scale`, but what is infinite, or too low for a log axis, lies beyond the end of the axis. */
function reachOf(scale: Scale, value: number): number {
  const position = scale(Math.max(-Number.MAX_VALUE, Math.min(Number.MAX_VALUE, value)));
  return Number.isNaN(position) && value <= 0 ? scale(Number.MIN_VALUE) : position;
}
