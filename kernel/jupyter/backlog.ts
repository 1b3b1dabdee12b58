import type { Content, Message } from "./wire.ts";

const FULL = { messages: 64, characters: 2 ** 15, otherCharacters: 2 ** 23 };
/** What `clear_output` takes away. An update may be meant for the display of another cell. */
const CLEARABLE = ["stream", "display_data", "clear_output"];

/** A message for IOPub. */
export interface Publication {
  type: string;
  content: Content;
  metadata?: Content;
  parent?: Message;
  /** Messages with the same key are states of one display. */
  key?: string;
  /** The characters of a display. */
  size?: number;
}

/** Messages that wait to be published, less those that later ones have made pointless. */
export class Backlog {
  private waiting: Publication[] = [];

  get isEmpty(): boolean {
    return this.waiting.length === 0;
  }

  get isFull(): boolean {
    let [characters, otherCharacters] = [0, 0];
    for (const { type, content, size = 0 } of this.waiting) {
      if (type === "stream") characters += String(content.text).length;
      otherCharacters += size;
    }
    return (
      this.waiting.length >= FULL.messages || characters >= FULL.characters || otherCharacters >= FULL.otherCharacters
    );
  }

  /** With `mayOvertake`, text joins that of its stream even past text of the other. */
  add(next: Publication, mayOvertake: boolean): void {
    if (this.merges(next, mayOvertake)) return;
    this.waiting.push(next);
    // A clear that waits takes effect only with the output after it.
    if (CLEARABLE.includes(next.type) && !next.content.wait) this.dropCleared(next.parent);
  }

  take(): Publication[] {
    return this.waiting.splice(0);
  }

  private merges({ type, content, parent, key, size }: Publication, mayOvertake: boolean): boolean {
    const isAlike = (other?: Publication): other is Publication => other?.type === type && other.parent === parent;
    const last = this.waiting.at(-1);
    if (type === "update_display_data") {
      const earlier = this.waiting.findLast((other) => other.key === key);
      if (earlier) Object.assign(earlier, { content, size });
      return earlier !== undefined;
    }
    if (!isAlike(last)) return false;
    if (type !== "stream") return type === "clear_output" && content.wait === true;
    const earlier = mayOvertake && last.content.name !== content.name ? this.waiting.at(-2) : last;
    if (!isAlike(earlier) || earlier.content.name !== content.name) return false;
    earlier.content = { name: content.name, text: `${earlier.content.text}${content.text}` };
    return true;
  }

  private dropCleared(parent: Message | undefined): void {
    const clear = this.waiting.findLastIndex((one) => one.type === "clear_output" && one.parent === parent);
    this.waiting = this.waiting.filter(
      (one, index) => index >= clear || one.parent !== parent || !CLEARABLE.includes(one.type),
    );
  }
}
