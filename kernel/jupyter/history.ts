import { field } from "./fields.ts";
import type { Content } from "./wire.ts";

/** History lasts as long as the process, so there is one session. */
const SESSION = 1;
/** The text of older results is forgotten beyond this. */
const MOST_OUTPUT_CHARACTERS = 4_000_000;

interface Entry {
  line: number;
  input: string;
  output: string | null;
}

/** The cells that were run with `store_history`. */
export class History {
  private readonly entries: Entry[] = [];
  private outputCharacters: number = 0;
  /** The entries before this one have lost their output. */
  private firstKept: number = 0;

  /** The number of the last cell. */
  get count(): number {
    return this.entries.length;
  }

  add(input: string): Entry {
    const entry: Entry = { line: this.count + 1, input, output: null };
    this.entries.push(entry);
    return entry;
  }

  setOutput(entry: Entry, text: string): void {
    entry.output = text;
    this.outputCharacters += text.length;
    while (this.outputCharacters > MOST_OUTPUT_CHARACTERS) {
      const oldest = this.entries[this.firstKept++];
      this.outputCharacters -= oldest.output?.length ?? 0;
      oldest.output = null;
    }
  }

  reply(request: Content): Content {
    const withOutput = field(request, "output", "boolean", false);
    const history = this.select(request).map(({ line, input, output }) => [
      SESSION,
      line,
      withOutput ? [input, output] : input,
    ]);
    return { status: "ok", history };
  }

  private select(request: Content): Entry[] {
    const access = field(request, "hist_access_type", "string");
    const last = (entries: Entry[]): Entry[] =>
      entries.slice(Math.max(0, entries.length - field(request, "n", "number", Infinity)));
    if (access === "tail") return last(this.entries);
    if (access === "range") {
      const session = field(request, "session", "number", 0);
      const [start, stop] = [field(request, "start", "number", 1), field(request, "stop", "number", 0) || Infinity];
      return session === 0 || session === SESSION
        ? this.entries.filter(({ line }) => line >= start && line < stop)
        : [];
    }
    if (access !== "search") throw new RangeError(`hist_access_type must be tail, range or search, not "${access}"`);
    const pattern = [...field(request, "pattern", "string", "*")];
    const found = this.entries.filter(({ input }) => matchesGlob([...input], pattern));
    if (!field(request, "unique", "boolean", false)) return last(found);
    const latest = new Map(found.map((entry) => [entry.input, entry]));
    return last(found.filter((entry) => latest.get(entry.input) === entry));
  }
}

/** Only the last `*` is ever retried. A regular expression could take exponential time, and stop the heartbeat. */
function matchesGlob(text: string[], pattern: string[]): boolean {
  let [at, next, star, resume] = [0, 0, -1, 0];
  while (at < text.length) {
    if (pattern[next] === "*") [star, resume] = [next++, at];
    else if (pattern[next] === "?" || pattern[next] === text[at]) [at, next] = [at + 1, next + 1];
    else if (star >= 0) [at, next] = [++resume, star + 1];
    else return false;
  }
  return pattern.slice(next).every((character) => character === "*");
}
