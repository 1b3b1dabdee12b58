import chalk from "chalk";
import sliceAnsi from "slice-ansi";
import type { Interpreter } from "../../../kernel/api/interpreter.ts";
import type { View } from "../../../stdlib/plot/scene/description.ts";
import { turned, viewText, zoomed } from "../../../stdlib/plot/stage/moves.ts";
import type { Scene } from "./stage.ts";

const TURN = Math.PI / 18;
const ZOOM = 1.25;

/** A 3-D figure, whose near side follows the arrow keys. */
export function viewScene(id: string, start: View, interpreter: Interpreter): Scene<View> {
  const moves: Record<string, ((view: View) => View) | undefined> = {
    left: (view) => turned(view, TURN, 0),
    right: (view) => turned(view, -TURN, 0),
    up: (view) => turned(view, 0, -TURN),
    down: (view) => turned(view, 0, TURN),
    pageup: (view) => zoomed(view, ZOOM),
    pagedown: (view) => zoomed(view, 1 / ZOOM),
    home: () => start,
  };
  return {
    start,
    press: (view, { name }) => moves[name]?.(view),
    looksAlike: (one, other) => viewText(one) === viewText(other),
    draw: ({ azimuth, elevation, zoom }, signal) => interpreter.adjust(id, [azimuth, elevation, zoom], { signal }),
    legend: (view, { columns }) =>
      [viewText(view), chalk.dim("←→↑↓ turn  PgUp PgDn zoom  Home resets  Enter keeps it")].map((row) =>
        sliceAnsi(`  ${row}`, 0, columns),
      ),
    summary: viewText,
  };
}
