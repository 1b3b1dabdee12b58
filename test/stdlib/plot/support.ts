import { readImage } from "../../../stdlib/index.ts";

/** The pixels of a PNG file, with ways to look at them. */
export function pixelsOf(png) {
  const image = readImage(typeof png === "string" ? Buffer.from(png, "base64") : png);
  const { width, height } = image;
  const data = image.toRGBA8();
  const at = (x, y) => [...data.subarray(4 * (y * width + x), 4 * (y * width + x + 1))];
  /** The count, centre and bounds of the opaque pixels that `matches` accepts. */
  const where = (matches) => {
    const found = { count: 0, x: 0, y: 0, left: width, right: 0, top: height, bottom: 0 };
    for (let pixel = 0; pixel < width * height; pixel++) {
      if (data[4 * pixel + 3] < 128 || !matches(data[4 * pixel], data[4 * pixel + 1], data[4 * pixel + 2])) continue;
      const [x, y] = [(pixel % width) + 0.5, Math.floor(pixel / width) + 0.5];
      found.count++;
      found.x += (x - found.x) / found.count;
      found.y += (y - found.y) / found.count;
      [found.left, found.right] = [Math.min(found.left, x), Math.max(found.right, x)];
      [found.top, found.bottom] = [Math.min(found.top, y), Math.max(found.bottom, y)];
    }
    return found;
  };
  return { width, height, at, where };
}

export const drawn = (figure) => pixelsOf(figure.toPNG({ scale: 1 }));
export const red = (r, g, b) => r > 150 && g < 100 && b < 100;
export const lime = (r, g, b) => g > 150 && r < 100 && b < 100;
export const blue = (r, g, b) => b > 150 && r < 100 && g < 100;

/** Each piece of text in a figure's SVG, with its anchor point. */
export function textsOf(figure) {
  return [...figure.toSVG().matchAll(/<text x="(.*?)" y="(.*?)".*?text-anchor="(.*?)".*?>(.*?)<\/text>/g)].map(
    ([, x, y, anchor, text]) => ({ x: Number(x), y: Number(y), anchor, text }),
  );
}

export const wordsOf = (figure) => textsOf(figure).map(({ text }) => text);
