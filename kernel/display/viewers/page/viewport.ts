// What both viewers are made of: a canvas over the still captions, a line of text under it, and the mouse.

import { FONT_FAMILY } from "../../../../stdlib/plot/drawing/graphics.ts";
import type { Backdrop } from "../payloads.ts";

/** Positions are in the figure's units, however large the page shows it. */
export interface Point {
  x: number;
  y: number;
}

export interface Behavior {
  hint: string;
  /** `isMoving` asks for speed before sharpness. */
  draw(context: CanvasRenderingContext2D, isMoving: boolean): void;
  /** What stands under the picture. */
  readout(pointer: Point | undefined): string;
  /** Gives what follows a drag, by its way from the start. */
  grab(event: PointerEvent): (dx: number, dy: number) => void;
  zoom(factor: number, at: Point): void;
  reset(): void;
}

const ZOOM_PER_WHEEL_PIXEL = 0.002;
const PIXELS_PER_WHEEL_LINE = 30;
/** The one output that holds an element: in JupyterLab and its export, and in the classic notebook. */
const OUTPUT = ".jp-OutputArea-child, .output_area";

/** The classic notebook gives its element wrapped in a list. */
export type Host = HTMLElement | { 0: HTMLElement };

export function mount(host: Host, backdrop: Backdrop, behavior: Behavior): void {
  const { width, height, captions, summary } = backdrop;
  const root = styled(
    "div",
    `width: ${width}px; max-width: 100%; color: rgb(124 124 130); font: 12px/18px ${FONT_FAMILY}`,
  );
  const canvas = styled(
    "canvas",
    `display: block; width: 100%; aspect-ratio: ${width} / ${height}; touch-action: none`,
  );
  const readout = styled("div", "min-height: 18px; font-family: monospace; user-select: all");
  const hint = styled("div", "");
  root.className = "gluepad-viewer";
  canvas.style.cursor = "crosshair";
  canvas.style.background = `url("data:image/svg+xml,${encodeURIComponent(captions)}") 0 0 / 100% 100%`;
  canvas.role = "img";
  canvas.ariaLabel = summary;
  hint.textContent = behavior.hint;
  root.append(canvas, readout, hint);

  const redraw = listen(canvas, backdrop, behavior, readout);
  (0 in host ? host[0] : host).replaceChildren(root);
  // A notebook may run the script before it puts the output into the page, or for one that is never scrolled to.
  const observer = new ResizeObserver(() => {
    if (root.offsetWidth === 0) return;
    observer.disconnect();
    root.closest(OUTPUT)?.previousElementSibling?.querySelector("img, svg")?.replaceWith(root);
    redraw();
  });
  observer.observe(root);
}

/** Gives a function that draws the canvas anew, at most once a frame. */
function listen(
  canvas: HTMLCanvasElement,
  { width, height }: Backdrop,
  behavior: Behavior,
  readout: HTMLElement,
): () => void {
  let drag: { start: Point; follow: (dx: number, dy: number) => void } | undefined;
  let frame = 0;
  const redraw = (): void => {
    cancelAnimationFrame(frame);
    frame = requestAnimationFrame(() => {
      canvas.width = Math.round(width * devicePixelRatio);
      canvas.height = Math.round(height * devicePixelRatio);
      const context = canvas.getContext("2d") as CanvasRenderingContext2D;
      context.scale(devicePixelRatio, devicePixelRatio);
      behavior.draw(context, drag !== undefined);
    });
  };
  const tell = (pointer?: Point): void => {
    const text = behavior.readout(pointer);
    // Setting it again would end a selection.
    if (readout.textContent !== text) readout.textContent = text;
  };
  const on = <Name extends keyof HTMLElementEventMap>(
    name: Name,
    act: (at: Point, event: HTMLElementEventMap[Name]) => void,
  ): void => {
    const listener = (event: HTMLElementEventMap[Name]): void => {
      // The notebook would scroll, select cells or open its menu.
      event.preventDefault();
      event.stopPropagation();
      const { clientX, clientY } = event as MouseEvent;
      const bounds = canvas.getBoundingClientRect();
      const at = {
        x: ((clientX - bounds.x) * width) / bounds.width,
        y: ((clientY - bounds.y) * height) / bounds.height,
      };
      act(at, event);
      tell(at);
      if (drag || name !== "pointermove") redraw();
    };
    canvas.addEventListener(name, listener, { passive: false });
  };
  on("pointerdown", (start, event) => {
    canvas.setPointerCapture(event.pointerId);
    drag = { start, follow: behavior.grab(event) };
  });
  on("pointermove", ({ x, y }) => drag?.follow(x - drag.start.x, y - drag.start.y));
  on("lostpointercapture", () => {
    drag = undefined;
  });
  on("wheel", (at, { deltaY, deltaMode }) => {
    const pixels = deltaMode === WheelEvent.DOM_DELTA_PIXEL ? deltaY : deltaY * PIXELS_PER_WHEEL_LINE;
    behavior.zoom(Math.exp(-pixels * ZOOM_PER_WHEEL_PIXEL), at);
  });
  on("dblclick", () => behavior.reset());
  on("contextmenu", () => {});
  canvas.addEventListener("pointerleave", () => tell());
  tell();
  return redraw;
}

function styled<Tag extends keyof HTMLElementTagNameMap>(tag: Tag, style: string): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  element.style.cssText = style;
  return element;
}
