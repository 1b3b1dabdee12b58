// The text of OpenCV's FileStorage. Its YAML (`%YAML:1.0`, `{ x:1 }`) and its JSON (`.Nan`, comments) are dialects that
// general parsers refuse. JSON is read as YAML's flow style.
import { FormatError } from "../errors.ts";
import { checkInterrupt, reserve } from "../host.ts";

export type StorageNode = number | string | StorageNode[] | Map<string, StorageNode>;

const MOST_DEPTH = 64;
const BYTES_PER_NODE = 24;
const BYTES_PER_COLLECTION = 200;
const BLANK = /\s+|(?:#|\/\/).*/y;
const PROLOGUE = /%YAML.*|---(?=\s|$)/y;
const TAG = /!\S+/y;
const DASH = /-(?=\s|$)/y;
const QUOTED = /"[^"\\\n]*(?:\\.[^"\\\n]*){0,9999}"|'[^'\n]*(?:''[^'\n]*){0,9999}'/y;
/** OpenCV also takes `Viewer.PointSize:2`, with no space. */
const BLOCK_KEY = /(?:"[^"\n]*"|[^\s"'[{][^:#\n]{0,4096}):(?=\s|$)|(?<=^ {0,99})[a-z_][\w.-]{0,4096}:(?=[-\d."[])/imy;
const FLOW_KEY = /[^\s:,{}[\]][^:,{}[\]\n]*/y;
const BLOCK_SCALAR = /.+?(?=[ \t]#|$)/my;
const FLOW_SCALAR = /[^,[\]{}#\n]+/y;
const NUMBER = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const WORDS: ReadonlyMap<string, number> = new Map([
  [".nan", NaN],
  ["nan", NaN],
  [".inf", Infinity],
  ["+.inf", Infinity],
  ["-.inf", -Infinity],
  ["true", 1],
  ["false", 0],
]);
const ESCAPES: Readonly<Record<string, string>> = { n: "\n", r: "\r", t: "\t", b: "\b", f: "\f" };

export function parseStorage(text: string, path: string): Map<string, StorageNode> {
  return new StorageParser(text.includes("\n") ? text : text.replaceAll("\r", "\n"), path).document();
}

class StorageParser {
  private at: number = 0;
  private lineStart: number = 0;

  constructor(
    private readonly text: string,
    private readonly path: string,
  ) {}

  /** Appending to a file starts a new document, whose entries join those above. */
  document(): Map<string, StorageNode> {
    const entries = new Map<string, StorageNode>();
    for (this.skip(); this.at < this.text.length; this.skip()) {
      if (this.take(PROLOGUE) || this.take(/\.\.\./y)) continue;
      const node = this.block(-1, 0);
      if (!(node instanceof Map)) throw this.fault("names with values are expected");
      for (const [key, value] of node) this.put(entries, key, value);
    }
    return entries;
  }

  /** The value below or after a key or a dash, which stands in the column `parent`. */
  private block(parent: number, depth: number, isItem: boolean = false): StorageNode {
    const { lineStart } = this;
    this.skip();
    const tag = this.take(TAG);
    if (tag?.includes("binary")) throw this.fault("Base64 cannot be read: write the file without it");
    this.skip();
    const column = this.at - this.lineStart;
    const isBelow = this.lineStart > lineStart;
    const isList = this.sees(DASH);
    if (this.at === this.text.length || (isBelow && column < parent + (isList && !isItem ? 0 : 1))) return "";
    const mayNest = isBelow || isItem || depth === 0;
    const goesOn = (start: RegExp): boolean => {
      this.skip();
      return this.at - this.lineStart === column && this.sees(start);
    };
    if (mayNest && isList) {
      const items = this.opened<StorageNode[]>([], depth);
      while (goesOn(DASH) && this.take(DASH)) items.push(this.block(column, depth + 1, true));
      return items;
    }
    if (mayNest && this.sees(BLOCK_KEY)) {
      const entries = this.opened(new Map<string, StorageNode>(), depth);
      while (goesOn(BLOCK_KEY) && !this.sees(DASH)) {
        const key = (this.take(BLOCK_KEY) as string)
          .slice(0, -1)
          .trim()
          .replace(/^"(.*)"$/, "$1");
        this.put(entries, key, this.block(column, depth + 1));
      }
      if (this.at < this.text.length && this.at - this.lineStart > column)
        throw this.fault("this does not line up with the names above");
      return entries;
    }
    if (this.sees(/[|>&*]/y)) throw this.fault("YAML's anchors and blocks of text cannot be read");
    return this.flow(depth, BLOCK_SCALAR);
  }

  private flow(depth: number, scalar: RegExp = FLOW_SCALAR): StorageNode {
    this.skip();
    if (this.take(TAG)) this.skip();
    if (this.mark("[")) {
      const items = this.opened<StorageNode[]>([], depth);
      this.each("]", () => items.push(this.flow(depth + 1)));
      return items;
    }
    if (this.mark("{")) {
      const entries = this.opened(new Map<string, StorageNode>(), depth);
      this.each("}", () => {
        const key = this.quoted() ?? this.take(FLOW_KEY)?.trim();
        if (key === undefined || !this.mark(":")) throw this.fault("a name and a colon are expected");
        this.put(entries, key, this.flow(depth + 1));
      });
      return entries;
    }
    const quoted = this.quoted();
    if (quoted !== undefined) return quoted;
    const plain = this.take(scalar)?.trim();
    if (plain === undefined) throw this.fault("a value is expected");
    return NUMBER.test(plain) ? Number(plain) : (WORDS.get(plain.toLowerCase()) ?? plain);
  }

  private each(closer: string, readItem: () => void): void {
    while (!this.mark(closer)) {
      readItem();
      if (!this.mark(",") && this.text[this.at] !== closer) throw this.fault(`"," or "${closer}" is expected`);
    }
  }

  private quoted(): string | undefined {
    const token = this.take(QUOTED);
    if (token === undefined && this.sees(/["']/y)) throw this.fault("this quote is not closed on its line");
    if (token?.[0] !== '"') return token?.slice(1, -1).replaceAll("''", "'");
    return token
      .slice(1, -1)
      .replace(/\\(u[\da-f]{4}|x[\da-f]{2}|.)/gi, (_, code: string) =>
        code.length > 1 ? String.fromCharCode(Number.parseInt(code.slice(1), 16)) : (ESCAPES[code] ?? code),
      );
  }

  private put(entries: Map<string, StorageNode>, key: string, value: StorageNode): void {
    if (entries.has(key)) throw this.fault(`"${key}" has come twice`);
    entries.set(key, value);
  }

  private opened<Collection>(collection: Collection, depth: number): Collection {
    if (depth > MOST_DEPTH) throw this.fault("the values are nested too deeply");
    reserve(BYTES_PER_COLLECTION);
    return collection;
  }

  private mark(character: string): boolean {
    this.skip();
    const isThere = this.text[this.at] === character;
    if (isThere) this.at++;
    return isThere;
  }

  private skip(): void {
    for (let blank = this.take(BLANK); blank; blank = this.take(BLANK)) {
      const lineEnd = blank.lastIndexOf("\n");
      if (lineEnd >= 0) this.lineStart = this.at - blank.length + lineEnd + 1;
    }
  }

  private sees(pattern: RegExp): boolean {
    pattern.lastIndex = this.at;
    return pattern.test(this.text);
  }

  private take(pattern: RegExp): string | undefined {
    if (!this.sees(pattern)) return undefined;
    checkInterrupt();
    reserve(BYTES_PER_NODE);
    const start = this.at;
    this.at = pattern.lastIndex;
    return this.text.slice(start, this.at);
  }

  private fault(problem: string): FormatError {
    let line = 1;
    for (let at = this.text.indexOf("\n"); at >= 0 && at < this.at; at = this.text.indexOf("\n", at + 1)) line++;
    const cause = this.at < this.text.length ? problem : `${problem}, but the file ends. It may be cut off`;
    return new FormatError(`"${this.path}", line ${line}: ${cause}`);
  }
}
