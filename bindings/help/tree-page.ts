import { allEntries, type ClassEntry, type Entry, type GlueMap } from "../glue/map.ts";
import { allTypes } from "../glue/survey.ts";
import { docOfEntry, summaryOf } from "./doc-comment.ts";
import { type Page, type Row, section } from "./page.ts";

type Named = [name: string, entry: Entry];

/** Everything in a map, a line each: subclasses under their bases, and namespaces with their contents. */
export function treePage(map: GlueMap): Page {
  const entries = sorted(map);
  const ofKind = (kind: Entry["kind"]): Named[] => entries.filter(([, entry]) => entry.kind === kind);
  const classes = ofKind("class") as [string, ClassEntry][];
  const family = (named: [string, ClassEntry], depth: number): Row[] => [
    ...rowsOf(named, depth),
    ...classes.filter(([, { base }]) => base === named[1]).flatMap((child) => family(child, depth + 1)),
  ];
  const roots = classes.filter(([, { base }]) => !classes.some(([, other]) => other === base));
  const aliases = [...allTypes(map)].sort(byName).map(([code, { doc }]) => ({ code, text: summaryOf(doc) }));
  const plain = (kind: Entry["kind"]): Row[] => ofKind(kind).flatMap((named) => rowsOf(named, 0));
  return [
    ...section("Functions", plain("function")),
    ...section(
      "Classes",
      roots.flatMap((root) => family(root, 0)),
    ),
    ...section("Values", plain("property")),
    ...section("Namespaces", plain("map")),
    ...section("Types", aliases),
  ];
}

function rowsOf([name, entry]: Named, depth: number): Row[] {
  const inner = entry.kind === "map" ? sorted(entry).flatMap((named) => rowsOf(named, depth + 1)) : [];
  return [{ code: name, text: summaryOf(docOfEntry(entry)), depth }, ...inner];
}

function sorted(map: GlueMap): Named[] {
  return [...allEntries(map)].sort(byName);
}

function byName([a]: [string, unknown], [b]: [string, unknown]): number {
  return a.toLowerCase() < b.toLowerCase() ? -1 : 1;
}
