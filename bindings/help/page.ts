/** Help, before it is laid out for a terminal or as Markdown. */
export type Page = Block[];

export type Block =
  | { kind: "heading"; text: string; level: number }
  | { kind: "code"; text: string }
  /** Paragraphs and lists, with `code` in backticks. */
  | { kind: "prose"; text: string }
  | { kind: "list"; rows: Row[] };

export interface Row {
  code: string;
  text?: string;
  /** How far the row is indented, in a tree. */
  depth?: number;
}

export function prose(text: string | undefined): Page {
  return text ? [{ kind: "prose", text }] : [];
}

/** A list under a label, or nothing if it has no rows. */
export function section(label: string, rows: Row[]): Page {
  return rows.length === 0 ? [] : [...prose(`${label}:`), { kind: "list", rows }];
}
