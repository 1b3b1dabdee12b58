import type { Panel } from "../api/controls.ts";
import type { Interpreter } from "../api/interpreter.ts";
import { field } from "./fields.ts";
import type { Output } from "./output.ts";
import { PanelWidget } from "./panel-widget.ts";
import type { Publisher } from "./publisher.ts";
import { Models } from "./widget-models.ts";
import type { Content, Message } from "./wire.ts";

/** The widgets that cells have made with `interact`, and the messages that pages send them. */
export class Widgets {
  readonly models: Models;
  /** Those that the running cell has asked for. */
  private readonly offered: Panel[] = [];
  /** With each, what its cell is known by. */
  private readonly shown: Map<PanelWidget, unknown> = new Map();
  /** Of the changes that wait for their turn. */
  private readonly latestChange: WeakMap<PanelWidget, Message> = new WeakMap();

  constructor(
    private readonly interpreter: Promise<Interpreter>,
    private readonly publisher: Publisher,
    private readonly output: Output,
  ) {
    this.models = new Models(publisher);
    interpreter.then((started) => started.on("controls", (panel) => this.offered.push(panel))).catch(() => {});
  }

  /** Closes those that the cell made when it last ran, and those of cells that are gone. */
  async beginCell(request: Message): Promise<void> {
    const { deletedCells } = request.metadata;
    const cells = [keyOf(request), ...(Array.isArray(deletedCells) ? deletedCells : [])];
    for (const [widget, cell] of this.shown) if (cells.includes(cell)) await this.close(widget, request);
  }

  async showOffered(request: Message, signal: AbortSignal): Promise<void> {
    for (const panel of this.offered.splice(0)) {
      const { models, publisher } = this;
      const widget = new PanelWidget(panel, { interpreter: await this.interpreter, models, publisher });
      this.shown.set(widget, keyOf(request));
      await widget.open(request, signal);
    }
  }

  /** For a cell that failed, or that is to show nothing. */
  async dropOffered(): Promise<void> {
    for (const { id } of this.offered.splice(0)) await (await this.interpreter).closePanel(id);
  }

  /** Notes a `comm_msg` as it arrives, so that the changes that wait before it need not be computed. */
  expect(request: Message): void {
    const widget = changeIn(request) && this.ownerOf(request);
    if (widget) this.latestChange.set(widget, request);
  }

  /** Serves a `comm_msg`. */
  async receive(request: Message): Promise<undefined> {
    const [change, widget] = [changeIn(request), this.ownerOf(request)];
    if (!change || !widget) return void this.models.tellState(request);
    widget.receive(field(request.content, "comm_id", "string"), change, request);
    if (this.latestChange.get(widget) === request) this.latestChange.delete(widget);
    if (!this.latestChange.has(widget)) await this.output.withoutProgress(() => widget.refresh(request));
  }

  /** Serves a `comm_close`. A widget that lacks one of its models is of no more use. */
  async receiveClose(request: Message): Promise<undefined> {
    const widget = this.ownerOf(request);
    this.models.forget(field(request.content, "comm_id", "string"));
    if (widget) await this.close(widget, request);
  }

  private ownerOf({ content }: Message): PanelWidget | undefined {
    return [...this.shown.keys()].find(({ ids }) => ids.includes(content.comm_id as string));
  }

  private close(widget: PanelWidget, request: Message): Promise<void> {
    this.shown.delete(widget);
    return widget.close(request);
  }
}

/** JupyterLab and VS Code name the cell. For other clients, the same code is the same cell. */
function keyOf({ metadata, content }: Message): unknown {
  return metadata.cellId ?? content.code;
}

function changeIn({ content }: Message): Content | undefined {
  const { method, state } = (content.data ?? {}) as Content;
  return method === "update" && typeof state === "object" && state !== null ? (state as Content) : undefined;
}
