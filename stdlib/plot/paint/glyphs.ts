// Text as outlines, in a font that comes with the package, so that a PNG is the same on every machine.
import type { Font, PathCommand } from "opentype.js";
import { loadPackaged, readPackaged } from "../../core/files/packaged.ts";
import type { TextShape } from "../drawing/drawing.ts";
import { BASELINE_DROP, fontSizeOf } from "../drawing/graphics.ts";

const CURVE_STEPS = 4;

let loaded: Font | undefined;

/** The closed outlines of each character, as pairs. */
export function glyphOutlines(shape: TextShape): number[][] {
  const size = fontSizeOf(shape);
  const font = loadFont();
  const glyphs = [...shape.text].map((character) => font.charToGlyph(character));
  const advances = glyphs.map((glyph) => ((glyph.advanceWidth ?? 0) * size) / font.unitsPerEm);
  let pen = -advances.reduce((sum, advance) => sum + advance, 0) * { start: 0, middle: 0.5, end: 1 }[shape.anchor];
  return glyphs.map((glyph, index) => {
    const points = flatten(glyph.getPath(pen, BASELINE_DROP * size, size).commands);
    pen += advances[index];
    for (let i = 0; i < points.length; i += 2) {
      const [x, y] = shape.style === "upward" ? [points[i + 1], -points[i]] : [points[i], points[i + 1]];
      points.splice(i, 2, shape.x + x, shape.y + y);
    }
    return points;
  });
}

function loadFont(): Font {
  if (!loaded) {
    const { parse } = loadPackaged<typeof import("opentype.js")>("opentype.js");
    const bytes = readPackaged("@fontsource/dejavu-sans/files/dejavu-sans-latin-400-normal.woff");
    loaded = parse(Uint8Array.from(bytes).buffer, { lowMemory: true });
  }
  return loaded;
}

/** TrueType outlines have lines and quadratic curves only. */
function flatten(commands: readonly PathCommand[]): number[] {
  const points: number[] = [];
  let start: number[] = [];
  for (const command of commands) {
    if (command.type === "Z") continue;
    if (command.type === "M") {
      points.push(...start, Number.NaN, Number.NaN);
      start = [command.x, command.y];
    } else if (command.type === "Q") {
      const [x, y] = points.slice(-2);
      for (let step = 1; step < CURVE_STEPS; step++) {
        const t = step / CURVE_STEPS;
        const [a, b, c] = [(1 - t) ** 2, 2 * t * (1 - t), t ** 2];
        points.push(a * x + b * command.x1 + c * command.x, a * y + b * command.y1 + c * command.y);
      }
    }
    points.push(command.x, command.y);
  }
  return [...points, ...start];
}
