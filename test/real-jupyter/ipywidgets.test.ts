import { execFileSync } from "node:child_process";
import { expect, onTestFinished, test } from "vitest";
import { startKernel } from "../kernel/jupyter/client.ts";
import { CONDA_PYTHON } from "./support.ts";

/** Gives each state to the class of ipywidgets that its model names, which checks it, and prints what that would send. */
const THROUGH_IPYWIDGETS = `
import ipywidgets, json, sys
from ipywidgets.widgets import widget_bool, widget_description
classes = vars(widget_bool) | vars(widget_description) | vars(ipywidgets)
states = []
for id, state in json.load(sys.stdin):
    name = state["_model_name"].removesuffix("Model")
    options = {"options": state["_options_labels"]} if name == "Dropdown" else {}
    widget = classes[name](model_id=id, **options)
    widget.set_state({key: value for key, value in state.items() if not key.startswith("_")})
    states.append(widget.get_state())
print(json.dumps([ipywidgets.__protocol_version__, states]))`;

test("every model is one that ipywidgets itself would send", async () => {
  const kernel = startKernel();
  onTestFinished(() => kernel.stop());
  const { published } = await kernel.execute(
    'interact({ n: [-9, 900, 3], x: [0, 1], m: ["a", "b"], on: true }, () => 1)',
  );
  const opened = published.filter(({ type }) => type === "comm_open");
  const input = JSON.stringify(opened.map(({ content }) => [content.comm_id, content.data.state]));
  const [version, states] = JSON.parse(String(execFileSync(CONDA_PYTHON, ["-c", THROUGH_IPYWIDGETS], { input })));
  expect(opened).toHaveLength(11);
  expect(opened[0].metadata).toEqual({ version });
  expect(states).toMatchObject(opened.map(({ content }) => content.data.state));
});
