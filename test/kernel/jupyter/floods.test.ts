import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { Subscriber } from "zeromq";
import { startKernel } from "./client.ts";

const kernel = startKernel();
afterAll(() => kernel.stop());

/** What a notebook shows in the end. */
function shownBy(outputs) {
  let [shown, clearsAtNext] = [[], false];
  for (const { type, name, text, data, wait, transient } of outputs) {
    if (type === "update_display_data") {
      for (const one of shown) if (one.id === transient.display_id) one.text = data["text/plain"];
    } else if (type === "clear_output") {
      [shown, clearsAtNext] = [wait ? shown : [], wait];
    } else {
      if (clearsAtNext) [shown, clearsAtNext] = [[], false];
      if (name && shown.at(-1)?.name === name) shown.at(-1).text += text;
      else shown.push({ name, id: transient?.display_id, text: text ?? data?.["text/plain"] });
    }
  }
  return shown.map(({ text }) => text);
}

/** The defaults of Jupyter's server, over its window of three seconds. */
function expectWithinRateLimits(published) {
  const times = published.map(({ header }) => Date.parse(header.date));
  const sizes = published.map(({ type, content }) =>
    type === "stream" ? Buffer.byteLength(JSON.stringify(content)) : 0,
  );
  for (let [first, last, bytes] = [0, 0, 0]; last < published.length; last++) {
    bytes += sizes[last];
    while (times[last] - times[first] > 3000) bytes -= sizes[first++];
    if (last - first > 2400 || bytes > 2.4e6) expect.fail(`${last - first} messages and ${bytes} bytes in 3 s`);
  }
}

function secondClient(options) {
  const socket = new Subscriber({ linger: 0, ...options });
  onTestFinished(() => socket.close());
  socket.connect(kernel.addressOf("iopub"));
  return socket;
}

const range = (length, each) => Array.from({ length }, (_, i) => each(i));

test.each([
  ["for (let i = 0; i < 3e4; i++) { clearOutput({ wait: true }); console.log(i) }", ["29999\n"]],
  ["for (let i = 0; i < 5000; i++) { clearOutput(); display(i); console.error(i) }", ["4999", "4999\n"]],
  ["for (let i = 0; i < 5000; i++) { console.log(i); clearOutput({ wait: true }) } console.log('end')", ["end\n"]],
  [
    "const a = display(0), b = display(0); for (let i = 1; i <= 5000; i++) { a.update(i); b.update(-i) }",
    ["5000", "-5000"],
  ],
  ["for (let i = 0; i < 3000; i++) display(0).update(i)", range(3000, String)],
  ["for (let i = 0; i < 1000; i++) console.log('한'.repeat(999))", [`${"한".repeat(999)}\n`.repeat(1000)]],
  ["for (let i = 0; i < 200; i++) { console.log(i); console.error(i) }", range(400, (i) => `${i >> 1}\n`)],
])("%s keeps to the rate limits, and ends with its last state and its result", async (code, state) => {
  const { outputs, published, result } = await kernel.execute(`${code}; 7`);
  expect([shownBy(outputs.slice(0, -1)), result]).toEqual([state, "7"]);
  expectWithinRateLimits(published);
});

test("a clear that waits, and that nothing follows, leaves the last frame", async () => {
  const { outputs } = await kernel.execute(
    "for (let i = 0; i < 5000; i++) { console.log(i); clearOutput({ wait: true }) }",
  );
  expect(shownBy(outputs)).toEqual(["4999\n"]);
});

test("a clear does not take the update of another cell's display with it", async () => {
  const first = await kernel.execute("var far = display(0)");
  const { outputs } = await kernel.execute("for (let i = 1; i <= 2000; i++) { far.update(i); clearOutput() }");
  expect(shownBy([...first.outputs, outputs.findLast(({ type }) => type === "update_display_data")])).toEqual(["2000"]);
});

test("a flood of both streams loses nothing of either", async () => {
  const { outputs } = await kernel.execute("for (let i = 0; i < 2e4; i++) { console.log(i); console.error(i) }");
  for (const name of ["stdout", "stderr"]) {
    expect(shownBy(outputs.filter((one) => one.name === name))).toEqual([range(2e4, (i) => `${i}\n`).join("")]);
  }
  expect(outputs.length).toBeLessThan(2000);
});

test.each(["console.log(n++)", "{ console.log(n++); console.error(n++) }", "display(n++)", "progress(2).finish()"])(
  "an interrupt of for (;;) %s leaves little to send",
  async (body) => {
    const id = await kernel.begin(`for (let n = 0; ; ) ${body}`);
    await kernel.waitFor(id, ({ type }) => type === "stream" || type === "display_data");
    await sleep(700);
    const stop = await kernel.send("interrupt_request", {}, "control");
    const stoppedAt = (await kernel.waitFor(stop, "interrupt_reply")).header.date;
    const { reply, published } = await kernel.outcome(id);
    const rest = published.filter(({ header }) => header.date > stoppedAt);
    expect(reply.ename).toBe("Interrupted");
    expect(rest.length).toBeLessThan(200);
    expect(JSON.stringify(rest.map(({ content }) => content)).length).toBeLessThan(250_000);
  },
);

test("an interrupt between cells ends the timers that they left, and keeps the variables", async () => {
  const id = await kernel.begin("var ticks = 0; setInterval(() => console.log(++ticks))");
  await kernel.outcome(id);
  await kernel.waitFor(id, "stream");
  await kernel.request("interrupt_request", {}, "control");
  const { result } = await kernel.execute("ticks");
  await sleep(50);
  expect([Number(result) > 0, (await kernel.execute("ticks")).result]).toEqual([true, result]);
});

test.each(["", "kernel."])("each client that subscribes to %j is welcomed", async (topic) => {
  const socket = secondClient();
  socket.subscribe(topic);
  const [header, parent, , content] = (await socket.receive()).slice(-4).map((frame) => JSON.parse(String(frame)));
  expect([header.msg_type, parent, content]).toEqual(["iopub_welcome", {}, { subscription: topic }]);
});

test.skipIf(process.platform !== "linux")(
  "a client that does not read costs neither memory nor output",
  async () => {
    const megabytes = () =>
      Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${kernel.child.pid}/status`, "utf8"))[1]) / 1024;
    // Each frame waits long enough to be sent, so that 100 of them come to 50 MB.
    const animate = async (frames) => {
      const { outputs } = await kernel.execute(`var frame = display(0)
      for (let i = 1; i <= ${frames}; i++) {
        frame.update(String(i).padEnd(5e5)); await new Promise((done) => setTimeout(done, 35))
      }`);
      expect(shownBy(outputs)[0].trim()).toBe(String(frames));
      kernel.messages.length = 0;
    };
    const deaf = secondClient({ receiveHighWaterMark: 1 });
    deaf.subscribe();
    await deaf.receive();
    await animate(150);
    const before = megabytes();
    await animate(300);
    expect(megabytes() - before).toBeLessThan(80);
    expect(kernel.log).toMatch(/^(gluepad kernel: a client has stopped reading.*\n)+$/);
  },
  90_000,
);
