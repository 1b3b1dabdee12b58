import { printable } from "./layout/captions.ts";
import type { Description, Layer, SpaceLayer } from "./scene/description.ts";

const MOST_PARTS = 4;

/** Such as `Plot "Decay": line "fit" of 200 points, scatter of 50 points`. */
export function summarize(description: Description): string {
  const [name, all] = partsOf(description);
  const parts = all.length > MOST_PARTS ? [...all.slice(0, MOST_PARTS), `${all.length - MOST_PARTS} more`] : all;
  return `${name}${quoted(description.title)}: ${parts.join(", ") || "empty"}`;
}

function partsOf(description: Description): [name: string, parts: string[]] {
  if (description.kind === "panels") {
    const panels = description.rows.flat().filter((panel) => panel !== null);
    return ["Subplots", panels.map((panel) => partsOf(panel)[0] + quoted(panel.title))];
  }
  if (description.kind === "space") return ["Plot3D", description.layers.map(describe).filter(Boolean)];
  const { layers, marks, showAxes } = description;
  const described = layers.filter((layer) => !marks || layer.kind === "picture").map(describe);
  return [showAxes ? "Plot" : "Overlay", [...described, ...(marks ?? [])]];
}

function describe(layer: Layer | SpaceLayer): string {
  const label = quoted(layer.label);
  switch (layer.kind) {
    case "picture": {
      const { width, height } = layer.picture;
      return layer.scale ? `heatmap ${height}×${width}` : `picture ${width}×${height}`;
    }
    case "histogram":
      return `histogram${label} of ${counted(layer.heights.length, "bin")}`;
    case "bars":
      return counted(layer.heights.length, "bar") + label;
    case "errors":
      return `${layer.along} error bars`;
    case "band":
      return `band${label}`;
    case "arrows":
      return counted(layer.from.xs.length, "arrow") + label;
    case "contours":
      return `contours${label} at ${counted(layer.levels.length, "level")}`;
    case "surface":
      return `surface${label} ${layer.ys.length}×${layer.xs.length}`;
    case "wire":
      return layer.words + label;
    case "line":
      return `line${label} of ${counted(layer.xs.length, "point")}`;
    default:
      return `scatter${label} of ${counted(layer.xs.length, "point")}`;
  }
}

function quoted(text: string | undefined): string {
  return text ? ` "${printable(text)}"` : "";
}

export function counted(count: number, noun: string, plural: string = `${noun}s`): string {
  return `${count} ${count === 1 ? noun : plural}`;
}
