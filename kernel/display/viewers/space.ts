import { allocate } from "../../../stdlib/core/host.ts";
import { GRAPHICS } from "../../../stdlib/plot/drawing/graphics.ts";
import { withLegibleColors } from "../../../stdlib/plot/drawing/legible.ts";
import { graphicsLimit } from "../../../stdlib/plot/layout/index.ts";
import { planSpace } from "../../../stdlib/plot/layout/space.ts";
import type { Interval, Space } from "../../../stdlib/plot/scene/description.ts";
import { spacePage } from "../../generated/pages.ts";
import { POSITIONS, SIZES, type SpacePayload, STEPS } from "./payloads.ts";
import { backdropOf, base64Of, scriptOf } from "./script.ts";
import { thinned } from "./thin.ts";

/** The script of a 3-D viewer, and what it has to leave out, if anything. */
export function spaceViewer(space: Space, summary: string): { script: string; notice: string } {
  const { captions, stage, box } = planSpace(withLegibleColors(space, "transparent"), graphicsLimit(space), GRAPHICS);
  const { sides, intervals, axes } = stage;
  const { azimuth, elevation, zoom, center } = space;
  const { meshes, notice } = thinned(stage.meshes);
  const payload: SpacePayload = {
    ...backdropOf(captions, box, summary),
    stage: { sides, intervals, axes },
    meshes: meshes.map((mesh) => ({
      ...mesh,
      positions: inSteps(mesh.positions, POSITIONS),
      colors: base64Of(mesh.colors),
      sizes: inSteps(mesh.sizes, SIZES),
    })),
    view: { azimuth, elevation, zoom, center },
    notice,
  };
  return { script: scriptOf(spacePage, payload), notice };
}

function inSteps(values: Float32Array, [low, high]: Interval): string {
  const steps = allocate(Uint16Array, values.length);
  for (let i = 0; i < values.length; i++) {
    steps[i] = Number.isNaN(values[i]) ? STEPS + 1 : Math.round((STEPS * (values[i] - low)) / (high - low));
  }
  return base64Of(steps);
}
