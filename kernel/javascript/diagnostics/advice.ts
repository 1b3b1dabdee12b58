import { frameLines } from "../../runtime/traceback.ts";
import type { Place, Places } from "../sources/places.ts";

const MOST_IN_A_CELL = 100;
const MOST_PLACES_KEPT = 10_000;
/** No expression has this many operands, so older conversions will never be claimed. */
const MOST_CLAIMED = 16_384;
const USED_AS_NUMBER =
  "a library value was used where a number is needed. As a condition, a comparison is false: " +
  "ask (x > 0).any() or (x > 0).all(). For the rest there are methods, such as map, abs and equals.";

/** Warns of what is legal but probably not meant, once for each place in the source. */
export class Advice {
  /** The messages that each place has had, by the place's `id`. */
  private readonly given: Map<string, Set<string>> = new Map();
  /** Where library values were converted to primitives, which is also how operators find them. */
  private readonly conversions: Place[] = [];
  private room: number = MOST_IN_A_CELL;

  constructor(
    private readonly places: Places,
    private readonly print: (text: string) => void,
  ) {}

  /** A cell that failed may have done so between a conversion and its claim. */
  beginCell(): void {
    this.conversions.length = 0;
    this.room = MOST_IN_A_CELL;
    this.given.delete("");
  }

  give(message: string): void {
    if (this.room >= 0) this.giveAt(this.places.here(), message);
  }

  noteConversion(): void {
    if (this.conversions.push(this.places.hereIfCheap()) > 2 * MOST_CLAIMED) this.reportConversions(MOST_CLAIMED);
  }

  /** The latest conversions were those of an operator's operands. */
  claimConversions(count: number): void {
    for (let i = 0; i < count; i++) this.conversions.pop();
  }

  reportConversions(count: number = Infinity): void {
    for (const place of new Set(this.conversions.splice(0, count))) this.giveAt(place, USED_AS_NUMBER);
  }

  private giveAt(place: Place, message: string): void {
    if (this.room < 0) return;
    const frame = place();
    const messages = this.given.get(frame?.id ?? "") ?? new Set();
    if (messages.has(message)) return;
    if (this.room-- === 0) {
      this.print(`Warnings after the first ${MOST_IN_A_CELL} are not shown.\n`);
      return;
    }
    if (this.given.size >= MOST_PLACES_KEPT) this.given.clear();
    this.given.set(frame?.id ?? "", messages.add(message));
    this.print(`${[`Warning: ${message}`, ...frameLines(frame ? [frame] : [])].join("\n")}\n`);
  }
}
