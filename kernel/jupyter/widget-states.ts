// Controls and outputs as the models of ipywidgets 8. The page has a default for every key that is left out.
import { type Control, type ControlValue, decimalsOf, positionOf } from "../api/controls.ts";
import type { MimeBundle, Showing } from "../api/events.ts";
import { errorFields } from "./fields.ts";
import type { Content } from "./wire.ts";

const VERSIONS = { base: "2.0.0", controls: "2.0.0", output: "1.0.0" };
const STYLES = { slider: "SliderStyle", menu: "DescriptionStyle", checkbox: "CheckboxStyle" };
const LABEL_CHARACTERS = { least: 6, most: 30 };

function model(
  name: string,
  module: keyof typeof VERSIONS,
  view: string = name,
  viewModule: keyof typeof VERSIONS = module,
): Content {
  return {
    _model_name: `${name}Model`,
    _model_module: `@jupyter-widgets/${module}`,
    _model_module_version: VERSIONS[module],
    _view_name: `${view}View`,
    _view_module: `@jupyter-widgets/${viewModule}`,
    _view_module_version: VERSIONS[viewModule],
  };
}

function reference(id: string): string {
  return `IPY_MODEL_${id}`;
}

/** The default would cut a name after ten letters. */
export function styleState({ kind }: Control, controls: Control[]): Content {
  return { ...model(STYLES[kind], "controls", "Style", "base"), description_width: `${labelWidth(controls)}ch` };
}

export function layoutState(controls: Control[]): Content {
  return { ...model("Layout", "base"), width: `calc(${labelWidth(controls)}ch + 300px)`, max_width: "98%" };
}

function labelWidth(controls: Control[]): number {
  const widths = controls.map(({ name }) => name.length + 1);
  return Math.min(LABEL_CHARACTERS.most, Math.max(LABEL_CHARACTERS.least, ...widths));
}

export function controlState(control: Control, value: ControlValue, style: string, layout: string): Content {
  const common = {
    description: withoutTex(control.name),
    description_allow_html: false,
    style: reference(style),
    layout: reference(layout),
    ...valueState(control, value),
  };
  if (control.kind === "checkbox") return { ...model("Checkbox", "controls"), ...common };
  if (control.kind === "menu") return { ...model("Dropdown", "controls"), ...common, _options_labels: control.choices };
  const { min, max, step } = control;
  const decimals = decimalsOf(control);
  const name = decimals === 0 ? "IntSlider" : "FloatSlider";
  const format = decimals === 0 ? "d" : decimals <= 6 ? `.${decimals}f` : ".6~g";
  return { ...model(name, "controls"), ...common, min, max, step, readout_format: format, continuous_update: true };
}

/** The page typesets what looks like TeX in a description, and has no escape for it. These wide twins stay text. */
function withoutTex(name: string): string {
  return /\$.*\$|\\/s.test(name) ? name.replaceAll("$", "＄").replaceAll("\\", "＼") : name;
}

/** The key of a control's state that the page changes. */
export function valueKey(control: Control): "index" | "value" {
  return control.kind === "menu" ? "index" : "value";
}

export function valueState(control: Control, value: ControlValue): Content {
  return { [valueKey(control)]: control.kind === "menu" ? positionOf(control, value) : value };
}

export function boxState(children: string[]): Content {
  return { ...model("VBox", "controls"), children: children.map(reference) };
}

export function outputState(showing: Showing): Content {
  return { ...model("Output", "output"), outputs: outputsOf(showing) };
}

/** In the format of a notebook's file. */
export function outputsOf({ shown, error }: Showing): Content[] {
  const outputs: Content[] = shown.map((one) =>
    "text" in one
      ? { output_type: "stream", name: one.name, text: one.text }
      : { output_type: "display_data", data: one.data, metadata: one.metadata },
  );
  return error ? [...outputs, { output_type: "error", ...errorFields(error) }] : outputs;
}

/** A bundle that a page with the widget extension shows as the model `id`, and any other as it is. */
export function withView(data: MimeBundle, id: string): MimeBundle {
  return { ...data, "application/vnd.jupyter.widget-view+json": { model_id: id, version_major: 2, version_minor: 0 } };
}
