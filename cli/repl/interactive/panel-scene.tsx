import {
  type ControlValue,
  describeValues,
  type Panel,
  positionCount,
  positionOf,
  startingValue,
  valueAt,
} from "../../../kernel/api/controls.ts";
import type { Interpreter } from "../../../kernel/api/interpreter.ts";
import type { Key } from "../../terminal/keys.ts";
import { literal } from "../../terminal/sanitize.ts";
import { Controls } from "../components/controls.tsx";
import { render } from "./frames.tsx";
import type { Scene } from "./stage.ts";

interface State {
  values: ControlValue[];
  focus: number;
}

/** The controls of `interact`, worked by the arrow keys. */
export function panelScene({ id, controls }: Panel, interpreter: Interpreter): Scene<State> {
  const press = ({ values, focus }: State, { name }: Key): State | undefined => {
    if (name === "up" || name === "down") {
      return { values, focus: (focus + (name === "up" ? controls.length - 1 : 1)) % controls.length };
    }
    const control = controls[focus];
    const last = positionCount(control) - 1;
    const leap = Math.ceil(last / 10);
    const move = { left: -1, right: 1, pagedown: -leap, pageup: leap, home: -last, end: last }[name];
    if (move === undefined) return undefined;
    const position = Math.max(0, Math.min(last, positionOf(control, values[focus]) + move));
    return { values: values.with(focus, valueAt(control, position)), focus };
  };
  return {
    start: { values: controls.map(startingValue), focus: 0 },
    press,
    looksAlike: (one, other) => one.values.every((value, index) => value === other.values[index]),
    draw: ({ values }, signal) => interpreter.adjust(id, values, { signal }),
    legend: (state, { columns, rows }) =>
      render(<Controls controls={controls} {...state} height={Math.ceil(rows / 3)} />, columns),
    summary: ({ values }) => literal(describeValues(controls, values)),
  };
}
