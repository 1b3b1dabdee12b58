import type { Entry, GlueMap } from "../../bindings/glue/map.ts";
import { toMarkdown } from "../../bindings/help/markdown.ts";
import type { Page } from "../../bindings/help/page.ts";
import { toPlainText } from "../../bindings/help/plain-text.ts";
import { suggestTopics } from "../../bindings/help/suggest.ts";
import { topicPage } from "../../bindings/help/topic-page.ts";
import { allTopics, searchTopics, type Topic } from "../../bindings/help/topics.ts";
import { treePage } from "../../bindings/help/tree-page.ts";
import type { MimeBundle } from "../api/events.ts";
import { counterpartOf } from "./habits.ts";

/**
 * Help on a dotted name or an entry of `map`; with neither, a list of them all. It is
 * synchronous and needs no compiler.
 */
export function helpOn(map: GlueMap, subject: string | Entry | undefined, columns?: number): MimeBundle | undefined {
  if (subject === undefined) return bundleOf(treePage(map), columns);
  const topics =
    typeof subject === "string" ? searchTopics(map, subject) : allTopics(map).filter((one) => one.subject === subject);
  return topics.length > 0 ? bundleOf(pageOf(map, topics), columns) : undefined;
}

/** What to say when `helpOn` has nothing for a name. */
export function noHelpMessage(map: GlueMap, name: string): string {
  const suggestions = suggestTopics(map, name);
  const list = new Intl.ListFormat("en-GB", { type: "disjunction" }).format(suggestions);
  const example = counterpartOf(name.slice(name.lastIndexOf(".") + 1));
  const advice = example ? ` Write as in ${example}` : list && ` Did you mean ${list}?`;
  return `There is no help on ${JSON.stringify(name)}.${advice}`;
}

export function pageOf(map: GlueMap, topics: Topic[]): Page {
  return topics.flatMap((topic) => topicPage(map, topic));
}

export function bundleOf(page: Page, columns = 80): MimeBundle {
  return { "text/plain": toPlainText(page, Math.min(columns, 120)), "text/markdown": toMarkdown(page) };
}
