import { afterAll, expect, test } from "vitest";
import { startKernel } from "./client.ts";

const kernel = startKernel();
afterAll(() => kernel.stop());

const VIEW = "application/vnd.jupyter.widget-view+json";

/** Runs a cell, and gives what it displays and the models that it opens, by name. */
async function run(code, metadata = {}, fields = {}) {
  const request = await kernel.send("execute_request", { code, allow_stdin: true, ...fields }, "shell", {}, metadata);
  const { published, outputs, reply } = await kernel.outcome(request);
  const ofType = (wanted) => outputs.filter(({ type }) => type === wanted);
  const opened = ofType("comm_open").map(({ comm_id, data }) => ({ id: comm_id, ...data.state }));
  const models = Object.fromEntries(opened.toReversed().map((model) => [model._model_name.slice(0, -5), model]));
  const closed = ofType("comm_close").map(({ comm_id }) => comm_id);
  return { ...models, opened, closed, published, reply, displays: ofType("display_data") };
}

const send = ({ id }, data) => kernel.send("comm_msg", { comm_id: id, data });
const change = (model, state) => send(model, { method: "update", state, buffer_paths: [] });

/** What the kernel publishes because of a message that has no reply. */
async function effects(sending) {
  const id = await sending;
  await kernel.waitFor(id, ({ content }) => content.execution_state === "idle");
  return kernel.causedBy(id).flatMap(({ type, content }) => (type === "status" ? [] : [{ type, ...content }]));
}

/** The texts that replace the output, if any do. */
async function textsAfter(sending) {
  const outputs = (await effects(sending)).find(({ data }) => data.state?.outputs)?.data.state.outputs;
  return outputs?.map(({ text, data, evalue }) => text ?? evalue ?? data["text/plain"]);
}

const ALL_KINDS = 'interact({ n: [1, 9, 2], x: [0, 1], m: ["a", "b"], on: true }, (v) => Object.values(v).join())';

test("the models come before their view, whose bundle has the result for the starting values", async () => {
  const { opened, published, displays, VBox, Output, ...models } = await run(ALL_KINDS);
  for (const { type, metadata, content } of published.filter(({ type }) => type.startsWith("comm"))) {
    expect([type, metadata, content.target_name]).toEqual(["comm_open", { version: "2.1.0" }, "jupyter.widget"]);
  }
  expect(published.at(-2).type).toBe("display_data");
  expect(displays.map(({ data }) => data)).toEqual([
    { "text/plain": "5,0.5,a,true", [VIEW]: { model_id: VBox.id, version_major: 2, version_minor: 0 } },
  ]);
  expect(VBox.children).toEqual(opened.slice(-6, -1).map(({ id }) => `IPY_MODEL_${id}`));
  expect(Output.outputs).toEqual([
    { output_type: "display_data", data: { "text/plain": "5,0.5,a,true" }, metadata: {} },
  ]);
  expect(models).toMatchObject({
    IntSlider: { description: "n", min: 1, max: 9, step: 2, value: 5 },
    FloatSlider: { description: "x", min: 0, max: 1, step: 0.01, value: 0.5, readout_format: ".2f" },
    Dropdown: { _options_labels: ["a", "b"], index: 0 },
    Checkbox: { value: true },
  });
});

test("a value is echoed and computed; one that the control cannot have is refused and set back", async () => {
  const { IntSlider, FloatSlider, Dropdown, Checkbox } = await run(ALL_KINDS);
  const [echo] = await effects(change(IntSlider, { value: 7 }));
  expect(echo.data).toEqual({ method: "echo_update", state: { value: 7 }, buffer_paths: [] });
  expect(await textsAfter(change(FloatSlider, { value: 0.1 + 0.2 }))).toEqual(["7,0.3,a,true"]);
  expect(await textsAfter(change(Dropdown, { index: 1 }))).toEqual(["7,0.3,b,true"]);
  expect(await textsAfter(change(IntSlider, { max: 99 }))).toBeUndefined();
  for (const [model, key, kept, wrongValues, message] of [
    [IntSlider, "value", 7, [11, -1, "7", null, [7]], "n must be a number from 1 to 9, not "],
    [Dropdown, "index", 1, [2, -1, 0.5, "length", "a", null], "m must be one of its choices, not "],
    [Checkbox, "value", true, [0, "true"], "on must be true or false, not "],
  ]) {
    for (const value of wrongValues) {
      const sent = change(model, { [key]: value });
      expect(await textsAfter(sent)).toEqual([expect.stringContaining(message)]);
      expect((await effects(sent)).at(-1).data).toMatchObject({ method: "update", state: { [key]: kept } });
    }
  }
  expect(await textsAfter(change(IntSlider, { value: 2.9 }))).toEqual(["3,0.3,b,true"]);
});

test("of the values that come during a call, only the latest is computed; Stop ends the call alone", async () => {
  const { IntSlider } = await run(
    "const seen = []; interact({ n: [0, 100] }, ({ n }) => { seen.push(n); while (n === 0); return n })",
  );
  const endless = await change(IntSlider, { value: 0 });
  await kernel.waitFor(endless, "comm_msg");
  const waiting = [];
  for (let value = 1; value <= 20; value++) waiting.push(await change(IntSlider, { value }));
  await kernel.untilShellIsRead();
  await kernel.request("interrupt_request", {}, "control");
  expect(await textsAfter(endless)).toEqual(["The script was stopped"]);
  expect(await Promise.all(waiting.map(textsAfter))).toEqual([...Array(19).fill(undefined), ["20"]]);
  expect((await kernel.execute("seen.filter((n) => n > 0)")).result).toBe("[ 50, 20 ]");
});

test("a page that is loaded again gets the latest state, one model at a time or all at once", async () => {
  const { IntSlider, Output } = await run("interact({ n: [0, 4] }, ({ n }) => console.log(n))");
  await effects(change(IntSlider, { value: 3 }));
  const { comms } = await kernel.request("comm_info_request", { target_name: "jupyter.widget" });
  expect(comms[Output.id]).toEqual({ target_name: "jupyter.widget" });
  expect((await kernel.request("comm_info_request", { target_name: "other" })).comms).toEqual({});
  const { id, ...state } = { ...IntSlider, value: 3 };
  const [update] = await effects(send(IntSlider, { method: "request_state" }));
  expect(update.data).toEqual({ method: "update", state, buffer_paths: [] });
  await kernel.send("comm_open", { comm_id: "all", target_name: "jupyter.widget.control", data: {} });
  const [{ comm_id, data }] = await effects(send({ id: "all" }, { method: "request_states" }));
  expect([comm_id, data.method, Object.keys(data.states)]).toEqual(["all", "update_states", Object.keys(comms)]);
  expect(data.states[id]).toMatchObject({ model_name: "IntSliderModel", model_module_version: "2.0.0", state });
  expect(data.states[Output.id].state.outputs).toEqual([{ output_type: "stream", name: "stdout", text: "3\n" }]);
});

test("a widget closes when its cell runs again or is deleted, or when the page closes it", async () => {
  const code = "interact({ on: true }, ({ on }) => on)";
  const idsOf = ({ opened }) => opened.map(({ id }) => id).toReversed();
  for (const [first, next] of [
    [{ cellId: "a" }, () => run("1", { cellId: "a" })],
    [{ cellId: "b" }, () => run("1", { cellId: "c", deletedCells: ["b"] })],
    [{}, () => run(code)],
  ]) {
    const old = await run(code, first);
    expect((await run(code, { cellId: `beside ${first.cellId}` })).closed).toEqual([]);
    expect((await next()).closed).toEqual(idsOf(old));
    expect(await effects(change(old.Checkbox, { value: false }))).toEqual([]);
  }
  const last = await run(code, { cellId: "d" });
  const closed = await effects(kernel.send("comm_close", { comm_id: last.VBox.id, data: {} }));
  expect(closed.map(({ comm_id }) => comm_id)).toEqual(idsOf(last).slice(1));
});

test("every starting output shows without the extension, and apart from the widget for a client like nbconvert", async () => {
  const code = 'interact({ n: [0, 4] }, ({ n }) => { console.log("a"); display("b"); if (n === 2) throw Error("c") })';
  const seen = ({ displays }) =>
    displays.map(({ data }) => [data["text/plain"].match(/n: 2|\b[abc]\b/)[0], VIEW in data]);
  const inPage = await run(code);
  expect(inPage.reply.status).toBe("ok");
  expect(seen(inPage).join(" ")).toBe("a,true b,true c,true");
  const headless = await run(code, {}, { allow_stdin: false });
  expect(seen(headless).join(" ")).toBe("n: 2,true a,false b,false c,false");
  const moved = change(headless.IntSlider, { value: 1 });
  expect(await textsAfter(moved)).toEqual(["a\n", "b"]);
  const emptied = (await effects(moved)).filter(({ type }) => type === "update_display_data");
  expect(emptied.map(({ transient }) => transient)).toEqual(
    headless.displays.slice(1).map(({ transient }) => transient),
  );
});

test("a cell that fails or is silent opens nothing, then or later", async () => {
  expect((await run(`${ALL_KINDS}; null.x`)).opened).toEqual([]);
  expect((await run(ALL_KINDS, {}, { silent: true })).opened).toEqual([]);
  expect((await run("1")).opened).toEqual([]);
});
