// The report of `%explain`.
import type { Node } from "@babel/types";
import { endOf, startOf } from "../compiler/ast.ts";
import { isLoop } from "../compiler/regions.ts";
import type { Surprise } from "./model/program.ts";
import { type Region, regionAt, type Source } from "./model/region.ts";
import type { Spot } from "./spot.ts";

const LONGEST_HEAD = 60;

/** `cell` is the code that was run, and `spots` are all that offered themselves meanwhile, wherever they are. */
export function explain(cell: Source | undefined, spots: Map<Region, Spot>): string {
  const unmarked = [...(cell?.nodes.keys() ?? [])]
    .map((start) => regionAt(cell as Source, start) as Region)
    .filter(({ node, survey }) => isLoop(node) && survey.obstacle);
  const compiled = [...spots]
    .filter(([, { variants, hasRested }]) => variants.length > 0 && !hasRested)
    .map(([region]) => region);
  const isInside = (inner: Region, outer: Region): boolean =>
    inner !== outer &&
    inner.source === outer.source &&
    startOf(outer.node) <= startOf(inner.node) &&
    endOf(inner.node) <= endOf(outer.node);
  const regions = [...unmarked, ...spots.keys()]
    .filter((region) => !compiled.some((outer) => isInside(region, outer)))
    .sort((a, b) => a.source.firstSpot + startOf(a.node) - (b.source.firstSpot + startOf(b.node)));
  const place = (region: Region, node: Node): string => placeOf(region, node, cell);
  const lines = regions.flatMap((region) => report(region, spots.get(region), place));
  return `${lines.length > 0 ? lines.join("\n") : "Nothing was compiled: no loop, recursion or callback on elements ran."}\n`;
}

function report(region: Region, spot: Spot | undefined, place: (region: Region, node: Node) => string): string[] {
  const { program } = spot?.variants[0] ?? {};
  const { obstacle } = region.survey;
  const title = (subject: Region): string => `${place(subject, subject.node)}: ${headOf(subject)}`;
  // A callback's loop is ours, and the callback is the first function that it calls.
  const subject = region.source.unit.isHidden ? (program?.callees[0] ?? spot?.refusal?.cause?.region) : region;
  const heading = subject && !subject.source.unit.isHidden ? title(subject) : "A callback";
  const because = (owner: Region, { node, reason }: Pick<Surprise, "node" | "reason">): string =>
    owner.source.unit.isHidden ? reason : `${place(owner, node)}: ${reason}`;
  if (obstacle) return [heading, `  not compiled. ${because(region, obstacle)}`];
  if (!spot || !program) {
    const { cause, reason = "its types keep changing" } = spot?.refusal ?? {};
    return [heading, `  not compiled. ${cause ? because(cause.region ?? region, cause) : reason}`];
  }
  const callees = program.callees.filter((callee) => callee !== subject).map(title);
  const surprises = program.exits.flatMap(({ cause, region: owner }) => {
    if (cause.kind !== "surprise") return [];
    const count = spot.surprises.get(cause) ?? 0;
    const times = `${count.toLocaleString("en")} ${count === 1 ? "time" : "times"}`;
    return count > 0 || cause.isCertain
      ? [`  the interpreter took over ${times} at ${because(cause.region ?? owner, cause)}`]
      : [];
  });
  const verdict = spot.hasRested
    ? "  compiled, but mostly interpreted, since each run of it does too little"
    : "  compiled";
  return [heading, verdict, ...callees.map((callee) => `  with ${callee}`), ...new Set(surprises)];
}

function placeOf({ source }: Region, node: Node, cell: Source | undefined): string {
  const line = node.loc?.start.line ?? 1;
  return source === cell ? `line ${line}` : `${source.unit.title}:${line}`;
}

function headOf({ source, node }: Region): string {
  const end =
    node.type === "DoWhileStatement" || node.body.type !== "BlockStatement" ? endOf(node) : startOf(node.body);
  const head = source.emitter.source.slice(startOf(node), end).replace(/\s+/g, " ").trim();
  return head.length > LONGEST_HEAD ? `${head.slice(0, LONGEST_HEAD)}…` : head;
}
