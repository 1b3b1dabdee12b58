import type { AnyChannel } from "./any-channel.ts";
import { Image } from "./image.ts";

/** For detectors and trackers, which look at brightness alone. */
export function asChannel(picture: AnyChannel | Image): AnyChannel {
  return picture instanceof Image ? picture.gray() : picture;
}
