import { setTimeout as sleep } from "node:timers/promises";
import type { Router } from "zeromq";
import type { Question } from "../api/events.ts";
import type { Interpreter } from "../api/interpreter.ts";
import type { LanguageName } from "../api/languages.ts";
import { Cells } from "./cells.ts";
import type { Connection } from "./connection.ts";
import { errorFields, field, reportOf } from "./fields.ts";
import { HelpDesk } from "./help-desk.ts";
import { Input } from "./input.ts";
import { Output } from "./output.ts";
import { Publisher } from "./publisher.ts";
import { complete, inspect, isComplete, kernelInfo } from "./queries.ts";
import { bindSockets, closeSockets, echoHeartbeat, listen, report, type Sockets, send } from "./sockets.ts";
import { Subscribers } from "./subscribers.ts";
import { Widgets } from "./widgets.ts";
import { type Content, type Message, Wire } from "./wire.ts";

/** A cell can fail before those that were sent with it arrive. Its reply waits until none has come for this long. */
const QUIET_MS = 50;
const MOST_QUIET_WAITS = 20;

/** Gives the content of the reply, if the message has one. */
type Handler = (request: Message) => Content | undefined | Promise<Content | undefined>;

/** A Jupyter kernel over any `Interpreter`. */
export class JupyterKernel {
  /** Settles when the kernel has shut down. */
  readonly closed: Promise<unknown>;
  private readonly sockets: Sockets;
  private readonly wire: Wire;
  private readonly publisher: Publisher;
  private readonly input: Input;
  private readonly interpreter: Promise<Interpreter>;
  private readonly helpDesk: HelpDesk;
  private readonly widgets: Widgets;
  private readonly cells: Cells;
  /** Shell requests are numbered as they arrive, and served in that order. */
  private received: number = 0;
  private abortedUpTo: number = 0;
  private isClosing: boolean = false;
  private shellQueue: Promise<void> = Promise.resolve();

  /** Requests that need no interpreter are answered while it starts. */
  static async start(
    connection: Connection,
    interpreter: Promise<Interpreter>,
    language: LanguageName = "typescript",
  ): Promise<JupyterKernel> {
    return new JupyterKernel(await bindSockets(connection), new Wire(connection), interpreter, language);
  }

  private constructor(
    sockets: Sockets,
    wire: Wire,
    interpreter: Promise<Interpreter>,
    private readonly language: LanguageName,
  ) {
    this.sockets = sockets;
    this.wire = wire;
    const subscribers = new Subscribers(sockets.iopub, wire);
    this.publisher = new Publisher(subscribers, wire);
    this.input = new Input(sockets.stdin, wire);
    const output = new Output(this.publisher, wire.session);
    this.interpreter = interpreter.then((started) => output.follow(started));
    // A failure to start is told to each request that needs the interpreter.
    this.interpreter.catch(() => {});
    this.helpDesk = new HelpDesk(this.interpreter);
    this.widgets = new Widgets(this.interpreter, this.publisher, output);
    this.cells = new Cells(this.interpreter, this.publisher, output, this.widgets);
    this.publisher.publish("status", { execution_state: "starting" });
    this.closed = Promise.all([
      listen(sockets.shell, wire, (request) => this.enqueue(request)),
      listen(sockets.control, wire, (request) => void this.serve(sockets.control, request, this.handlerFor(request))),
      listen(sockets.stdin, wire, (message) => this.input.receive(message)),
      echoHeartbeat(sockets.hb),
      subscribers.welcome(),
    ]);
  }

  /** Stops the running cell, or else the function of a widget and the timers that cells have left. */
  interrupt(): void {
    if (this.cells.running) this.cells.interrupt();
    else this.interpreter.then((started) => started.interrupt()).catch(() => {});
  }

  /** Puts a question to the client that sent the running cell. */
  async ask(question: Question, signal: AbortSignal): Promise<string> {
    const request = this.cells.running?.request;
    if (!request) throw new Error("a notebook can only be asked while a cell is running");
    if (request.content.allow_stdin === false) throw new Error("this client takes no input");
    await this.publisher.drained();
    return this.input.ask(question, request, signal);
  }

  close(): void {
    this.isClosing = true;
    this.cells.interrupt();
    void this.publisher.drained().then(() => closeSockets(this.sockets));
  }

  private enqueue(request: Message): void {
    const number = ++this.received;
    const isCell = request.header.msg_type === "execute_request";
    if (isCell) this.helpDesk.cellQueued();
    if (request.header.msg_type === "comm_msg") this.widgets.expect(request);
    const handler = isCell ? (): Promise<Content> => this.execute(request, number) : this.handlerFor(request);
    this.shellQueue = this.shellQueue.then(() => this.serve(this.sockets.shell, request, handler));
  }

  private async serve(socket: Router, request: Message, handler: Handler): Promise<void> {
    if (this.isClosing) return;
    const type = request.header.msg_type;
    const replyType = type.replace(/_request$/, "_reply");
    this.publisher.publish("status", { execution_state: "busy" }, request);
    let reply: Content | undefined;
    try {
      reply = await handler(request);
    } catch (error) {
      const counter = type === "execute_request" ? { execution_count: this.cells.history.count } : {};
      if (replyType === type) report(`dropped a ${type}: ${(error as Error).message}`);
      else reply = { status: "error", ...counter, ...errorFields(reportOf(error as Error)) };
    }
    // The control channel answers at once, whatever output is waiting.
    const isShell = socket === this.sockets.shell;
    if (isShell) await this.publisher.drained();
    if (reply) send(socket, this.wire.encode(request.identities, replyType, reply, request));
    if (isShell) this.publisher.renewBudget();
    this.publisher.publish("status", { execution_state: "idle" }, request);
    if (type === "shutdown_request" && reply?.status === "ok") this.close();
  }

  /** For everything but cells, on the shell and the control channel alike. */
  private handlerFor({ header }: Message): Handler {
    switch (header.msg_type) {
      case "kernel_info_request":
        return () => kernelInfo(this.language);
      case "complete_request":
        return ({ content }) => complete(this.helpDesk, content);
      case "inspect_request":
        return ({ content }) => inspect(this.helpDesk, content);
      case "is_complete_request":
        return async ({ content }) => isComplete(await this.interpreter, content);
      case "history_request":
        return ({ content }) => this.cells.history.reply(content);
      case "comm_info_request":
        return ({ content }) => this.widgets.models.list(content);
      case "comm_open":
        return (request) => void this.widgets.models.accept(request);
      case "comm_msg":
        return (request) => this.widgets.receive(request);
      case "comm_close":
        return (request) => this.widgets.receiveClose(request);
      case "interrupt_request":
        return () => {
          this.interrupt();
          return { status: "ok" };
        };
      case "shutdown_request":
        return (request) => {
          const reply = { status: "ok", restart: field(request.content, "restart", "boolean", false) };
          this.publisher.publish("shutdown_reply", reply, request);
          return reply;
        };
      default:
        throw new Error(`its type ${JSON.stringify(header.msg_type.slice(0, 80))} is not served on this channel`);
    }
  }

  private async execute(request: Message, number: number): Promise<Content> {
    this.helpDesk.cellStarted();
    // With a count, front ends would number the cell as if it had run.
    if (number <= this.abortedUpTo) return { status: "aborted" };
    const reply = await this.cells.execute(request);
    if (reply.status === "error" && request.content.stop_on_error !== false && !request.content.silent) {
      for (let waits = 0; waits < MOST_QUIET_WAITS && this.abortedUpTo < this.received; waits++) {
        this.abortedUpTo = this.received;
        await sleep(QUIET_MS);
      }
      this.abortedUpTo = this.received;
    }
    return reply;
  }
}
