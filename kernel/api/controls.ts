// The controls of `interact`, and the values that they can take.
import { inspect } from "node:util";

export interface Slider {
  kind: "slider";
  name: string;
  min: number;
  /** A whole number of steps from `min`. */
  max: number;
  step: number;
}

export type Control =
  Slider | { kind: "menu"; name: string; choices: string[] } | { kind: "checkbox"; name: string; isOn: boolean };

export type ControlValue = number | string | boolean;

/** The controls of one call of `interact`. Their values go in a list of the same order. */
export interface Panel {
  id: string;
  controls: Control[];
  /** For a 3-D figure, in place of controls: how it is seen at first. Its values are azimuth, elevation and zoom. */
  view?: { azimuth: number; elevation: number; zoom: number; center?: [number, number, number] };
}

/** How many values a control has. They are numbered from 0. */
export function positionCount(control: Control): number {
  if (control.kind === "slider") return positionOf(control, control.max) + 1;
  return control.kind === "menu" ? control.choices.length : 2;
}

export function valueAt(control: Control, position: number): ControlValue {
  if (control.kind !== "slider") return control.kind === "menu" ? control.choices[position] : position === 1;
  // Three steps of 0.1 are 0.3 to the user, not 0.30000000000000004.
  return Number((control.min + position * control.step).toFixed(decimalsOf(control)));
}

/** For a slider, that of the nearest step. */
export function positionOf(control: Control, value: ControlValue): number {
  if (control.kind === "slider") return Math.round((Number(value) - control.min) / control.step);
  return control.kind === "menu" ? control.choices.indexOf(String(value)) : Number(value);
}

export function startingValue(control: Control): ControlValue {
  if (control.kind === "checkbox") return control.isOn;
  return valueAt(control, control.kind === "menu" ? 0 : Math.floor((positionCount(control) - 1) / 2));
}

/** The value that the control takes for `value`, which nobody has vouched for. */
export function checkedValue(control: Control, value: unknown): ControlValue {
  const refuse = (Refusal: ErrorConstructor, wanted: string): never => {
    throw new Refusal(`interact: ${control.name} must be ${wanted}, not ${excerptOf(value)}`);
  };
  switch (control.kind) {
    case "checkbox":
      return typeof value === "boolean" ? value : refuse(TypeError, "true or false");
    case "menu":
      return control.choices.find((choice) => choice === value) ?? refuse(RangeError, "one of its choices");
    case "slider": {
      const wanted = `a number from ${control.min} to ${control.max}`;
      if (typeof value !== "number") return refuse(TypeError, wanted);
      const position = positionOf(control, value);
      // A page adds up steps with rounding errors of its own.
      const slack = control.step / 1e6;
      return value >= control.min - slack && value <= control.max + slack
        ? valueAt(control, position)
        : refuse(RangeError, wanted);
    }
  }
}

/** The digits after the point that a slider's values need. */
export function decimalsOf({ min, step }: Pick<Slider, "min" | "step">): number {
  const needed = (value: number): number => {
    const [digits, exponent] = value.toExponential().split("e");
    return (digits.split(".")[1]?.length ?? 0) - Number(exponent);
  };
  return Math.min(100, Math.max(0, needed(min), needed(step)));
}

export function excerptOf(value: unknown): string {
  const text = inspect(value, { breakLength: Infinity, depth: 1, maxArrayLength: 6 });
  return text.length > 60 ? `${text.slice(0, 60)}…` : text;
}

/** As an object would be written, so that it can be pasted into code. */
export function describeValues(controls: Control[], values: ControlValue[]): string {
  return controls.map(({ name }, index) => `${name}: ${JSON.stringify(values[index])}`).join(", ");
}
