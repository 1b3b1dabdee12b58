import { host } from "./host.ts";
import * as original from "./intrinsics.ts";

const DISPLAY: symbol = Symbol.for("Jupyter.display");
let lastProgressId: number = 0;

/** Something on show, which can be changed in its place. */
export interface DisplayHandle {
  /** Shows another value in the same place. */
  update(value: unknown): void;
}

/** A progress bar. */
export interface ProgressBar {
  /** Sets how much is done. The bar goes away when that is the total. */
  update(done: number): void;
  /** Takes the bar away. */
  finish(): void;
}

/**
 * Shows a value in its richest form: a table, a picture or a plot. An object of your own gives its forms, by MIME type,
 * from a method under `Symbol.for("Jupyter.display")`.
 * @example
 * const shown = display(Matrix.identity(2))
 * shown.update(Matrix.identity(3))
 */
export function display(value: unknown): DisplayHandle {
  const id = host.show(value);
  return original.create({ update: (next: unknown): void => void host.show(next, id), [DISPLAY]: (): null => null });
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
  const update = (done: number): void => host.progress(id, original.String(label), +done, +total);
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
