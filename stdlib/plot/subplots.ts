import { checkInteger } from "../core/checks.ts";
import { ShapeError } from "../core/errors.ts";
import type { AnyChannel } from "../image/channel.ts";
import type { Image } from "../image/image.ts";
import type { Mask } from "../linalg/mask.ts";
import { Figure, type FigureOptions, withFrame } from "./figure.ts";
import { overlay } from "./overlay.ts";
import type { Description, Panels } from "./scene/description.ts";

const MOST_PANELS = 100;

/** The options of `subplots`. `width` and `height` are those of the whole, and `legend: false` hides every legend. */
export interface SubplotsOptions extends FigureOptions {
  /** A title for each panel, row by row, in place of its own. An empty one keeps that. */
  titles?: readonly string[] | readonly (readonly string[])[];
}

/**
 * Figures and pictures in rows, from `subplots`.
 * @example
 * subplots([[plot([1, 4, 9]), histogram([1, 2, 2])]]).with({ title: "Both" })
 */
export class Subplots extends Figure {
  /** @internal */
  declare readonly description: Panels;

  /** @internal */
  constructor(description: Panels) {
    super(description);
  }

  /**
   * The figure with other options. Those that are not named stay.
   * @example
   * subplots([[plot([1, 4, 9])], [plot([3, 2, 1])]]).with({ width: 400, height: 400 })
   */
  with(options: FigureOptions): Subplots {
    return new Subplots(withFrame(this.description, options));
  }
}

/**
 * One figure of up to 100 plots and pictures, given row by row. The panels of a row share its width, whatever their own
 * sizes, and `null` leaves a place empty.
 * @example
 * const noise = Channel.random(60, 80, { seed: 1 })
 * subplots([[noise, noise.gaussianBlur(2)], [histogram(noise)]], { titles: ["Noise", "Blurred", "Values"] })
 */
export function subplots(
  rows: readonly (readonly (Figure | Image | AnyChannel | Mask | null)[])[],
  options: SubplotsOptions = {},
): Subplots {
  const empty = rows.findIndex((row) => row.length === 0);
  if (empty >= 0) throw new ShapeError(`Row ${empty} has no panel`);
  const places = rows.flat();
  const count = places.reduce((sum, one) => sum + (one instanceof Figure ? placesIn(one.description) : 1), 0);
  checkInteger("The number of panels", count, 1, MOST_PANELS);
  const titles = options.titles?.flat();
  const filled = places.filter((one) => one !== null).length;
  if (titles && titles.length !== filled)
    throw new ShapeError(`There are ${filled} panels, but ${titles.length} titles`);
  const panelOf = (one: Figure | Image | AnyChannel | Mask): Description => {
    const { description } = one instanceof Figure ? one : overlay(one);
    return { ...description, title: titles?.shift() || description.title };
  };
  const panels = rows.map((row) => row.map((one) => one && panelOf(one)));
  return new Subplots(withFrame({ kind: "panels", legend: true, equalAspect: false, rows: panels }, options));
}

/** Subplots within subplots count too, which also bounds how deep they go. */
function placesIn(panel: Description | null): number {
  return panel?.kind === "panels" ? panel.rows.flat().reduce((sum, one) => sum + placesIn(one), 1) : 1;
}
