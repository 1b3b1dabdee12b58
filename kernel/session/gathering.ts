import type { Shown } from "../api/events.ts";
import type { OutputEvent } from "../link/protocol.ts";

/** Keeps what one call shows, as it stands in the end. */
export class Gathering {
  readonly shown: Shown[] = [];
  private readonly displayIds: Set<string> = new Set();
  private clearsAtNext: boolean = false;

  /** Says whether it took the event. Progress, and updates of displays that were made elsewhere, are left. */
  take({ name, event }: OutputEvent): boolean {
    const { shown } = this;
    if (name === "clear") {
      this.clearsAtNext = event.wait;
      if (!event.wait) shown.length = 0;
      return true;
    }
    if (name === "display" && event.update) {
      const index = shown.findIndex((one) => "id" in one && one.id === event.id);
      if (index >= 0) shown[index] = { ...event, update: false };
      return this.displayIds.has(event.id);
    }
    if (name !== "stream" && name !== "display") return false;
    if (this.clearsAtNext) shown.length = 0;
    this.clearsAtNext = false;
    const last = shown.at(-1);
    if (name === "display") this.displayIds.add(event.id);
    if (name === "stream" && last && "name" in last && last.name === event.name) last.text += event.text;
    else shown.push(event);
    return true;
  }
}
