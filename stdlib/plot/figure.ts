import { checkInteger, checkNumber } from "../core/checks.ts";
import { writeFile } from "../core/files/files.ts";
import { refuseJSON } from "../core/json.ts";
import type { FigureTheme } from "./drawing/theme.ts";
import { layOutGraphics } from "./layout/index.ts";
import { paintPixels } from "./paint/pixels.ts";
import { pngOf } from "./paint/png.ts";
import { paintSvg } from "./paint/svg.ts";
import type { Description } from "./scene/description.ts";
import { summarize } from "./summary.ts";

/** What every figure takes. */
export interface FigureOptions {
  /** A line of text above the figure. */
  title?: string;
  /** In pixels, from 100 to 4096. A terminal fits the figure to its window instead. */
  width?: number;
  /** In pixels, from 100 to 4096. */
  height?: number;
  /** Whether the labels of the series are listed. True by default. */
  legend?: boolean;
}

/** How a figure is drawn for use outside a notebook or terminal. */
export interface ThemeOptions {
  /** `light` by default. */
  theme?: FigureTheme;
}

/** How a figure is drawn as pixels. */
export interface PixelOptions extends ThemeOptions {
  /** Pixels of the PNG for each pixel of the figure's width and height, from 0.25 to 8. 2 by default. */
  scale?: number;
}

/**
 * A plot, an overlay or a 3-D view. It shows when it is the value of a cell, or is passed to `display`. A figure keeps
 * a copy of its data and never changes: methods that add to it give a new one.
 * @example
 * plot([1, 4, 9]) instanceof Figure
 */
export abstract class Figure {
  /** @internal */
  readonly description: Description;

  /** @internal */
  constructor(description: Description) {
    this.description = description;
  }

  /**
   * Writes the figure as SVG or PNG, by the ending of `path`. Any other ending is a `RangeError`.
   * @example
   * plot([1, 4, 9]).save("squares.svg")
   * plot([1, 4, 9]).save("squares.png", { theme: "dark", scale: 1 })
   */
  save(path: string, options: PixelOptions = {}): void {
    const ending = /\.(svg|png)$/i.exec(path)?.[1].toLowerCase();
    if (!ending) throw new RangeError(`Cannot save a figure as "${path}": the name must end in .svg or .png`);
    if (ending === "svg" && options.scale !== undefined) {
      throw new RangeError("scale is for PNG files: an SVG takes its size from the figure's width and height");
    }
    writeFile(path, ending === "svg" ? Buffer.from(this.toSVG({ theme: options.theme })) : this.toPNG(options));
  }

  /**
   * The figure as an SVG document that refers to nothing outside itself.
   * @example
   * plot([1, 4, 9]).toSVG({ theme: "transparent" }).length
   */
  toSVG(options: ThemeOptions = {}): string {
    const { theme = "light" } = options;
    return paintSvg(layOutGraphics(this.description, theme), theme, this.toString());
  }

  /**
   * The figure as the bytes of a PNG file.
   * @example
   * readImage(plot([1, 4, 9]).toPNG({ scale: 1 })).width
   */
  toPNG(options: PixelOptions = {}): Uint8Array {
    const { theme = "light", scale = 2 } = options;
    checkNumber("scale", scale, 0.25, 8);
    return pngOf(paintPixels(layOutGraphics(this.description, theme), theme, scale));
  }

  /** A `TypeError`, since there is no JSON form: use `toSVG`, `toPNG` or `save`. */
  toJSON(): never {
    return refuseJSON("A Figure", "use toSVG, toPNG or save");
  }

  /** One line that says what the figure holds. */
  toString(): string {
    return summarize(this.description);
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.toString();
  }
}

/** The description with the options that are given. */
export function withFrame<D extends Description>(
  description: D,
  options: FigureOptions & { equalAspect?: boolean },
): D {
  const {
    title = description.title,
    width = description.width,
    height = description.height,
    legend = description.legend,
    equalAspect = description.equalAspect,
  } = options;
  if (width !== undefined) checkInteger("width", width, 100, 4096);
  if (height !== undefined) checkInteger("height", height, 100, 4096);
  return { ...description, title, width, height, legend, equalAspect };
}
