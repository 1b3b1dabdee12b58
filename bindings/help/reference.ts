import { createMap, type GlueMap } from "../glue/map.ts";
import { docOfEntry, summaryOf } from "./doc-comment.ts";
import { escapeProse, toMarkdown } from "./markdown.ts";
import { type Page, type Row, section } from "./page.ts";
import { introduction, membersByOrigin, operatorsNote } from "./topic-page.ts";
import { allTopics, type Topic } from "./topics.ts";

const CHAPTERS: [title: string, kinds: Topic["subject"]["kind"][]][] = [
  ["Functions", ["function"]],
  ["Classes", ["class"]],
  ["Values and namespaces", ["property", "map"]],
  ["Types", ["alias"]],
];

/** All of a map as Markdown: a table of contents, then each name once. */
export function referenceOf(map: GlueMap): string {
  const topics = allTopics(map)
    .filter(({ owner }) => !owner)
    .sort((a, b) => a.path.localeCompare(b.path, "en"));
  const chapters = CHAPTERS.map(([title, kinds]) => ({
    title,
    topics: topics.filter(({ subject }) => kinds.includes(subject.kind)),
  }));
  const contents = chapters.map(({ title, topics }) =>
    [`| ${title} | |`, "|---|---|", ...topics.map(contentsLine)].join("\n"),
  );
  const bodies = chapters.flatMap(({ title, topics }) => [`## ${title}`, ...topics.map(entryOf)]);
  return `${[...contents, ...bodies].join("\n\n")}\n`;
}

/** Headings would give `Plot` and `plot` one anchor. */
function anchorOf({ path, subject }: Topic): string {
  return `${subject.kind}-${path.toLowerCase().replace(/\W/g, "-")}`;
}

function contentsLine(topic: Topic): string {
  const summary = escapeProse(summaryOf(docOfEntry(topic.subject)) ?? "").replace(/(?<!\\)\|/g, "\\|");
  return `| [${escapeProse(topic.path)}](#${anchorOf(topic)}) | ${summary} |`;
}

function entryOf(topic: Topic): string {
  const { subject } = topic;
  const page = titled(topic, 3);
  if (subject.kind === "class") {
    const [own] = membersByOrigin(topic, subject);
    const pages = own.members.map((member) => titled(member, 4));
    const rows = pages.map(asRow);
    page.push(
      ...operatorsNote(subject),
      ...section(
        "Members",
        rows.filter((row) => row !== undefined),
      ),
      ...pages.filter((_, index) => !rows[index]).flat(),
    );
  }
  return `<a id="${anchorOf(topic)}"></a>\n\n${toMarkdown(page)}`;
}

/** A member with no more than signatures and one paragraph fits in a list. */
function asRow([, code, text, ...more]: Page): Row | undefined {
  if (code.kind !== "code" || text?.kind !== "prose" || more.length > 0 || /\n\s*[\n|-]/.test(text.text))
    return undefined;
  return { code: code.text, text: text.text };
}

/** Aliases have a chapter of their own, so they are not explained wherever they are used. */
function titled(topic: Topic, level: number): Page {
  return [{ kind: "heading", text: topic.path, level }, ...introduction(createMap(), topic)];
}
