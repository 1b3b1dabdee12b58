import type { CellResult } from "../api/events.ts";
import type { Interpreter } from "../api/interpreter.ts";
import { errorFields, field, reportOf } from "./fields.ts";
import { History } from "./history.ts";
import type { Output } from "./output.ts";
import type { Publisher } from "./publisher.ts";
import { scriptApart } from "./script-apart.ts";
import type { Widgets } from "./widgets.ts";
import type { Content, Message } from "./wire.ts";

/** Serves execute requests, one at a time. */
export class Cells {
  readonly history: History = new History();
  /** The request that is being served. */
  running?: { request: Message; controller: AbortController };
  private readonly interpreter: Promise<Interpreter>;
  private readonly publisher: Publisher;
  private readonly output: Output;
  private readonly widgets: Widgets;

  constructor(interpreter: Promise<Interpreter>, publisher: Publisher, output: Output, widgets: Widgets) {
    this.interpreter = interpreter;
    this.publisher = publisher;
    this.output = output;
    this.widgets = widgets;
  }

  /** Does nothing while idle. */
  interrupt(): void {
    this.running?.controller.abort();
  }

  /** Publishes the cell's output, and gives the content of the reply. */
  async execute(request: Message): Promise<Content> {
    const { content } = request;
    const code = field(content, "code", "string");
    const silent = field(content, "silent", "boolean", false);
    const expressions = field(content, "user_expressions", "object", {});
    const entry = field(content, "store_history", "boolean", true) && !silent ? this.history.add(code) : undefined;
    const counter = { execution_count: this.history.count };
    const publish = (type: string, fields: Content): void => {
      if (!silent) this.publisher.publish(type, fields, request);
    };
    this.running = { request, controller: new AbortController() };
    try {
      if (!silent) this.output.parent = request;
      this.output.muted = silent;
      publish("execute_input", { code, ...counter });
      if (!silent) await this.widgets.beginCell(request);
      const result = await this.run(code, entry?.line);
      if (result.status === "ok" && !silent) await this.widgets.showOffered(request, this.running.controller.signal);
      if (result.status !== "ok") {
        publish("error", errorFields(result.error));
        return { status: "error", ...counter, ...errorFields(result.error) };
      }
      const [still, script] = result.value ? scriptApart(result.value) : [];
      if (still) publish("execute_result", { ...counter, ...still });
      if (script) publish("display_data", { ...script });
      if (entry && result.value) this.history.setOutput(entry, result.value.data["text/plain"]);
      // A client that takes no input, such as nbclient, has no pager either.
      if (result.page && content.allow_stdin === false) publish("display_data", { data: result.page, metadata: {} });
      const payload = result.page ? [{ source: "page", data: result.page, start: 0 }] : [];
      return { status: "ok", ...counter, payload, user_expressions: await this.evaluateAll(expressions) };
    } finally {
      await this.widgets.dropOffered();
      this.running = undefined;
      this.output.muted = false;
    }
  }

  private async evaluateAll(expressions: Content): Promise<Content> {
    const results: [string, Content][] = [];
    for (const [name, expression] of Object.entries(expressions)) {
      this.output.muted = true;
      const result = await this.run(String(expression));
      if (result.status === "ok") {
        results.push([
          name,
          { status: "ok", ...(result.value ?? { data: { "text/plain": "undefined" }, metadata: {} }) },
        ]);
      } else results.push([name, { status: "error", ...errorFields(result.error) }]);
    }
    return Object.fromEntries(results);
  }

  /** An interpreter that could not start, as with a broken plugin, says why in every cell, where the user looks. */
  private run(code: string, count?: number): Promise<CellResult> {
    return this.interpreter.then(
      (interpreter) => interpreter.execute(code, { count, signal: this.running?.controller.signal }),
      (error: Error): CellResult => ({ status: "error", error: reportOf(error) }),
    );
  }
}
