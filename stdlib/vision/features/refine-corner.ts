import type { Picture } from "../inputs/picture.ts";

const MOST_ITERATIONS = 10;
const TOLERANCE = 0.005;

/**
 * Förstner's operator: the point nearest to the lines that run through each pixel of the window along its edge.
 * Undefined where those lines do not meet near (x, y), as in a round blob or in texture.
 */
export function refineCorner(picture: Picture, x: number, y: number, radius: number): [number, number] | undefined {
  let [cornerX, cornerY] = [x, y];
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    const [stepX, stepY] = stepToMeeting(picture, cornerX, cornerY, radius + 1);
    cornerX += stepX;
    cornerY += stepY;
    if (!((cornerX - x) ** 2 + (cornerY - y) ** 2 <= (0.6 * radius) ** 2)) return undefined;
    if (stepX * stepX + stepY * stepY < TOLERANCE ** 2) break;
  }
  const isInside = cornerX >= 0 && cornerY >= 0 && cornerX <= picture.width - 1 && cornerY <= picture.height - 1;
  return isInside ? [cornerX, cornerY] : undefined;
}

function stepToMeeting({ pixels, width, height }: Picture, x: number, y: number, radius: number): [number, number] {
  let xx = 0;
  let xy = 0;
  let yy = 0;
  let pullX = 0;
  let pullY = 0;
  for (let row = Math.max(1, Math.ceil(y - radius)); row <= Math.min(height - 2, y + radius); row++) {
    for (let col = Math.max(1, Math.ceil(x - radius)); col <= Math.min(width - 2, x + radius); col++) {
      // The weight falls to zero at the rim, so that the result does not jump as pixels enter the window.
      const weight = 1 - ((col - x) ** 2 + (row - y) ** 2) / radius ** 2;
      if (weight <= 0) continue;
      const at = row * width + col;
      const falling = pixels[at + width + 1] - pixels[at - width - 1];
      const rising = pixels[at - width + 1] - pixels[at + width - 1];
      const dx = 10 * (pixels[at + 1] - pixels[at - 1]) + 3 * (falling + rising);
      const dy = 10 * (pixels[at + width] - pixels[at - width]) + 3 * (falling - rising);
      const offset = weight * (dx * (col - x) + dy * (row - y));
      xx += weight * dx * dx;
      xy += weight * dx * dy;
      yy += weight * dy * dy;
      pullX += dx * offset;
      pullY += dy * offset;
    }
  }
  const determinant = xx * yy - xy * xy;
  return [(yy * pullX - xy * pullY) / determinant, (xx * pullY - xy * pullX) / determinant];
}
