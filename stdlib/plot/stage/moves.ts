// How a view is changed by hand. Each is rounded as it is shown, so that its text gives the same picture again.
import type { Triple, View } from "../scene/description.ts";
import type { Camera } from "./camera.ts";

export const [LEAST_ZOOM, GREATEST_ZOOM] = [0.01, 100];
/** π/2, rounded down. */
const STEEPEST = 1.57;

/** The viewer moves to the right and up by these angles. */
export function turned(view: View, right: number, up: number): View {
  const azimuth = view.azimuth + right;
  return rounded({
    ...view,
    azimuth: Math.atan2(Math.sin(azimuth), Math.cos(azimuth)),
    elevation: view.elevation + up,
  });
}

export function zoomed(view: View, factor: number): View {
  return rounded({ ...view, zoom: Math.max(LEAST_ZOOM, Math.min(GREATEST_ZOOM, view.zoom * factor)) });
}

/** What `camera` sees moves right and down by these lengths of the picture. */
export function panned(view: View, camera: Camera, right: number, down: number): View {
  const center = camera.target.map((place, axis) => {
    const moved = place - (right * camera.right[axis] - down * camera.up[axis]) / camera.unit;
    const value = camera.valueAt(axis, moved);
    const unseen = Math.abs(camera.valueAt(axis, moved + 0.25 / camera.unit) - value);
    const digits = Math.ceil(Math.log10(Math.abs(value) / unseen)) + 1;
    return digits > 0 ? Number(value.toPrecision(Math.min(digits, 17))) : 0;
  });
  return rounded({ ...view, center: center as Triple });
}

/** As the options of `with`. */
export function viewText(view: View): string {
  const { azimuth, elevation, zoom, center } = rounded(view);
  return `{ azimuth: ${azimuth}, elevation: ${elevation}, zoom: ${zoom}${center ? `, center: [${center.join(", ")}]` : ""} }`;
}

function rounded({ azimuth, elevation, zoom, center }: View): View {
  return {
    azimuth: Number(azimuth.toFixed(3)),
    elevation: Math.max(-STEEPEST, Math.min(STEEPEST, Number(elevation.toFixed(3)))),
    zoom: Number(zoom.toPrecision(4)),
    center,
  };
}
