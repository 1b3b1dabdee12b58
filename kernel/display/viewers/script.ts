import { reserve } from "../../../stdlib/core/host.ts";
import type { Rect } from "../../../stdlib/core/rectangle.ts";
import type { Drawing } from "../../../stdlib/plot/drawing/drawing.ts";
import { printable } from "../../../stdlib/plot/layout/captions.ts";
import { paintSvg } from "../../../stdlib/plot/paint/svg.ts";
import type { Backdrop } from "./payloads.ts";

/** A script that shows a viewer in the `element` that Jupyter gives it. `page` is a bundle of `page/`. */
export function scriptOf(page: string, payload: Backdrop): string {
  // An exported notebook has this between script tags, which no text in it may end.
  const json = JSON.stringify(payload).replaceAll("<", "\\u003c");
  reserve(2 * json.length);
  return `(() => { ${page}\npage.show(element, ${json}); })();`;
}

export function backdropOf(captions: Drawing, box: Rect, summary: string): Backdrop {
  const { width, height } = captions;
  return { width, height, box, summary: printable(summary), captions: paintSvg(captions, "transparent", "") };
}

export function base64Of({ buffer, byteOffset, byteLength }: ArrayBufferView): string {
  reserve(2 * byteLength);
  return Buffer.from(buffer, byteOffset, byteLength).toString("base64");
}
