// OpenCV's dialect is not valid YAML (`%YAML:1.0`, `{ key:1 }`), and its files can be too large to hold as a document.
// So this reads the little that a vocabulary needs: keys with scalars, and where each item of a list begins.
import { FormatError } from "../../../core/errors.ts";
import { reserve } from "../../../core/host.ts";

export interface EntryHandler {
  /** A key whose value is a list or a map. */
  open(key: string): void;
  /** The start of a list's item or of a map in braces. */
  item(): void;
  scalar(key: string, value: string, line: number): void;
}

/** A comment, a key, a quoted string (perhaps open to the line's end), a mark or a plain scalar. */
const TOKEN = /[\s,}\]]*(?:#.*|["']?(\w+)["']?\s*:|(["'])([^"']*)(["']?)|([{[]|-(?=\s|$))|([^,{}[\]#]+)|$)/y;

/** Reports the entries in order. */
export function readEntries(lines: Iterable<string>, handler: EntryHandler): void {
  let number = 0;
  let key: string | undefined;
  let openString: string | undefined;
  const take = (value: string): void => {
    if (key !== undefined) handler.scalar(key, value, number);
    key = undefined;
  };
  for (const line of lines) {
    number++;
    let position = 0;
    if (openString !== undefined) {
      position = line.search(/["']|$/);
      reserve(position);
      openString += ` ${line.slice(0, position)}`;
      if (position++ === line.length) continue;
      take(openString.replaceAll("\\", ""));
      openString = undefined;
    }
    while (position < line.length) {
      TOKEN.lastIndex = position;
      const [, name, quote, quoted, closingQuote, mark, plain] = TOKEN.exec(line) ?? [];
      position = TOKEN.lastIndex || line.length;
      if (name !== undefined || mark !== undefined) {
        if (key !== undefined) handler.open(key);
        key = name;
        if (mark === "{" || mark === "-") handler.item();
      } else if (quote && !closingQuote) openString = key && quoted;
      else if (quote) take(quoted);
      else if (plain) take(plain.trim());
    }
  }
  if (openString !== undefined) throw new FormatError(`it ends inside the quotes of "${key}": it is cut off`);
}
