import { docOfEntry, summaryOf } from "../../bindings/help/doc-comment.ts";
import { constructorLines, headlines } from "../../bindings/help/headlines.ts";
import { nameOf, type Topic } from "../../bindings/help/topics.ts";
import { COMMAND_NAMES } from "../api/commands.ts";
import type { Completion } from "../api/interpreter.ts";

/** The items whose text starts with the prefix; if there are none, those that do in another case. */
export function matching<Item>(items: Item[], prefix: string, textOf: (item: Item) => string): Item[] {
  const exact = items.filter((item) => textOf(item).startsWith(prefix));
  return exact.length > 0 ? exact : items.filter((item) => textOf(item).toLowerCase().startsWith(prefix.toLowerCase()));
}

/** In alphabetical order. Of two with one text, the first is kept. */
export function merged(items: Completion[]): Completion[] {
  const unique = [...new Map(items.toReversed().map((item) => [item.text, item])).values()];
  return unique.sort((a, b) => Number(a.text.toLowerCase() > b.text.toLowerCase()) * 2 - 1);
}

export function completionOf(topic: Topic): Completion {
  const { subject, owner } = topic;
  const text = nameOf(topic);
  const kinds = {
    function: owner ? "method" : "function",
    property: owner ? "property" : "variable",
    map: "variable",
    class: "class",
    alias: "class",
  } as const;
  const lines = subject.kind === "class" && !subject.abstract ? constructorLines(topic) : [];
  return {
    text,
    kind: kinds[subject.kind],
    signature: lines[0] ?? headlines(topic, text)[0],
    summary: summaryOf(docOfEntry(subject)),
  };
}

export function completeCommand(prefix: string): Completion[] {
  return merged(COMMAND_NAMES.filter((text) => text.startsWith(prefix)).map((text) => ({ text, kind: "keyword" })));
}
