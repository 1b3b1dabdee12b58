// The 3-D viewer. It draws with the code of the still picture.

import { GRAPHICS } from "../../../../stdlib/plot/drawing/graphics.ts";
import type { Interval } from "../../../../stdlib/plot/scene/description.ts";
import { cameraFor, drawStage } from "../../../../stdlib/plot/stage/draw.ts";
import { panned, turned, viewText, zoomed } from "../../../../stdlib/plot/stage/moves.ts";
import type { Stage } from "../../../../stdlib/plot/stage/stage.ts";
import { POSITIONS, SIZES, type SpacePayload, STEPS } from "../payloads.ts";
import { bytesOf } from "./bytes.ts";
import { paintCanvas } from "./canvas.ts";
import { type Host, mount } from "./viewport.ts";

const RADIANS_PER_PIXEL = 0.01;

export function show(host: Host, payload: SpacePayload): void {
  const { box, notice } = payload;
  const meshes = payload.meshes.map((mesh) => ({
    ...mesh,
    positions: fromSteps(mesh.positions, POSITIONS),
    colors: bytesOf(mesh.colors),
    sizes: fromSteps(mesh.sizes, SIZES),
  }));
  const stage: Stage = { ...payload.stage, meshes };
  let view = payload.view;
  mount(host, payload, {
    hint: `Drag to turn, Shift-drag to move, scroll to zoom, double-click to reset. ${notice}`,
    draw: (context, isMoving) => paintCanvas(context, drawStage(stage, view, box, GRAPHICS), isMoving ? 1 : 2),
    readout: () => viewText(view),
    grab: ({ shiftKey, button }) => {
      const start = view;
      const camera = cameraFor(stage, start, box, GRAPHICS);
      return (dx, dy) => {
        const isPan = shiftKey || button !== 0;
        view = isPan ? panned(start, camera, dx, dy) : turned(start, -dx * RADIANS_PER_PIXEL, dy * RADIANS_PER_PIXEL);
      };
    },
    zoom: (factor) => {
      view = zoomed(view, factor);
    },
    reset: () => {
      view = payload.view;
    },
  });
}

function fromSteps(base64: string, [low, high]: Interval): Float32Array {
  const steps = new Float32Array(new Uint16Array(bytesOf(base64).buffer));
  return steps.map((step) => (step > STEPS ? Number.NaN : low + ((high - low) * step) / STEPS));
}
