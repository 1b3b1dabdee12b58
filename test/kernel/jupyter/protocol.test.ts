import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { scratchFolder } from "../../support/scratch.ts";
import { startKernel } from "./client.ts";

const kernel = startKernel();
afterAll(() => kernel.stop());

const BUSY_LOOP = 'console.log("looping"); for (;;);';
const INTERRUPTS = {
  signal: () => kernel.child.kill("SIGINT"),
  message: async () => expect(await kernel.request("interrupt_request", {}, "control")).toEqual({ status: "ok" }),
};

test.each(["shell", "control"])("kernel_info on %s names the language", async (channel) => {
  expect(await kernel.request("kernel_info_request", {}, channel)).toMatchObject({
    status: "ok",
    protocol_version: "5.5",
    supported_features: [],
    language_info: { name: "typescript", file_extension: ".ts", codemirror_mode: "typescript" },
  });
});

describe("execute", () => {
  test("a cell is echoed, and its result has its number", async () => {
    const { reply, published, result } = await kernel.execute("mat([[4, 1], [2, 3]]).solve(vec(1, 2)) * 10");
    expect(result).toContain("[1, 6]");
    expect(published.map(({ type }) => type)).toEqual(["status", "execute_input", "execute_result", "status"]);
    for (const { content } of published.slice(1, 3)) expect(content.execution_count).toBe(reply.execution_count);
    expect((await kernel.execute("void 0")).outputs).toEqual([]);
  });

  test("all output comes before idle, under one session and with new ids", async () => {
    const { outputs, published } = await kernel.execute("console.log(1); console.log(2); console.log(3)");
    expect(outputs.map(({ text }) => text).join("")).toBe("1\n2\n3\n");
    expect(published.at(-1).content).toEqual({ execution_state: "idle" });
    expect(new Set(kernel.messages.map(({ header }) => header.session)).size).toBe(1);
    expect(new Set(kernel.messages.map(({ header }) => header.msg_id)).size).toBe(kernel.messages.length);
  });

  test("streams are batched, and lose nothing", async () => {
    const { outputs } = await kernel.execute("for (let i = 0; i < 3000; i++) console.log(i)");
    expect(outputs.map(({ text }) => text).join("")).toBe(Array.from({ length: 3000 }, (_, i) => `${i}\n`).join(""));
    expect(outputs.length).toBeLessThan(300);
  });

  test("streams, displays, updates and clearing stay in order", async () => {
    const { outputs } = await kernel.execute(
      'console.log("a"); const shown = display(1); console.error("b"); shown.update(2); clearOutput({ wait: true }); clearOutput()',
    );
    const { transient } = outputs[1];
    expect(transient).toEqual({ display_id: expect.any(String) });
    expect(outputs).toEqual([
      { type: "stream", name: "stdout", text: "a\n" },
      { type: "display_data", data: { "text/plain": "1" }, metadata: {}, transient },
      { type: "stream", name: "stderr", text: "b\n" },
      { type: "update_display_data", data: { "text/plain": "2" }, metadata: {}, transient },
      { type: "clear_output", wait: true },
      { type: "clear_output", wait: false },
    ]);
  });

  test.each([
    ["Matrix.identity(2)", "text/html"],
    ["Channel.zeros(2, 2)", "image/png"],
    ["plot([1, 2])", "image/svg+xml"],
    ["latex(vec(1, 2))", "text/latex"],
    ['({ [Symbol.for("Jupyter.display")]: () => ({ "text/markdown": "# A" }) })', "text/markdown"],
  ])("%s comes as %s and as text", async (code, type) => {
    const [{ data }] = (await kernel.execute(code)).outputs;
    expect(data).toMatchObject({ [type]: expect.any(String), "text/plain": expect.any(String) });
  });

  test("a lone surrogate, which Python could not save, is replaced", async () => {
    const { outputs } = await kernel.execute(String.raw`console.log("a\ud800😀\\ud800")`);
    expect(outputs[0].text).toBe("a\ufffd😀\\ud800\n");
  });

  test("silent cells publish nothing, and neither they nor unstored ones are counted", async () => {
    const { execution_count } = (await kernel.execute("0")).reply;
    const silent = await kernel.execute("var quiet = 5; console.log(1); display(2); 3", { silent: true });
    expect(silent.published.map(({ type }) => type)).toEqual(["status", "status"]);
    const unstored = await kernel.execute("quiet", { store_history: false });
    expect([unstored.result, unstored.reply.execution_count]).toEqual(["5", execution_count]);
  });

  test("user expressions succeed or fail each alone", async () => {
    const { reply } = await kernel.execute("const u = 20", { user_expressions: { bad: "null.x", good: "u + 1" } });
    expect(reply.user_expressions).toMatchObject({
      good: { status: "ok", data: { "text/plain": "21" }, metadata: {} },
      bad: { status: "error", ename: "TypeError", traceback: expect.any(Array) },
    });
  });

  test.each([
    [true, "aborted", '"undefined"'],
    [false, "ok", '"number"'],
  ])("with stop_on_error %s, the cell queued behind an error is %s", async (stop, status, type) => {
    const [first, second] = [
      await kernel.begin("prompt(); throw 1", { stop_on_error: stop }),
      await kernel.begin("globalThis.z = 1"),
    ];
    await Promise.all([kernel.waitFor(first, "input_request"), kernel.untilShellIsRead()]);
    await kernel.send("input_reply", { value: "" }, "stdin");
    const failed = await kernel.outcome(first);
    expect([failed.reply.status, failed.outputs.map((output) => output.type)]).toEqual(["error", ["error"]]);
    const { reply } = await kernel.outcome(second);
    expect([reply.status, "execution_count" in reply]).toEqual([status, !stop]);
    expect((await kernel.execute("typeof z")).result.replaceAll("'", '"')).toBe(type);
  });

  test("name? goes to the pager", async () => {
    const { reply, outputs } = await kernel.execute("histogram?");
    expect(reply.payload).toMatchObject([{ source: "page", data: { "text/plain": expect.stringContaining("Bars") } }]);
    expect(outputs).toEqual([]);
  });

  test.each([
    ["histogram?", "Bars"],
    ["// What is it?\n/* and\nhow? */\nhistogram? // this", "Bars"],
    ["// What is it?\n?histogram", "Bars"],
    ["%timeit?", "many times"],
    ["?%who", "Lists the variables"],
    ["%nope?", "There is no command %nope"],
  ])("%j is an output for a client that takes no input", async (code, text) => {
    const { outputs } = await kernel.execute(code, { allow_stdin: false });
    expect(outputs).toMatchObject([{ type: "display_data", data: { "text/plain": expect.stringContaining(text) } }]);
  });

  test("a command may stand below a comment, and its code keeps its lines", async () => {
    expect((await kernel.execute("// slow?\n%time 1 + 1")).result).toBe("2");
    expect((await kernel.execute("// slow?\n%time nope")).reply.traceback.join("\n")).toMatch(/In\[\d+\]:2:7/);
  });
});

describe.each(Object.entries(INTERRUPTS))("an interrupt by %s", (_, interrupt) => {
  test("stops a busy cell, which meanwhile shows its output and leaves heartbeat and control free", async () => {
    await kernel.execute("let kept = 7");
    const id = await kernel.begin(BUSY_LOOP);
    await kernel.waitFor(id, "stream");
    await kernel.sockets.hb.send("ping");
    expect(String(await kernel.sockets.hb.receive())).toBe("ping");
    expect((await kernel.request("kernel_info_request", {}, "control")).status).toBe("ok");
    await interrupt();
    expect((await kernel.outcome(id)).reply.status).toBe("error");
    expect((await kernel.execute("kept")).result).toBe("7");
  });

  test("does nothing while idle", async () => {
    await interrupt();
    await kernel.request("kernel_info_request");
    expect((await kernel.execute("await new Promise(done => setTimeout(done, 50, 4))")).result).toBe("4");
  });

  test("ends a prompt, whose late answer is not taken for the next", async () => {
    const first = await kernel.begin("prompt()");
    const stale = await kernel.waitFor(first, "input_request");
    await interrupt();
    expect((await kernel.outcome(first)).reply.status).toBe("error");
    const second = await kernel.begin('Number(prompt("Size?"))');
    const question = await kernel.waitFor(second, "input_request");
    expect(question.content).toEqual({ prompt: "Size? ", password: false });
    await kernel.send("input_reply", { value: "1" }, "stdin", stale.header);
    await kernel.send("input_reply", { value: "2" }, "stdin", question.header);
    expect((await kernel.outcome(second)).result).toBe("2");
  });
});

describe("questions", () => {
  async function answering(code, value) {
    const id = await kernel.begin(code);
    const { content } = await kernel.waitFor(id, "input_request");
    await kernel.send("input_reply", { value }, "stdin");
    return { prompt: content.prompt, ...(await kernel.outcome(id)) };
  }

  test("prompt() is an error where the client takes no input", async () => {
    const { reply } = await kernel.execute("prompt()", { allow_stdin: false });
    expect(reply).toMatchObject({ status: "error", evalue: expect.stringContaining("input") });
  });

  test("files under the working directory are read without asking", async () => {
    writeFileSync(join(kernel.folder, "near.csv"), "1,2\n");
    expect((await kernel.execute('readMatrix("near.csv").sum()', { allow_stdin: false })).result).toBe("3");
  });

  test("other files, and writing, need a yes", async () => {
    const path = join(scratchFolder(), "far.csv");
    writeFileSync(path, "5\n");
    const refused = await answering(`readMatrix(${JSON.stringify(path)})`, "");
    expect([refused.prompt, refused.reply.ename]).toEqual([expect.stringContaining(path), "PermissionError"]);
    await answering('writeMatrix("out.csv", [[8]])', "y");
    expect(readFileSync(join(kernel.folder, "out.csv"), "utf8").trim()).toBe("8");
  });
});

describe("queries", () => {
  test("completion counts code points, in and out", async () => {
    const code = '"😀한";Math.ab';
    const at = (cursor_pos) => kernel.request("complete_request", { code, cursor_pos });
    for (const reply of [await at(12), await at(99)]) {
      expect(reply).toMatchObject({ status: "ok", matches: ["abs"], cursor_start: 10, cursor_end: 12 });
      expect(reply.metadata._jupyter_types_experimental).toMatchObject([{ text: "abs", start: 10, end: 12 }]);
    }
    expect(await at(0)).toMatchObject({ status: "ok", cursor_start: 0, metadata: {} });
  });

  test("inspect finds help inside a call, and says when there is none", async () => {
    const found = await kernel.request("inspect_request", { code: '"😀"; heatmap(', cursor_pos: 13, detail_level: 0 });
    expect(found).toMatchObject({ found: true, data: { "text/plain": expect.stringContaining("colour bar") } });
    expect(await kernel.request("inspect_request", { code: "nowhere", cursor_pos: 3 })).toMatchObject({
      found: false,
      data: {},
    });
  });

  test.each([
    ["1 + 1", { status: "complete" }],
    ["if (1) {\n  f([", { status: "incomplete", indent: "    " }],
    ["1 +* 2", { status: "invalid" }],
  ])("is_complete of %j", async (code, expected) => {
    expect(await kernel.request("is_complete_request", { code })).toEqual(expected);
  });

  test("history by tail, range and search", async () => {
    const first = (await kernel.execute("101 + 1")).reply.execution_count;
    await kernel.execute("101 + 2");
    await kernel.execute("101 + 1");
    const history = async (hist_access_type, fields) =>
      (await kernel.request("history_request", { hist_access_type, ...fields })).history;
    expect(await history("tail", { n: 1, output: true })).toEqual([[1, first + 2, ["101 + 1", "102"]]]);
    expect(await history("range", { session: 0, start: first + 1, stop: first + 2 })).toEqual([
      [1, first + 1, "101 + 2"],
    ]);
    const found = await history("search", { pattern: "1?1 *", unique: true });
    expect(found.map(([, line]) => line)).toEqual([first + 1, first + 2]);
  });

  test("history forgets the text of old results, and keeps their code", async () => {
    const cells = [..."abc"].map(
      (letter) => `({ [Symbol.for("Jupyter.display")]: () => ({ "text/plain": "${letter}".repeat(15e5) }) })`,
    );
    for (const code of cells) await kernel.execute(code);
    const { history } = await kernel.request("history_request", { hist_access_type: "tail", n: 3, output: true });
    expect(history.map(([, , [input]]) => input)).toEqual(cells);
    expect(history.map(([, , [, output]]) => output?.length)).toEqual([undefined, 15e5, 15e5]);
  });

  test("there are no comms at first, and one for an unknown target is closed", async () => {
    expect(await kernel.request("comm_info_request")).toEqual({ status: "ok", comms: {} });
    const id = await kernel.send("comm_open", { comm_id: "c", target_name: "unknown", data: {} });
    expect((await kernel.waitFor(id, "comm_close")).content.comm_id).toBe("c");
  });
});

describe("the wire", () => {
  test("wrong signatures, replays, malformed frames and unknown types are dropped", async () => {
    const cell = () => kernel.message("execute_request", { code: "globalThis.runs = (globalThis.runs ?? 0) + 1" });
    const good = cell();
    const unknown = kernel.message("unknown_request", {});
    const bad = [
      good.frames,
      cell().frames.with(1, "0".repeat(64)),
      cell().frames.with(1, ""),
      cell().frames.slice(0, 4),
      ["nonsense"],
      kernel.signed(["{", "{}", "{}", "{}"]),
      kernel.signed(["{}", "{}", "{}", "[]"]),
      kernel.signed(["null", "{}", "{}", "{}"]),
      unknown.frames,
    ];
    await kernel.sockets.shell.send(good.frames);
    for (const channel of ["shell", "control", "stdin"])
      for (const frames of bad) await kernel.sockets[channel].send(frames);
    expect((await kernel.execute("runs")).result).toBe("1");
    expect(kernel.causedBy(unknown.id)).toEqual([]);
    await kernel.untilLogged("its signature is wrong");
  });

  test.each(["execute", "complete", "inspect", "is_complete", "history"])(
    "a %s request that lacks its fields gets an error",
    async (name) => {
      expect(await kernel.request(`${name}_request`, { code: 5 })).toMatchObject({
        status: "error",
        ename: "TypeError",
      });
    },
  );

  test("a reply goes back through all identity frames", async () => {
    const { id, frames } = kernel.message("kernel_info_request", {});
    await kernel.sockets.shell.send(["hub", "user", ...frames]);
    expect((await kernel.waitFor(id, "kernel_info_reply")).route).toEqual(["hub", "user"]);
  });
});
