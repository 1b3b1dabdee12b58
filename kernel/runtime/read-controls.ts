import { isPlainObject } from "../../bindings/glue/script-values.ts";
import { type Control, excerptOf, type Slider, valueAt } from "../api/controls.ts";

const MOST = { controls: 32, choices: 1000, characters: 500, steps: 1e9 };

/** Reads the first argument of `interact`. */
export function readControls(given: unknown): Control[] {
  const entries = typeof given === "object" && given !== null && isPlainObject(given) ? Object.entries(given) : [];
  if (entries.length === 0) {
    throw new TypeError(`interact takes controls by name, such as { sigma: [1, 5] }, not ${excerptOf(given)}`);
  }
  if (entries.length > MOST.controls) {
    throw new RangeError(`interact takes at most ${MOST.controls} controls, not ${entries.length}`);
  }
  return entries.map(([name, description]) => readControl(checkedLabel(name), description));
}

function readControl(name: string, description: unknown): Control {
  if (typeof description === "boolean") return { kind: "checkbox", name, isOn: description };
  const items: unknown[] = Array.isArray(description) ? description : [];
  if (items.length > 0 && items.every((item) => typeof item === "string")) {
    const choices = [...new Set(items)].map(checkedLabel);
    if (choices.length <= MOST.choices) return { kind: "menu", name, choices };
    throw new RangeError(`interact: the menu ${name} has ${choices.length} choices, and may have ${MOST.choices}`);
  }
  const [min, max, step] = items;
  if (typeof min === "number" && typeof max === "number" && items.length <= 3) {
    if (step === undefined || typeof step === "number") return sliderOf(name, min, max, step ?? usualStep(min, max));
  }
  throw new TypeError(
    `interact: ${name} must be [min, max], [min, max, step], a list of strings or a boolean, not ${excerptOf(description)}`,
  );
}

function sliderOf(name: string, min: number, max: number, step: number): Slider {
  if (!(Number.isFinite(max - min) && min < max)) {
    throw new RangeError(`interact: the slider ${name} needs a finite min below its max, not ${min} and ${max}`);
  }
  // 0.3 / 0.1 is a little under 3.
  const steps = Math.floor((max - min) / step + 1e-6);
  if (!(steps >= 1 && steps <= MOST.steps)) {
    throw new RangeError(
      `interact: the slider ${name} needs a step from ${(max - min) / MOST.steps} to ${max - min}, not ${step}. It is [min, max, step]`,
    );
  }
  const slider: Slider = { kind: "slider", name, min, max, step };
  return { ...slider, max: Number(valueAt(slider, steps)) };
}

/** `[0, 1]` cannot be told from `[0.0, 1.0]`, and nobody wants a slider with two positions. */
function usualStep(min: number, max: number): number {
  if (Number.isInteger(min) && Number.isInteger(max) && max - min > 1 && max - min <= MOST.steps) return 1;
  return Number(`1e${Math.floor(Math.log10(max - min) + 1e-9) - 2}`);
}

function checkedLabel(label: string): string {
  if (label.length <= MOST.characters) return label;
  throw new RangeError(`interact: a name or a choice may have ${MOST.characters} characters: ${excerptOf(label)}`);
}
