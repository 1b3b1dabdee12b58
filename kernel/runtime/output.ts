import type { Rendering, SandboxEvents } from "../api/events.ts";
import { charactersIn } from "../display/size.ts";
import type { FromWorker, OutputEvent } from "../link/protocol.ts";
import type { Signals } from "../link/signals.ts";
import { OutputCap } from "./output-cap.ts";
import type { Scheduler } from "./scheduler.ts";

/** The script waits while this much of its output has not been taken. */
const MOST_UNREAD = 131_072;
const PIECE_LENGTH = 32_768;
/** What a message counts for besides its text. Text can be joined, but each display is work for the front end. */
const MESSAGE_SIZE = { stream: 128, clear: 128, display: 2048, controls: 2048, progress: 2048 };
const PROGRESS = { quietMs: 300, everyMs: 100, mostJobs: 16 };

type Progress = Omit<SandboxEvents["progress"], "finished">;

/**
 * Sends a script's output to the main thread, no faster than it is taken there. Nothing holds back a script that is
 * being stopped, so what it still puts out is dropped.
 */
export class Output {
  private cap: OutputCap | undefined = this.newCap();
  private readonly jobs: Map<string, { latest: Progress; dueAt: number; isShown: boolean }> = new Map();

  constructor(
    private readonly post: (message: FromWorker) => void,
    private readonly signals: Signals,
    private readonly scheduler: Pick<Scheduler, "isStopping">,
  ) {}

  /** Output that goes to a pipe is held back by its reader, and needs no cap. */
  beginCell(isCapped: boolean): void {
    this.cap = isCapped ? this.newCap() : undefined;
  }

  write(name: "stdout" | "stderr", text: string): void {
    const sendUpTo = (length: number): void => {
      for (let start = 0, end = 0; start < length && !this.scheduler.isStopping; start = end) {
        end = Math.min(start + PIECE_LENGTH, length);
        if ((text.codePointAt(end - 1) ?? 0) > 0xffff) end++;
        this.send({ name: "stream", event: { name, text: text.slice(start, end) } }, end - start);
      }
    };
    if (this.cap) this.cap.admitText(text.length, sendUpTo);
    else sendUpTo(text.length);
  }

  display(id: string, update: boolean, render: () => Rendering): void {
    if (this.scheduler.isStopping) return;
    const rendering = this.cap ? this.cap.admitDisplay(id, update, render) : render();
    if (rendering) this.send({ name: "display", event: { ...rendering, id, update } }, charactersIn(rendering.data));
  }

  /** As much of a cell's value as may be shown. */
  result(rendering: Rendering): Rendering {
    return this.cap?.admitResult(rendering) ?? rendering;
  }

  /** What was cleared no longer takes room, so an animation can go on. */
  clear(wait: boolean): void {
    if (this.scheduler.isStopping) return;
    this.cap &&= this.newCap();
    this.send({ name: "clear", event: { wait } }, 0);
  }

  controls(panel: SandboxEvents["controls"]): void {
    this.send({ name: "controls", event: panel }, 0);
  }

  /** With `isQuiet`, a job that ends quickly is never shown. */
  progress(latest: Progress, isQuiet: boolean): void {
    if (this.scheduler.isStopping) return;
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

  private newCap(): OutputCap {
    return new OutputCap((notice) =>
      this.send({ name: "stream", event: { name: "stderr", text: `\n${notice}\n` } }, notice.length),
    );
  }

  private send(output: OutputEvent, length: number): void {
    const { signals } = this;
    signals.waitUntil(() => signals.unread < MOST_UNREAD);
    const size = MESSAGE_SIZE[output.name] + Math.min(length, MOST_UNREAD);
    signals.addUnread(size);
    this.post({ type: "output", output, size });
  }
}
