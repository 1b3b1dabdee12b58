// The frames of GIF and WebP files are patches, each laid over what the earlier ones left.
import type { Elements } from "../../../core/element-type.ts";
import { allocate, checkInterrupt } from "../../../core/host.ts";
import type { Rect } from "../../../core/rectangle.ts";
import type { Header } from "../codec/codec.ts";

export interface Frame {
  /** It lies inside the picture. */
  readonly place: Rect;
  /** Whether it lets the earlier frames show where it is transparent. */
  readonly blends: boolean;
  /** What becomes of its place before the next frame: kept, made transparent, or put back as it was. */
  readonly disposal: "keep" | "clear" | "restore";
  /** Its rows in RGBA, each with its number, in any order. */
  rows(): Iterable<[y: number, pixels: Uint8Array]>;
}

/** About what the description of a frame takes, of which a file may hold millions. */
export const FRAME_BYTES = 400;

export function covers({ width, height }: Rect, size: { width: number; height: number }): boolean {
  return width === size.width && height === size.height;
}

/** The rows of `region` as a viewer shows them at frame `page`, in the header's model: RGB or RGBA. */
export function* shownRows(frames: readonly Frame[], page: number, header: Header, region: Rect): Generator<Elements> {
  const canvas = allocate(Uint8Array, 4 * region.width * region.height);
  for (let index = firstNeeded(frames, page, header); index <= page; index++) {
    const frame = frames[index];
    if (index === page || frame.disposal === "keep") paint(canvas, region, frame);
    else if (frame.disposal === "clear") clear(canvas, region, frame.place);
  }
  const rgb = allocate(Uint8Array, 3 * region.width);
  for (let y = 0; y < region.height; y++) {
    const row = canvas.subarray(4 * y * region.width, 4 * (y + 1) * region.width);
    yield header.model === "rgba" ? row : withoutAlpha(row, rgb);
  }
}

/** The last frame that hides all before it. */
function firstNeeded(frames: readonly Frame[], page: number, header: Header): number {
  for (let index = page; index > 0; index--) {
    const { place, blends, disposal } = frames[index];
    const hides = index === page || disposal === "keep" ? !blends : disposal === "clear";
    if (hides && covers(place, header)) return index;
  }
  return 0;
}

/** The part of the canvas, which holds `region`, that row `y` of `place` lies on, and its first pixel in that row. */
function overlapOf(canvas: Uint8Array, region: Rect, place: Rect, y: number): [target: Uint8Array, first: number] {
  checkInterrupt();
  const row = place.y + y - region.y;
  const left = Math.max(place.x, region.x);
  const count = Math.min(place.x + place.width, region.x + region.width) - left;
  if (row < 0 || row >= region.height || count <= 0) return [canvas.subarray(0, 0), 0];
  const start = row * region.width + left - region.x;
  return [canvas.subarray(4 * start, 4 * (start + count)), left - place.x];
}

function clear(canvas: Uint8Array, region: Rect, place: Rect): void {
  for (let y = 0; y < place.height; y++) overlapOf(canvas, region, place, y)[0].fill(0);
}

function paint(canvas: Uint8Array, region: Rect, frame: Frame): void {
  for (const [y, pixels] of frame.rows()) {
    const [target, first] = overlapOf(canvas, region, frame.place, y);
    const source = pixels.subarray(4 * first, 4 * first + target.length);
    if (frame.blends) layOver(source, target);
    else target.set(source);
  }
}

/** Porter and Duff's "over", in straight alpha. */
function layOver(source: Uint8Array, target: Uint8Array): void {
  for (let at = 0; at < source.length; at += 4) {
    const alpha = source[at + 3];
    const below = (target[at + 3] * (255 - alpha)) / 255;
    if (below === 0) {
      for (let k = at; k < at + 4; k++) target[k] = source[k];
    } else if (alpha > 0) {
      for (let k = at; k < at + 3; k++) target[k] = (source[k] * alpha + target[k] * below) / (alpha + below) + 0.5;
      target[at + 3] = alpha + below + 0.5;
    }
  }
}

function withoutAlpha(rgba: Uint8Array, rgb: Uint8Array): Uint8Array {
  for (let from = 0, to = 0; from < rgba.length; from += 4, to += 3) {
    rgb[to] = rgba[from];
    rgb[to + 1] = rgba[from + 1];
    rgb[to + 2] = rgba[from + 2];
  }
  return rgb;
}
