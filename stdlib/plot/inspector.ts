import type { AnyChannel } from "../image/channel.ts";
import { type Image, imageOver } from "../image/image.ts";
import type { Mask } from "../linalg/mask.ts";
import { Figure, withFrame } from "./figure.ts";
import { chartOfPictures, type OverlayOptions } from "./overlay.ts";
import type { Chart } from "./scene/description.ts";

/**
 * A picture whose pixels can be looked at one by one, from `inspectPixels`.
 * @example
 * inspectPixels(Channel.random(40, 60, { seed: 1 })) instanceof PixelInspector
 */
export class PixelInspector extends Figure {
  /** @internal */
  declare readonly description: Chart;
  /** @internal The values, which are not always those that are shown. */
  readonly image: Image;

  /** @internal */
  constructor(description: Chart, image: Image) {
    super(description);
    this.image = image;
  }
}

/**
 * A picture that a notebook lets you zoom with the wheel and move by dragging, and that tells the position and the exact
 * value of the pixel under the pointer. The notebook then stores every value. Elsewhere it is a still picture.
 * @example
 * inspectPixels(Channel.random(40, 60, { seed: 1 }), { colormap: "magma" })
 */
export function inspectPixels(picture: Image | AnyChannel | Mask, options: OverlayOptions = {}): PixelInspector {
  return new PixelInspector(withFrame(chartOfPictures([picture], options), options), imageOver(picture).clone());
}
