import type { Rendering } from "../api/events.ts";
import { SCRIPT } from "../api/mime.ts";

/**
 * A viewer's still picture, and its script as a second output, which then takes the picture's place. In one output the
 * script would win, and an export that is sanitised would show nothing.
 */
export function scriptApart({ data, metadata }: Rendering): [still: Rendering, script?: Rendering] {
  const { [SCRIPT]: script, ...still } = data;
  if (script === undefined || !("image/png" in still)) return [{ data, metadata }];
  return [
    { data: still, metadata },
    { data: { "text/plain": "", [SCRIPT]: script }, metadata: {} },
  ];
}
