import { inspect } from "node:util";
import { AnyChannel, Channel8 } from "../../stdlib/image/channel.ts";
import { ChannelC } from "../../stdlib/image/channel-c.ts";
import { Histogram1D } from "../../stdlib/image/histograms/histogram-1d.ts";
import { Image } from "../../stdlib/image/image.ts";
import { tableOf } from "../../stdlib/linalg/arrays/format.ts";
import { tableOfPair } from "../../stdlib/linalg/complex/pair.ts";
import { ComplexMatrix } from "../../stdlib/linalg/complex-matrix.ts";
import { Mask } from "../../stdlib/linalg/mask.ts";
import { Matrix } from "../../stdlib/linalg/matrix.ts";
import { binsLayer } from "../../stdlib/plot/bins.ts";
import { Figure } from "../../stdlib/plot/figure.ts";
import { Latex } from "../../stdlib/plot/latex.ts";
import { plotOf } from "../../stdlib/plot/plot.ts";
import { seriesColor } from "../../stdlib/plot/scene/color.ts";
import { valuesOf } from "../../stdlib/plot/scene/values.ts";
import { shownCell } from "../../stdlib/table/format.ts";
import { Table } from "../../stdlib/table/table.ts";
import type { DisplayTarget, Rendering } from "../api/events.ts";
import { renderFigure } from "./figure.ts";
import { htmlTable } from "./html-table.ts";
import { renderPicture } from "./picture.ts";

/** A narrower mask reads better as text. */
const SHORTEST_PICTURED_SIDE = 8;

/** A library value in the richest forms that the target can show, or undefined where its plain text is all there is. */
export function renderRich(value: unknown, target: DisplayTarget): Rendering | undefined {
  if (target.kind === "text") return undefined;
  if (value instanceof Figure) return renderFigure(value, target);
  if (value instanceof Histogram1D) return renderFigure(barsOf(value), target);
  if (value instanceof Image || value instanceof AnyChannel) return renderPicture(value, target);
  if (value instanceof Mask && Math.min(value.grid.rows, value.grid.cols) >= SHORTEST_PICTURED_SIDE)
    return renderPicture(Channel8.from(value), target, "Mask");
  if (value instanceof ChannelC)
    return renderPicture(value.abs().add(1).log(), target, "ChannelC", "log(1 + magnitude)");
  if (target.kind === "terminal") return undefined;
  const withText = (forms: Record<string, string>): Rendering => ({
    data: { "text/plain": inspect(value, { breakLength: target.columns }), ...forms },
    metadata: {},
  });
  if (value instanceof Latex) return withText({ "text/latex": `$\\displaystyle ${value.source}$` });
  if (value instanceof Table) return withText({ "text/html": htmlOfTable(value) });
  if (!(value instanceof Matrix || value instanceof ComplexMatrix) || value.rows * value.cols === 0) return undefined;
  if (value instanceof ComplexMatrix) return withText({ "text/html": htmlTable(tableOfPair(value.parts), "") });
  return withText({ "text/html": htmlTable(tableOf(value.grid), value.type === "f64" ? "" : value.type) });
}

function htmlOfTable({ columns, names, rows }: Table): string {
  const cells = [...columns.values()];
  const textAt = (row: number, col: number): string => shownCell(cells[col][row]);
  return htmlTable({ rows, cols: names.length, textAt }, "", (col) => shownCell(names[col]));
}

function barsOf({ mapper, bins }: Histogram1D): Figure {
  return plotOf([binsLayer(valuesOf(mapper.edges()), bins, seriesColor(0))], {});
}
