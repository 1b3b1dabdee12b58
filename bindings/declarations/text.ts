import { type FieldLayout, formatField } from "../glue/format.ts";
import type { Field } from "../glue/type.ts";

/** A doc comment with its line break, or nothing. The text cannot end the comment, nor steer a terminal. */
export function comment(doc: string | undefined): string {
  if (!doc) return "";
  const lines = doc
    .replaceAll("*/", "*\\/")
    .split(/\r\n|[\r\n\u2028\u2029]/)
    .map((line) => line.replace(/(?!\t)\p{Cc}/gu, "\ufffd"));
  if (lines.length === 1) return `/** ${lines[0]} */\n`;
  return `/**\n${lines.map((line) => ` * ${line}`.trimEnd()).join("\n")}\n */\n`;
}

export function block(head: string, items: string[]): string {
  const body = items.length === 0 ? "{}" : `{\n${items.join("\n").replace(/^(?=.)/gm, "  ")}\n}`;
  return head ? `${head} ${body}` : body;
}

/** Fields get a line each when there are comments to show. */
export const withComments: FieldLayout = (fields: Field[]): string => {
  const texts = fields.map((field) => comment(field.doc) + formatField(field, withComments));
  if (texts.length > 0 && !texts.some((text) => text.includes("\n"))) return `{ ${texts.join("; ")} }`;
  return block(
    "",
    texts.map((text) => `${text};`),
  );
};
