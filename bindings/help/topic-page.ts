import type { ClassEntry, GlueMap, Operator } from "../glue/map.ts";
import { allOperators, allTypes, ancestry, ownEntries } from "../glue/survey.ts";
import type { Signature } from "../glue/type.ts";
import { docOfEntry, parseDoc, summaryOf } from "./doc-comment.ts";
import { constructorLines, headlines, operatorUsage } from "./headlines.ts";
import { type Page, prose, type Row, section } from "./page.ts";
import { nameOf, type Topic, topicsInside } from "./topics.ts";
import { treePage } from "./tree-page.ts";
import { fieldRows, typeNotes } from "./type-notes.ts";

/** A topic's signatures, text and examples, and a list of what is inside it. */
export function topicPage(map: GlueMap, topic: Topic): Page {
  const { subject } = topic;
  if (subject.kind === "map") return [...introduction(map, topic), ...treePage(subject)];
  return [...introduction(map, topic), ...(subject.kind === "class" ? memberLists(topic, subject) : [])];
}

/** A topic's page without the list of what is inside it. */
export function introduction(map: GlueMap, topic: Topic): Page {
  const { subject, path } = topic;
  const lines = headlines(topic, path).map((line) => modifiers(topic) + line);
  if (subject.kind === "function") {
    const operators = operatorRows(topic.isStatic ? undefined : topic.owner).filter(
      ({ text }) => text === nameOf(topic),
    );
    const usage = operators.map(({ code }) => `\`${code}\``).join(", ");
    return overloadsPage(map, lines, subject.signatures, prose(usage && `As an operator: ${usage}.`));
  }
  const { text, examples } = parseDoc(subject.doc);
  const page: Page = [{ kind: "code", text: lines[0] }, ...prose(text)];
  if (subject.kind === "alias" && subject.type.kind === "object" && subject.type.fields.some(({ doc }) => doc)) {
    page.push(...section("Fields", fieldRows(subject.type.fields)));
  }
  page.push(...examplesPage(examples));
  if (subject.kind === "class") {
    page.push(...overloadsPage(map, constructorLines(topic), subject.construct?.signatures ?? [], []));
  }
  return page;
}

export function operatorsNote(entry: ClassEntry): Page {
  const operators = operatorRows(entry).map(({ code, text }) => `\`${code}\` (${text})`);
  return prose(operators.length > 0 ? `Operators: ${operators.join(", ")}.` : undefined);
}

function operatorRows(entry: ClassEntry | undefined): Row[] {
  const operators = Object.entries(entry ? allOperators(entry) : {});
  return operators.map(([operator, method]) => ({ code: operatorUsage(operator as Operator), text: method }));
}

/** The statics and members that a class has from each of its ancestors, itself first. Overridden ones are left out. */
export function membersByOrigin(topic: Topic, entry: ClassEntry): { origin: ClassEntry; members: Topic[] }[] {
  const all = topicsInside(topic);
  return ancestry(entry).map((origin) => {
    const { members, statics, base } = origin;
    const declared = new Set([
      ...ownEntries(members, base?.members).values(),
      ...ownEntries(statics, base?.statics).values(),
    ]);
    return { origin, members: all.filter(({ subject }) => subject.kind !== "alias" && declared.has(subject)) };
  });
}

function memberLists(topic: Topic, entry: ClassEntry): Page {
  const rowOf = (member: Topic): Row => ({
    code: headlines(member, modifiers(member) + nameOf(member)).join("\n"),
    text: summaryOf(docOfEntry(member.subject)),
  });
  return [
    ...operatorsNote(entry),
    ...membersByOrigin(topic, entry).flatMap(({ origin, members }) =>
      section(origin === entry ? "Members" : `Inherited from ${origin.name}`, members.map(rowOf)),
    ),
  ];
}

function modifiers({ subject, isStatic }: Topic): string {
  return `${isStatic ? "static " : ""}${subject.kind === "property" && !subject.set ? "readonly " : ""}`;
}

/** An overload without text of its own stands with the one before it. */
function overloadsPage(map: GlueMap, lines: string[], signatures: Signature[], notes: Page): Page {
  const docs = signatures.map(({ doc }) => parseDoc(doc));
  const starts = docs.flatMap(({ text }, index) => (index === 0 || text ? [index] : []));
  return [
    ...starts.flatMap(
      (start, group): Page => [
        { kind: "code", text: lines.slice(start, starts[group + 1]).join("\n") },
        ...prose(docs[start].text),
      ],
    ),
    ...notes,
    ...typeNotes(signatures, allTypes(map)),
    ...examplesPage(docs.flatMap(({ examples }) => examples)),
  ];
}

function examplesPage(examples: string[]): Page {
  return examples.length === 0 ? [] : [...prose("Example:"), { kind: "code", text: examples.join("\n\n") }];
}
