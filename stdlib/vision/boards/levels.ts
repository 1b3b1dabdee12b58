import { ELEMENT_TRAITS } from "../../core/element-type.ts";
import { allocateUncleared } from "../../core/grid.ts";
import type { Size } from "../../core/rectangle.ts";
import { asChannel, atModerateBrightness } from "../../image/as-channel.ts";
import { type AnyChannel, Channel } from "../../image/channel.ts";
import { halfOf, halving } from "../../image/filters/pyramid.ts";
import type { Image } from "../../image/image.ts";
import { mapRangeInto } from "../../image/pixels/convert.ts";
import { rangeOf } from "../../image/pixels/range.ts";
import { filterInto } from "../../image/rows/row-stream.ts";
import { channelOf, magnitudeOf, type Picture, pictureOf } from "../inputs/picture.ts";

const SHORTEST_SIDE = 12;
const LEAST_PIXELS_PER_POINT = 25;
const SMOOTHING = 1;

/** The picture at one size. */
export class Level {
  private floats: Picture | undefined;
  private blurred: Picture | undefined;

  /** `scale` is the width of a pixel, in those of the whole picture. */
  constructor(
    private readonly channel: AnyChannel,
    readonly scale: number,
  ) {}

  get sharp(): Picture {
    this.floats ??= pictureOf(this.channel);
    return this.floats;
  }

  /** Made on first use: a large board is found before the large levels are looked at. */
  get smooth(): Picture {
    this.blurred ??= pictureOf(channelOf(this.sharp).gaussianBlur(SMOOTHING));
    return this.blurred;
  }
}

/** The levels of a Gaussian pyramid that have room for so many points, the smallest first. */
export function levelsOf(channel: AnyChannel | Image, points: number): Level[] {
  let picture = atModerateBrightness(asChannel(channel));
  if (!ELEMENT_TRAITS[picture.type].isInteger && magnitudeOf(pictureOf(picture)) === 0) return [];
  const hasRoom = ({ width, height }: Size): boolean =>
    Math.min(width, height) >= SHORTEST_SIDE && width * height >= LEAST_PIXELS_PER_POINT * points;
  const levels: Level[] = [];
  for (let scale = 1; hasRoom(picture); scale *= 2) {
    levels.unshift(new Level(picture, scale));
    picture = halved(picture);
  }
  return levels;
}

/** Straight into floats, so that the whole picture need not be converted. */
function halved(channel: AnyChannel): AnyChannel {
  const { width, height } = halfOf(channel);
  const half = filterInto(channel.grid, allocateUncleared("f32", height, width), halving(channel));
  return new Channel(
    ELEMENT_TRAITS[channel.type].isInteger ? mapRangeInto(half, half, rangeOf(channel.type), [0, 1]) : half,
  );
}
