// The picture inspector.

import { ELEMENT_TRAITS } from "../../../../stdlib/core/element-type.ts";
import { type Grid, indexAt, packedGrid } from "../../../../stdlib/core/grid.ts";
import type { Size } from "../../../../stdlib/core/rectangle.ts";
import type { Raster } from "../../../../stdlib/plot/drawing/raster.ts";
import { resample } from "../../../../stdlib/plot/drawing/resample.ts";
import type { Picture } from "../../../../stdlib/plot/scene/picture.ts";
import type { PackedPlane, PixelsPayload } from "../payloads.ts";
import { bytesOf } from "./bytes.ts";
import { paintCanvas } from "./canvas.ts";
import { type Host, mount, type Point } from "./viewport.ts";

/** At the greatest zoom, a pixel of the picture is this wide. */
const WIDEST_PIXEL = 64;

/** The part that is in view, as fractions of the picture's sides. */
interface Part extends Point {
  share: number;
}

const WHOLE: Part = { x: 0, y: 0, share: 1 };

export async function show(host: Host, payload: PixelsPayload): Promise<void> {
  const { box, alphaRange, model } = payload;
  const { width, height } = payload.picture;
  const unpackAll = (planes: PackedPlane[]): Promise<Grid[]> =>
    Promise.all(planes.map((plane) => unpacked(plane, payload.picture)));
  const shown = await unpackAll(payload.shown);
  const values = payload.values ? await unpackAll(payload.values) : shown;
  const planes = alphaRange ? shown.slice(0, -1) : shown;
  const alpha = alphaRange && { plane: shown[planes.length], range: alphaRange };
  const picture: Picture = { ...payload.picture, planes, alpha };

  let part = WHOLE;
  const moveTo = (x: number, y: number, share: number): void => {
    const within = (start: number): number => Math.max(0, Math.min(1 - share, start));
    part = { x: within(x), y: within(y), share };
  };
  const colAt = (fraction: number): number => (part.x + fraction * part.share) * width;
  const rowAt = (fraction: number): number => (part.y + fraction * part.share) * height;
  const inBox = ({ x, y }: Point): number[] => [(x - box.x) / box.width, (y - box.y) / box.height];
  const render = (cols: number, rows: number): Raster => resample(picture, cols, rows, colAt, rowAt);

  mount(host, payload, {
    hint: "Point at a pixel to read it. Scroll to zoom, drag to move, double-click to reset.",
    draw: (context, isMoving) =>
      paintCanvas(context, [{ kind: "raster", box, render }], isMoving ? 1 : devicePixelRatio),
    readout: (pointer) => {
      const [across, down] = pointer ? inBox(pointer) : [];
      if (!(across >= 0 && across < 1 && down >= 0 && down < 1)) return "";
      const [x, y] = [Math.floor(colAt(across)), Math.floor(rowAt(down))];
      return `x ${x}, y ${y}: ${model && `${model} `}${values.map((plane) => textAt(plane, y, x)).join(", ")}`;
    },
    grab: () => {
      const { x, y } = part;
      return (dx, dy) => moveTo(x - (dx / box.width) * part.share, y - (dy / box.height) * part.share, part.share);
    },
    zoom: (factor, pointer) => {
      const share = Math.min(1, Math.max(box.width / width / WIDEST_PIXEL, part.share / factor));
      const [across, down] = inBox(pointer);
      moveTo(part.x + across * (part.share - share), part.y + down * (part.share - share), share);
    },
    reset: () => {
      part = WHOLE;
    },
  });
}

async function unpacked({ type, bytes: packed }: PackedPlane, { width, height }: Size): Promise<Grid> {
  const stream = new Blob([bytesOf(packed)]).stream().pipeThrough(new DecompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  const { array } = ELEMENT_TRAITS[type];
  const size = array.BYTES_PER_ELEMENT;
  for (let i = 0; i < bytes.length; i++) if (i % (width * size) >= size) bytes[i] += bytes[i - size];
  return packedGrid(type, new array(bytes.buffer), height, width);
}

/** As few digits as tell the value from its neighbours in its type. */
function textAt(plane: Grid, row: number, col: number): string {
  const value = plane.data[indexAt(plane, row, col)];
  for (let digits = 1; plane.type === "f32" && digits <= 9; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === value) return String(short);
  }
  return String(value);
}
