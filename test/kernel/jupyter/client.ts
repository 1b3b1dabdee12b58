// A Jupyter client, written from the specification and sharing no code with the kernel.
import { spawn } from "node:child_process";
import { createHmac, randomUUID } from "node:crypto";
import { once } from "node:events";
import { mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { vi } from "vitest";
import { Dealer, Request, Subscriber } from "zeromq";

export const CLI = resolve("dist/cli.cjs");
const CHANNELS = ["shell", "control", "iopub", "stdin", "hb"];
const WAITING = { timeout: 55_000, interval: 2 };

/**
 * A client, and an empty folder with the connection file for its kernel. A free port may be taken before the kernel binds
 * it, so the sockets are files. The tests with real Jupyter use TCP.
 */
export function newClient({ key = randomUUID() } = {}) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "gluepad-")));
  const connection = {
    ...Object.fromEntries(CHANNELS.map((name, index) => [`${name}_port`, index + 1])),
    transport: "ipc",
    ip: join(folder, "k"),
    key,
    signature_scheme: "hmac-sha256",
  };
  writeFileSync(join(folder, "connection.json"), JSON.stringify(connection));
  return new Client(connection, folder);
}

/** Launches `gluepad kernel`, and gives its client. */
export function startKernel({ flags = [], env = {}, ...options } = {}) {
  const client = newClient(options);
  const child = spawn(process.execPath, [CLI, "kernel", "connection.json", ...flags], {
    cwd: client.folder,
    env: { ...process.env, ...env },
    stdio: ["ignore", "ignore", "pipe"],
  });
  child.stderr.on("data", (text) => {
    client.log += text;
  });
  return Object.assign(client, { child, exit: once(child, "exit") });
}

class Client {
  /** Every message from the kernel, in the order of arrival. */
  messages = [];
  log = "";
  session = randomUUID();

  constructor(connection, folder) {
    Object.assign(this, { connection, folder });
    const options = { linger: 0, reconnectInterval: 10 };
    const dealer = () => new Dealer({ ...options, routingId: this.session });
    // The kernel passes over a client whose queue is full for a second.
    const [iopub, hb] = [new Subscriber({ ...options, receiveHighWaterMark: 0 }), new Request(options)];
    this.sockets = { shell: dealer(), control: dealer(), stdin: dealer(), iopub, hb };
    iopub.subscribe();
    for (const name of CHANNELS) {
      this.sockets[name].connect(this.addressOf(name));
      if (name !== "hb") void this.listen(name);
    }
  }

  addressOf(channel) {
    return `ipc://${this.connection.ip}-${this.connection[`${channel}_port`]}`;
  }

  async listen(channel) {
    for await (const frames of this.sockets[channel]) {
      const texts = frames.map(String);
      const start = texts.indexOf("<IDS|MSG>");
      const parts = texts.slice(start + 2, start + 6);
      if (texts[start + 1] !== this.sign(parts)) throw new Error("The kernel's signature is wrong");
      const [header, parent, metadata, content] = parts.map((part) => JSON.parse(part));
      this.messages.push({
        channel,
        route: texts.slice(0, start),
        type: header.msg_type,
        header,
        parent,
        metadata,
        content,
      });
    }
  }

  sign(parts) {
    const { key } = this.connection;
    return key && createHmac("sha256", key).update(parts.join("")).digest("hex");
  }

  signed(parts) {
    return ["<IDS|MSG>", this.sign(parts), ...parts];
  }

  message(type, content, parent = {}, metadata = {}) {
    const id = randomUUID();
    const header = { msg_id: id, msg_type: type, session: this.session, username: "", version: "5.3" };
    return { id, frames: this.signed([header, parent, metadata, content].map((part) => JSON.stringify(part))) };
  }

  /** Gives the message's id. */
  async send(type, content = {}, channel = "shell", parent = {}, metadata = {}) {
    const { id, frames } = this.message(type, content, parent, metadata);
    await this.sockets[channel].send(frames);
    return id;
  }

  causedBy(id) {
    return this.messages.filter(({ parent }) => parent.msg_id === id);
  }

  /** The first message that request `id` causes and `accepts` accepts; a string stands for a type. */
  waitFor(id, accepts) {
    const test = typeof accepts === "string" ? ({ type }) => type === accepts : accepts;
    return vi.waitUntil(() => this.causedBy(id).find(test), WAITING);
  }

  /** The log comes through a pipe of its own, so it may lag behind the messages. */
  untilLogged(text, from = 0) {
    return vi.waitUntil(() => this.log.includes(text, from), WAITING);
  }

  /** The kernel reports a malformed message as it reads it, which shows that it has read those before. */
  async untilShellIsRead() {
    const from = this.log.length;
    await this.sockets.shell.send(["nonsense"]);
    await this.untilLogged("dropped a message", from);
  }

  /** The reply's content, and what was published between busy and idle, apart from the echo of the code. */
  async outcome(id) {
    const reply = await this.waitFor(id, ({ channel }) => channel === "shell" || channel === "control");
    await this.waitFor(id, ({ content }) => content.execution_state === "idle");
    const published = this.causedBy(id).filter(({ channel }) => channel === "iopub");
    const outputs = published
      .filter(({ type }) => type !== "status" && type !== "execute_input")
      .map(({ type, content }) => ({ type, ...content }));
    const result = outputs.find(({ type }) => type === "execute_result")?.data["text/plain"];
    return { reply: reply.content, published, outputs, result };
  }

  async request(type, content, channel) {
    return (await this.outcome(await this.send(type, content, channel))).reply;
  }

  begin(code, fields = {}) {
    return this.send("execute_request", { code, allow_stdin: true, ...fields });
  }

  async execute(code, fields) {
    return this.outcome(await this.begin(code, fields));
  }

  async stop() {
    for (const socket of Object.values(this.sockets)) socket.close();
    this.child?.kill();
    await this.exit;
    rmSync(this.folder, { recursive: true, force: true });
  }
}
