import { displayHandles } from "./display-handles.ts";
import { host } from "./host.ts";
import * as original from "./intrinsics.ts";

const DISPLAY: symbol = Symbol.for("Jupyter.display");
let lastProgressId: number = 0;

/** Something on show, which can be changed in its place. */
export interface DisplayHandle {
  /** Shows other values in the same places. */
  update(value: unknown, ...more: unknown[]): void;
}

/** A progress bar. */
export interface ProgressBar {
  /** Sets how much is done. The bar goes away when that is the total. */
  update(done: number): void;
  /** Takes the bar away. */
  finish(): void;
}

/**
 * Shows each value in its richest form: a table, a picture or a plot. An object of your own gives its forms, by MIME
 * type, from a method under `Symbol.for("Jupyter.display")`.
 * @example
 * const shown = display(Matrix.identity(2))
 * shown.update(Matrix.identity(3))
 */
export function display(value: unknown, ...more: unknown[]): DisplayHandle {
  const ids: string[] = [];
  const update = (first: unknown, ...rest: unknown[]): void => {
    const values = isFromForEach(first, rest) ? [first] : [first, ...rest];
    for (let i = 0; i < values.length; i++)
      ids[i] = i < ids.length ? host.show(values[i], ids[i]) : host.show(values[i]);
  };
  update(value, ...more);
  const handle = original.create({ update, [DISPLAY]: (): null => null });
  displayHandles.add(handle);
  return handle;
}

/** `pictures.forEach(display)` passes each one's key and the whole collection too, which nobody wants to see. */
function isFromForEach(value: unknown, rest: unknown[]): boolean {
  const [key, all] = rest;
  if (rest.length !== 2 || typeof all !== "object" || all === null) return false;
  if (all instanceof Set) return Object.is(key, value) && all.has(value);
  if (all instanceof Map) return all.has(key) && Object.is(all.get(key), value);
  const isList = Array.isArray(all) || ArrayBuffer.isView(all);
  return isList && typeof key === "number" && Object.is((all as unknown[])[key], value);
}

/**
 * Clears the cell's output. With `wait`, that happens when the next output comes, so an animation does not flicker.
 * @example
 * for (let frame = 0; frame < 3; frame++) {
 *   clearOutput({ wait: true })
 *   console.log(frame)
 * }
 */
export function clearOutput(options?: { wait?: boolean }): void {
  host.clear(!!options?.wait);
}

/**
 * A value that a notebook shows as HTML, and a terminal as its source.
 * @example
 * html("<b>bold</b>")
 */
export function html(source: string): unknown {
  return markup("text/html", source);
}

/**
 * A value that a notebook shows as Markdown, with $\LaTeX$ between dollar signs, and a terminal as its source.
 * @example
 * markdown("The *residual* is $\\|Ax - b\\|$")
 */
export function markdown(source: string): unknown {
  return markup("text/markdown", source);
}

/**
 * Shows a progress bar for a job of `total` steps.
 * @example
 * const bar = progress(100, "Searching")
 * for (let step = 1; step <= 100; step++) bar.update(step)
 */
export function progress(total: number, label: string = "Working"): ProgressBar {
  const id = ++lastProgressId;
  // The host shows still less of it, and would copy all of it at each update.
  const start = original.String(label).slice(0, 10_000);
  const update = (done: number): void => host.progress(id, start, +done, +total);
  update(0);
  return { update, finish: (): void => update(total) };
}

/** Asks the user for a line of text, and waits for it. It throws where there is nobody to ask. */
export function prompt(message: string = ""): string {
  return host.prompt(original.String(message));
}

function markup(type: string, source: string): unknown {
  const text = original.String(source);
  return { [DISPLAY]: (): object => ({ "text/plain": text, [type]: text }) };
}
