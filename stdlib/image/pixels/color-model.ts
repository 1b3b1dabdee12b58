/** What an image's channels mean. Alpha is straight, not premultiplied. In CMYK, white in a channel is full ink. */
export type ColorModel = "gray" | "grayAlpha" | "rgb" | "rgba" | "cmyk";

export const CHANNEL_COUNTS: Readonly<Record<ColorModel, number>> = { gray: 1, grayAlpha: 2, rgb: 3, rgba: 4, cmyk: 4 };

/** The usual meaning of one, two, three and four channels. */
export const USUAL_MODELS: readonly ColorModel[] = ["gray", "grayAlpha", "rgb", "rgba"];

export function hasAlpha(model: ColorModel): boolean {
  return model === "grayAlpha" || model === "rgba";
}
