import { type AnyChannel, channelOver } from "./any-channel.ts";
import { Image } from "./image.ts";
import { inOwnUnit } from "./pixels/brightness-unit.ts";

/** For detectors and trackers, which look at brightness alone. */
export function asChannel(picture: AnyChannel | Image): AnyChannel {
  return picture instanceof Image ? picture.gray() : picture;
}

/** For detectors whose findings do not depend on the unit of brightness. */
export function atModerateBrightness(channel: AnyChannel): AnyChannel {
  const { grid, unit } = inOwnUnit(channel.grid);
  return unit === 1 ? channel : channelOver(grid);
}
