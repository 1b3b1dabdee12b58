import {
  type Control,
  type ControlValue,
  checkedValue,
  describeValues,
  type Panel,
  startingValue,
} from "../api/controls.ts";
import type { Rendering, Showing, Shown } from "../api/events.ts";
import type { Interpreter } from "../api/interpreter.ts";
import { reportOf } from "./fields.ts";
import type { Publisher } from "./publisher.ts";
import { scriptApart } from "./script-apart.ts";
import type { Models } from "./widget-models.ts";
import {
  boxState,
  controlState,
  layoutState,
  outputState,
  outputsOf,
  styleState,
  valueKey,
  valueState,
  withView,
} from "./widget-states.ts";
import type { Content, Message } from "./wire.ts";

export interface Surroundings {
  interpreter: Interpreter;
  models: Models;
  publisher: Publisher;
}

/** One call of `interact` on the page: its controls above an output. */
export class PanelWidget {
  /** The ids of all its models. */
  readonly ids: string[] = [];
  private readonly values: ControlValue[];
  private controlIds: string[] = [];
  private outputId: string = "";
  /** The displays that show the starting result beside the widget, until a control moves. */
  private standIns: string[] = [];
  private isStale: boolean = false;

  constructor(
    private readonly panel: Panel,
    private readonly surroundings: Surroundings,
  ) {
    this.values = panel.controls.map(startingValue);
  }

  /** Shows it under a cell, in such a way that the result for the starting values shows without the extension too. */
  async open(cell: Message, signal: AbortSignal): Promise<void> {
    const { models, publisher } = this.surroundings;
    const { id, controls } = this.panel;
    const showing = await this.compute(signal);
    const open = (state: Content): string => this.ids[this.ids.push(models.open(state, cell)) - 1];
    const styles = controls.map((control) => open(styleState(control, controls)));
    const layout = open(layoutState(controls));
    this.controlIds = controls.map((control, index) =>
      open(controlState(control, this.values[index], styles[index], layout)),
    );
    // nbconvert takes no input. It keeps a widget's view in place of all other forms, and needs the internet to draw it.
    const isHeadless = cell.content.allow_stdin === false;
    this.outputId = open(outputState(isHeadless ? { shown: [] } : showing));
    const box = open(boxState([...this.controlIds, this.outputId]));
    const results = renderingsOf(showing);
    if (isHeadless || results.length === 0) results.unshift(plain(describeValues(controls, this.values)));
    const [first, ...others] = results;
    publisher.publish("display_data", { ...first, data: withView(first.data, box) }, cell);
    const blank = isHeadless || others.length === 0 ? undefined : open(boxState([]));
    for (const [index, { data, metadata }] of others.entries()) {
      const transient = { display_id: `${id}-${index}` };
      publisher.publish("display_data", { data: blank ? withView(data, blank) : data, metadata, transient }, cell);
      if (!blank) this.standIns.push(transient.display_id);
    }
  }

  /** Takes a control's value from the page. One that it cannot have is an error in place, and is set back. */
  receive(modelId: string, state: Content, request: Message): void {
    const { models } = this.surroundings;
    const index = this.controlIds.indexOf(modelId);
    const control = this.panel.controls[index];
    if (!control || !Object.hasOwn(state, valueKey(control))) return;
    const given = state[valueKey(control)];
    try {
      this.values[index] = checkedValue(control, valueFor(control, given));
      this.isStale = true;
    } catch (error) {
      this.show({ shown: [], error: reportOf(error as Error) }, request);
    }
    const taken = valueState(control, this.values[index]);
    models.update(modelId, taken, request, "echo_update");
    // The page that sent a value does not take its echo as a correction.
    if (taken[valueKey(control)] !== given) models.update(modelId, taken, request);
  }

  /** Calls the function, if a value has come since it was last called. */
  async refresh(request: Message): Promise<void> {
    if (!this.isStale) return;
    this.isStale = false;
    this.show(await this.compute(), request);
  }

  close(request: Message): Promise<void> {
    for (const id of this.ids.toReversed()) this.surroundings.models.close(id, request);
    return this.surroundings.interpreter.closePanel(this.panel.id);
  }

  private async compute(signal?: AbortSignal): Promise<Showing> {
    const { shown, error } = await this.surroundings.interpreter.adjust(this.panel.id, this.values, { signal });
    const apart = (one: Shown): Shown[] =>
      "text" in one ? [one] : scriptApart(one).flatMap((part) => (part ? { ...one, ...part } : []));
    return { shown: shown.flatMap(apart), error };
  }

  private show(showing: Showing, request: Message): void {
    const { models, publisher } = this.surroundings;
    models.update(this.outputId, { outputs: outputsOf(showing) }, request);
    for (const display_id of this.standIns.splice(0)) {
      publisher.publish("update_display_data", { ...plain(""), transient: { display_id } }, request);
    }
  }
}

/** A menu's model holds the number of a choice. */
function valueFor(control: Control, given: unknown): unknown {
  if (control.kind !== "menu") return given;
  return (typeof given === "number" ? control.choices[given] : undefined) ?? { index: given };
}

function renderingsOf({ shown, error }: Showing): Rendering[] {
  const renderings = shown.map((one) => ("text" in one ? plain(one.text) : { data: one.data, metadata: one.metadata }));
  return error ? [...renderings, plain(error.traceback.join("\n"))] : renderings;
}

function plain(text: string): Rendering {
  return { data: { "text/plain": text }, metadata: {} };
}
