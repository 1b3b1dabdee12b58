import type { Topic } from "./topics.ts";

export interface DocComment {
  text: string;
  examples: string[];
}

/** Takes the examples out of a doc comment. Other tags become paragraphs. */
export function parseDoc(doc: string | undefined): DocComment {
  const paragraphs: string[] = [];
  const examples: string[] = [];
  for (const part of (doc ?? "").split(/^(?=@\w)|[ \t]+(?=@example\b)/m)) {
    const [, tag, body] = /^(?:@(\w+)[ \t]*)?(.*)$/s.exec(part) as string[];
    if (tag === "example") examples.push(body.replace(/^```.*$/gm, "").trim());
    else if (tag === "param") paragraphs.push(body.replace(/^(?:\{.*?\}\s*)?(\S+)\s*(- )?/, "`$1`: "));
    else paragraphs.push(tag ? `${tag[0].toUpperCase()}${tag.slice(1)}: ${body}` : body);
  }
  const text = paragraphs.map((paragraph) => paragraph.trim()).join("\n\n");
  return { text: text.replace(/\{@link\s+([^}]*)\}/g, "`$1`").trim(), examples };
}

/** The first sentence, on one line. */
export function summaryOf(doc: string | undefined): string | undefined {
  const paragraph = parseDoc(doc)
    .text.split(/\n\s*\n|\n(?=- )/)[0]
    .replace(/\s+/g, " ");
  return /^.*?(?<!\be\.g|\bi\.e|\bal|\.)\.(?= |$)/.exec(paragraph)?.[0] ?? (paragraph || undefined);
}

export function docOfEntry(entry: Topic["subject"]): string | undefined {
  return entry.kind === "function" ? entry.signatures.find(({ doc }) => doc)?.doc : entry.doc;
}
