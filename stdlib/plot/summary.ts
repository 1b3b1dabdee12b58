import { printable } from "./layout/captions.ts";
import type { Description, Layer, SpaceLayer } from "./scene/description.ts";

const MOST_PARTS = 4;

/** Such as `Plot "Decay": line "fit" of 200 points, scatter of 50 points`. */
export function summarize(description: Description): string {
  const { title, layers } = description;
  const name = description.kind === "space" ? "Plot3D" : description.showAxes ? "Plot" : "Overlay";
  const marks = description.kind === "chart" ? description.marks : undefined;
  const all = [...layers.filter((layer) => !marks || layer.kind === "picture").map(describe), ...(marks ?? [])];
  const parts = all.length > MOST_PARTS ? [...all.slice(0, MOST_PARTS), `${all.length - MOST_PARTS} more`] : all;
  return `${name}${quoted(title)}: ${parts.join(", ") || "empty"}`;
}

function describe(layer: Layer | SpaceLayer): string {
  switch (layer.kind) {
    case "picture": {
      const { width, height, colormap } = layer.picture;
      return colormap ? `heatmap ${height}×${width}` : `picture ${width}×${height}`;
    }
    case "bars":
      return `histogram${quoted(layer.label)} of ${counted(layer.heights.length, "bin")}`;
    case "surface":
      return `surface${quoted(layer.label)} ${layer.ys.length}×${layer.xs.length}`;
    case "line":
      return `line${quoted(layer.label)} of ${counted(layer.xs.length, "point")}`;
    default:
      return `scatter${quoted(layer.label)} of ${counted(layer.xs.length, "point")}`;
  }
}

function quoted(text: string | undefined): string {
  return text ? ` "${printable(text)}"` : "";
}

export function counted(count: number, noun: string, plural: string = `${noun}s`): string {
  return `${count} ${count === 1 ? noun : plural}`;
}
