import type ts from "typescript";
import type { Edit } from "../../compiler/edits.ts";

export interface Change extends Edit {
  /** It goes with the code that follows it, so a cursor at its place belongs after it. */
  opens?: boolean;
  isOperator?: boolean;
}

/** A text with changes, and the way between its positions and those of the text that was typed. */
export class Rewritten {
  readonly text: string;
  /** Where the text of each change starts. */
  private readonly places: number[] = [];

  /** The changes are in order, and lie between `start` and `end`. */
  constructor(
    typed: string,
    private readonly changes: Change[],
    { start, end } = { start: 0, end: typed.length },
  ) {
    let [text, done] = ["", start];
    for (const change of changes) {
      text += typed.slice(done, change.start);
      this.places.push(text.length);
      text += change.text;
      done = change.end;
    }
    this.text = text + typed.slice(done, end);
  }

  positionOf(typed: number): number {
    const index = this.changes.findLastIndex(({ start, opens }) => start < typed || (start === typed && opens));
    if (index < 0) return typed;
    const { end, text } = this.changes[index];
    return this.places[index] + text.length + Math.max(0, typed - end);
  }

  /** The operator that was typed at a position, and where the text in its place ends. */
  operatorAt(typed: number): { textSpan: ts.TextSpan; end: number } | undefined {
    const index = this.changes.findIndex(({ start, end, isOperator }) => isOperator && start <= typed && typed < end);
    if (index < 0) return undefined;
    const { start, end } = this.changes[index];
    return { textSpan: { start, length: end - start }, end: this.endOf(index) };
  }

  /** Undefined for a span that lies within the text of one change, where the user typed nothing. */
  typedSpan({ start, length }: ts.TextSpan): ts.TextSpan | undefined {
    const first = this.lastBefore(start + 1);
    const last = this.lastBefore(start + length);
    if (length > 0 && first === last && first >= 0 && start + length <= this.endOf(first)) return undefined;
    const from = first >= 0 && start < this.endOf(first) ? this.changes[first].start : this.after(first, start);
    return { start: from, length: length === 0 ? 0 : this.after(last, start + length) - from };
  }

  private after(index: number, position: number): number {
    return index < 0 ? position : this.changes[index].end + Math.max(0, position - this.endOf(index));
  }

  private endOf(index: number): number {
    return this.places[index] + this.changes[index].text.length;
  }

  /** The index of the last change whose text starts before `position`, or -1. */
  private lastBefore(position: number): number {
    let [low, high] = [0, this.places.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.places[middle] < position) low = middle + 1;
      else high = middle;
    }
    return low - 1;
  }
}
