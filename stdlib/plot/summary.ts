import type { Description, Layer, SpaceLayer } from "./description.ts";
import { printable } from "./layout/captions.ts";

const MOST_LAYERS = 4;

/** Such as `Plot "Decay": line "fit" of 200 points, 50 points`. */
export function summarize(description: Description): string {
  const { title, layers } = description;
  const name = description.kind === "space" ? "Plot3D" : description.showAxes ? "Plot" : "Overlay";
  const parts = layers.slice(0, MOST_LAYERS).map(describe);
  if (layers.length > MOST_LAYERS) parts.push(`${layers.length - MOST_LAYERS} more`);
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

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
