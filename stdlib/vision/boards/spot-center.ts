// Places a spot by its edge, which neither the threshold nor uneven light moves.

import { checkInterrupt } from "../../core/host.ts";
import type { Picture } from "../inputs/picture.ts";
import type { Level } from "./levels.ts";
import { brightnessAt, directions, moved, type Point, scaled } from "./plane.ts";
import type { Polarity, Spot } from "./spots.ts";

const RAYS = directions(64);
const ITERATIONS = 3;
/** The stretch of each ray that is searched, in radii, and the steps that it is cut into. */
const NEAREST = 0.3;
const FARTHEST = 1.4;
const STEPS = 24;
/** A spot with a radius of more pixels than this is measured at a smaller level, so that the steps miss none. */
const LARGEST_RADIUS = 32;
/** How far the edge may stray from an ellipse: the root mean square, in radii and in pixels more. */
const MOST_ROUGHNESS = 0.03;
const PIXEL_ROUGHNESS = 0.1;

/** Takes a spot of the level with this scale to its centre in the whole picture. Undefined if it is not an ellipse. */
export function spotCenter(spot: Spot, scale: number, polarity: Polarity, levels: Level[]): Point | undefined {
  const radius = scale * Math.sqrt(spot.area / Math.PI);
  const level = levels.findLast((finer) => radius <= LARGEST_RADIUS * finer.scale) ?? levels[0];
  const zoom = scale / level.scale;
  const stretched = ({ x, y }: Point): Point =>
    scaled({ x: spot.xx * x + spot.xy * y, y: spot.xy * x + spot.yy * y }, zoom);
  let center = scaled(spot, zoom);
  let roughness = 0;
  for (let iteration = 0; iteration < ITERATIONS; iteration++) {
    checkInterrupt();
    const reaches = RAYS.map((ray) => edgeAlong(level.smooth, center, stretched(ray), polarity));
    // Around an ellipse, the reach's first harmonic is the error of the centre, and its second that of the shape.
    const [mean, shift, squeeze] = [0, 1, 2].map((order) => harmonicOf(reaches, order));
    center = moved(center, stretched(shift), 2);
    const explained = mean.x ** 2 + 2 * (shift.x ** 2 + shift.y ** 2 + squeeze.x ** 2 + squeeze.y ** 2);
    roughness = Math.sqrt(Math.abs(reaches.reduce((sum, reach) => sum + reach ** 2, 0) / RAYS.length - explained));
  }
  return roughness < MOST_ROUGHNESS + (PIXEL_ROUGHNESS * level.scale) / radius
    ? scaled(center, level.scale)
    : undefined;
}

/** How many times `ray` leads from the centre to the edge: the centroid of the slopes above half the steepest. */
function edgeAlong(picture: Picture, { x, y }: Point, ray: Point, polarity: Polarity): number {
  const step = (FARTHEST - NEAREST) / STEPS;
  const slopes: number[] = [];
  let inner = brightnessAt(picture, x + NEAREST * ray.x, y + NEAREST * ray.y);
  let steepest = 0;
  for (let i = 1; i <= STEPS; i++) {
    const reach = NEAREST + i * step;
    const outer = brightnessAt(picture, x + reach * ray.x, y + reach * ray.y);
    slopes.push(polarity * (inner - outer));
    steepest = Math.max(steepest, polarity * (inner - outer));
    inner = outer;
  }
  let total = 0;
  let moment = 0;
  for (let i = 0; i < STEPS; i++) {
    const weight = Math.max(0, slopes[i] - steepest / 2);
    total += weight;
    moment += weight * (i + 0.5);
  }
  return NEAREST + (step * moment) / total;
}

/** The means of the values times the cosine and the sine of `order` times their ray's angle. */
function harmonicOf(values: number[], order: number): Point {
  const add = (sum: Point, value: number, i: number): Point => moved(sum, RAYS[(order * i) % RAYS.length], value);
  return scaled(values.reduce(add, { x: 0, y: 0 }), 1 / values.length);
}
