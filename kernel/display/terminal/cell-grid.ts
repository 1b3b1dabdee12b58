import type { Rgb } from "../../../stdlib/plot/scene/color.ts";
import type { DisplayTarget } from "../../api/events.ts";
import { colorCode } from "./sgr.ts";

/** A character cell in braille dots, which are about square. */
export const CELL = { width: 2, height: 4 };

const BLANK_BRAILLE = 0x2800;
/** The bit of each dot, row after row. */
const DOT_BITS = [0x01, 0x08, 0x02, 0x10, 0x04, 0x20, 0x40, 0x80];
const SHADES = " ░▒▓█";

interface Cell {
  /** Empty to the right of a wide character. */
  text?: string;
  dots: number;
  dotColor?: Rgb;
  upper?: Rgb;
  lower?: Rgb;
}

interface Glyph {
  text: string;
  foreground?: Rgb;
  background?: Rgb;
}

/** A terminal's cells. Text hides braille dots, which hide half blocks. What falls outside is dropped. */
export class CellGrid {
  private readonly lines: Cell[][];

  constructor(columns: number, rows: number) {
    this.lines = Array.from({ length: rows }, () => Array.from({ length: columns }, (): Cell => ({ dots: 0 })));
  }

  /** Without a colour, the dot has that of the terminal's text, and gives way to those that have one. */
  dot(x: number, y: number, color: Rgb | undefined): void {
    const cell = this.lines[y >> 2]?.[x >> 1];
    if (!cell || (!color && cell.dotColor)) return;
    if (color && !cell.dotColor) cell.dots = 0;
    cell.dots |= DOT_BITS[2 * (y & 3) + (x & 1)];
    cell.dotColor = color;
  }

  /** `half` counts half rows. */
  halfBlock(col: number, half: number, color: Rgb): void {
    const cell = this.lines[half >> 1]?.[col];
    if (!cell) return;
    cell[half % 2 === 0 ? "upper" : "lower"] = color;
    cell.dots = 0;
  }

  /** One grapheme, `width` cells wide. It is dropped where there is text already. */
  character(col: number, row: number, text: string, width: number = 1): void {
    const cells = this.lines[row]?.slice(Math.max(0, col), Math.max(0, col + width)) ?? [];
    if (cells.length < width || cells.some((cell) => cell.text !== undefined)) return;
    cells.forEach((cell, index) => {
      cell.text = index === 0 ? text : "";
    });
  }

  toText(colorLevel: DisplayTarget["colorLevel"]): string {
    const lines = this.lines.map((cells) => {
      if (colorLevel === 0) return cells.map(plainGlyph).join("");
      let [line, foreground, background] = ["", "39", "49"];
      for (const glyph of [...cells.map(coloredGlyph), { text: "" }]) {
        const wanted = [
          colorCode(glyph.foreground, "foreground", colorLevel),
          colorCode(glyph.background, "background", colorLevel),
        ];
        const changes = wanted.filter((code) => code !== foreground && code !== background);
        line += (changes.length > 0 ? `\x1b[${changes.join(";")}m` : "") + glyph.text;
        [foreground, background] = wanted;
      }
      return line;
    });
    return lines
      .map((line) => line.trimEnd())
      .join("\n")
      .replace(/^\n+|\n+$/g, "");
  }
}

function coloredGlyph({ text, dots, dotColor, upper, lower }: Cell): Glyph {
  if (text !== undefined) return { text };
  if (dots !== 0) {
    // A few dots would be lost on a bright picture.
    const dimmed = meanOf(meanOf(upper, lower), (upper ?? lower) && [0, 0, 0]);
    return { text: braille(dots), foreground: dotColor, background: dimmed };
  }
  if (upper) return { text: "▀", foreground: upper, background: lower };
  return lower ? { text: "▄", foreground: lower } : { text: " " };
}

function plainGlyph({ text, dots, upper, lower }: Cell): string {
  if (text !== undefined) return text;
  if (dots !== 0) return braille(dots);
  const [r, g, b] = meanOf(upper, lower) ?? [0, 0, 0];
  return SHADES[Math.round(((0.299 * r + 0.587 * g + 0.114 * b) / 255) * (SHADES.length - 1))];
}

function braille(dots: number): string {
  return String.fromCharCode(BLANK_BRAILLE + dots);
}

function meanOf(a: Rgb | undefined, b: Rgb | undefined): Rgb | undefined {
  return a && b ? [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2, (a[2] + b[2]) / 2] : (a ?? b);
}
