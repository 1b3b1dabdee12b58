import { asChannel, atModerateBrightness } from "../../image/as-channel.ts";
import type { AnyChannel } from "../../image/channel.ts";
import type { Image } from "../../image/image.ts";
import { channelOf, magnitudeOf, type Picture, pictureOf } from "../inputs/picture.ts";

const SHORTEST_SIDE = 12;
const LEAST_PIXELS_PER_POINT = 25;
const SMOOTHING = 1;

/** The picture at one size. */
export class Level {
  private blurred: Picture | undefined;

  /** `scale` is the width of a pixel, in those of the whole picture. */
  constructor(
    readonly sharp: Picture,
    readonly scale: number,
  ) {}

  /** Made on first use: a large board is found before the large levels are looked at. */
  get smooth(): Picture {
    this.blurred ??= pictureOf(channelOf(this.sharp).gaussianBlur(SMOOTHING));
    return this.blurred;
  }
}

/** The levels of a Gaussian pyramid that have room for so many points, the smallest first. */
export function levelsOf(channel: AnyChannel | Image, points: number): Level[] {
  let picture = pictureOf(atModerateBrightness(asChannel(channel)));
  if (magnitudeOf(picture) === 0) return [];
  const hasRoom = ({ width, height }: Picture): boolean =>
    Math.min(width, height) >= SHORTEST_SIDE && width * height >= LEAST_PIXELS_PER_POINT * points;
  const levels: Level[] = [];
  for (let scale = 1; hasRoom(picture); scale *= 2) {
    levels.unshift(new Level(picture, scale));
    picture = pictureOf(channelOf(picture).pyramidDown());
  }
  return levels;
}
