// A comparison of a channel is where counting starts. `Mask` lies below pictures, so it gets these methods from here.
import { Mask } from "../linalg/mask.ts";
import { type Channel, Channel8, type Channel32S } from "./channel.ts";
import type { ConnectivityOptions, HoleOptions } from "./regions/objects.ts";

declare module "../linalg/mask.ts" {
  interface Mask<Of> extends Objects {}
}

/** Each takes the mask as a `Channel8` that is white where it is true. */
class Objects {
  /**
   * Numbers the connected true pieces from 1, as a channel's `label` does.
   * @example
   * Channel.from([[0.9, 0, 0.7]]).gt(0.5).label().max()
   */
  label(options?: ConnectivityOptions): Channel32S {
    return pictureOf(this).label(options);
  }

  /**
   * 255 on the true pieces and in their holes, and 0 elsewhere.
   * @example
   * Channel.from([[0, 1, 0], [1, 0, 1], [0, 1, 0]]).gt(0.5).fillHoles().toArray()
   */
  fillHoles(options?: HoleOptions): Channel8 {
    return pictureOf(this).fillHoles(options);
  }

  /**
   * 255 on the true pieces of `minArea` elements or more, and 0 elsewhere.
   * @example
   * Channel.from([[1, 0, 1, 1]]).gt(0.5).removeSmallObjects(2).toArray()
   */
  removeSmallObjects(minArea: number, options?: ConnectivityOptions): Channel8 {
    return pictureOf(this).removeSmallObjects(minArea, options);
  }

  /**
   * 255 on the true pieces that do not reach the edge, and 0 elsewhere.
   * @example
   * Channel.from([[1, 0, 0, 0], [0, 0, 1, 0], [0, 0, 0, 0]]).gt(0.5).removeBorderObjects().toArray()
   */
  removeBorderObjects(options?: ConnectivityOptions): Channel8 {
    return pictureOf(this).removeBorderObjects(options);
  }

  /**
   * The exact Euclidean distance from each element to the nearest false one; Infinity if there is none.
   * @example
   * Channel.from([[0, 1, 1]]).gt(0.5).distanceTransform().toArray()
   */
  distanceTransform(): Channel {
    return pictureOf(this).distanceTransform();
  }
}

function pictureOf(mask: Objects): Channel8 {
  return Channel8.from(mask as Mask);
}

const { constructor: _, ...methods } = Object.getOwnPropertyDescriptors(Objects.prototype);
Object.defineProperties(Mask.prototype, methods);
