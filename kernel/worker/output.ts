import type { Rendering, SandboxEvents } from "../events.ts";
import type { OutputEvent } from "../link/protocol.ts";
import type { Realm } from "./realm.ts";

const CAP = { characters: 8_000_000, displays: 10_000 };
/** The script waits while this much of its output has not been taken. */
const MOST_UNREAD = 131_072;
const PIECE_LENGTH = 32_768;
/** What a message counts for besides its text. */
const MESSAGE_SIZE = 128;
const PROGRESS = { quietMs: 300, everyMs: 100, mostJobs: 16 };

type Progress = Omit<SandboxEvents["progress"], "finished">;

/** Sends a script's output to the main thread, no faster than it is taken there. */
export class Output {
  private room: typeof CAP = { ...CAP };
  private isCut: boolean = false;
  private readonly jobs: Map<string, { latest: Progress; dueAt: number; isShown: boolean }> = new Map();

  constructor(private readonly realm: Realm) {}

  /** Output that goes to a pipe is held back by its reader, and needs no cap. */
  beginCell(isCapped: boolean): void {
    this.room = isCapped ? { ...CAP } : { characters: Infinity, displays: Infinity };
    this.isCut = false;
  }

  write(name: "stdout" | "stderr", text: string): void {
    const length = Math.min(text.length, this.room.characters);
    this.room.characters -= length;
    for (let start = 0, end = 0; start < length && !this.realm.scheduler.isStopping; start = end) {
      end = Math.min(start + PIECE_LENGTH, length);
      if ((text.codePointAt(end - 1) ?? 0) > 0xffff) end++;
      this.send({ name: "stream", event: { name, text: text.slice(start, end) } }, end - start);
    }
    if (length < text.length) this.cut(`${CAP.characters.toLocaleString("en")} characters`);
  }

  display(id: string, update: boolean, render: () => Rendering): void {
    if (!update && --this.room.displays < 0) {
      this.cut(`${CAP.displays.toLocaleString("en")} displays`);
      return;
    }
    const rendering = render();
    const size = Object.values(rendering.data).reduce<number>((sum, form) => sum + sizeOf(form), 0);
    this.send({ name: "display", event: { ...rendering, id, update } }, size);
  }

  /** What was cleared no longer takes room, so an animation can go on. */
  clear(wait: boolean): void {
    if (this.room.characters !== Infinity) this.beginCell(true);
    this.send({ name: "clear", event: { wait } }, 0);
  }

  /** With `isQuiet`, a job that ends quickly is never shown. */
  progress(latest: Progress, isQuiet: boolean): void {
    const now = performance.now();
    const job = this.jobs.get(latest.id) ?? { latest, dueAt: isQuiet ? now + PROGRESS.quietMs : now, isShown: false };
    job.latest = latest;
    if (latest.done >= latest.total) {
      this.finishJob(latest.id);
    } else if (this.jobs.has(latest.id) || this.jobs.size < PROGRESS.mostJobs) {
      this.jobs.set(latest.id, job);
      if (now < job.dueAt) return;
      Object.assign(job, { dueAt: now + PROGRESS.everyMs, isShown: true });
      this.send({ name: "progress", event: { ...latest, finished: false } }, latest.label.length);
    }
  }

  finishProgress(): void {
    for (const id of this.jobs.keys()) this.finishJob(id);
  }

  private finishJob(id: string): void {
    const job = this.jobs.get(id);
    this.jobs.delete(id);
    if (job?.isShown) this.send({ name: "progress", event: { ...job.latest, finished: true } }, 0);
  }

  private cut(what: string): void {
    if (this.isCut) return;
    this.isCut = true;
    const text = `\nThe output was cut after ${what}. The script goes on.\n`;
    this.send({ name: "stream", event: { name: "stderr", text } }, text.length);
  }

  private send(output: OutputEvent, length: number): void {
    const { signals } = this.realm;
    signals.waitUntil(() => signals.unread < MOST_UNREAD);
    const size = MESSAGE_SIZE + Math.min(length, MOST_UNREAD);
    signals.addUnread(size);
    this.realm.post({ type: "output", output, size });
  }
}

function sizeOf(form: unknown): number {
  return typeof form === "string" ? form.length : MOST_UNREAD;
}
