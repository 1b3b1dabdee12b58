import { randomUUID } from "node:crypto";
import { field } from "./fields.ts";
import type { Publisher } from "./publisher.ts";
import type { Content, Message } from "./wire.ts";

const TARGET = { widget: "jupyter.widget", control: "jupyter.widget.control" };
const PROTOCOL_VERSION = "2.1.0";

/** The comms of the widget protocol: one for each model, and those on which pages ask for all models at once. */
export class Models {
  private readonly states: Map<string, Content> = new Map();
  private readonly controlComms: Set<string> = new Set();

  constructor(private readonly publisher: Publisher) {}

  /** Gives the model's id, which is that of its comm. */
  open(state: Content, parent: Message): string {
    const id = randomUUID().replaceAll("-", "");
    this.states.set(id, state);
    const content = { comm_id: id, target_name: TARGET.widget, data: { state, buffer_paths: [] } };
    this.publisher.add({ type: "comm_open", content, metadata: { version: PROTOCOL_VERSION }, parent });
    return id;
  }

  /** An echo tells the other pages of a change that one page made. */
  update(id: string, change: Content, parent: Message, method: "update" | "echo_update" = "update"): void {
    if (!this.states.has(id)) return;
    this.states.set(id, { ...this.states.get(id), ...change });
    this.send(id, { method, state: change }, parent);
  }

  close(id: string, parent: Message): void {
    if (this.states.delete(id)) this.publisher.publish("comm_close", { comm_id: id, data: {} }, parent);
  }

  /** For a comm that a page has closed. */
  forget(id: string): void {
    this.states.delete(id);
    this.controlComms.delete(id);
  }

  /** Serves a `comm_open`. Pages cannot make models of their own. */
  accept(request: Message): void {
    const id = field(request.content, "comm_id", "string");
    if (request.content.target_name === TARGET.control) this.controlComms.add(id);
    else this.publisher.publish("comm_close", { comm_id: id, data: {} }, request);
  }

  /** Serves a `comm_msg` that asks for state, as a page does when it has been loaded again. */
  tellState(request: Message): void {
    const id = field(request.content, "comm_id", "string");
    const { method } = field(request.content, "data", "object", {});
    if (method === "request_state") this.update(id, this.states.get(id) ?? {}, request);
    if (method !== "request_states" || !this.controlComms.has(id)) return;
    const described = [...this.states].map(([model, state]) => {
      const {
        _model_name: model_name,
        _model_module: model_module,
        _model_module_version: model_module_version,
      } = state;
      return [model, { model_name, model_module, model_module_version, state }];
    });
    this.send(id, { method: "update_states", states: Object.fromEntries(described) }, request);
  }

  /** The reply to a `comm_info_request`. */
  list({ target_name: wanted }: Content): Content {
    const entries = (ids: Iterable<string>, target_name: string): [string, Content][] =>
      (wanted ?? target_name) === target_name ? [...ids].map((id) => [id, { target_name }]) : [];
    const comms = [...entries(this.states.keys(), TARGET.widget), ...entries(this.controlComms, TARGET.control)];
    return { status: "ok", comms: Object.fromEntries(comms) };
  }

  private send(id: string, data: Content, parent: Message): void {
    this.publisher.publish("comm_msg", { comm_id: id, data: { ...data, buffer_paths: [] } }, parent);
  }
}
