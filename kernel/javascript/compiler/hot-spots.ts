// A loop, or a function that may recurse, counts its turns and now and then offers itself to the numeric tier:
//   { n = tier.begin(id); while (test) { if (--n < 0) { n = tier.run(id, () => [its, variables]); …jumps } body } }
// `run` gives the turns until the next offer, or an outcome if it has done some of the work.
import type { Function as FunctionNode, Loop, Node } from "@babel/types";
import { startOf } from "./ast.ts";
import type { Emitter } from "./emitter.ts";
import { OUTCOMES, TIER } from "./outcomes.ts";
import { closing, type Piece } from "./pieces.ts";
import { continuesOf, isLoop, type Survey, survey } from "./regions.ts";

/** What goes in place of a loop's own head, given what to make of the value that a `for…of` goes through. */
export type Head = (iterated: (source: Piece) => Piece) => Piece;

/** Undefined unless the statement is a loop, with or without labels. */
export function labelledLoop(node: Node, labels: string[] = []): { loop: Loop; labels: string[] } | undefined {
  if (node.type === "LabeledStatement") return labelledLoop(node.body, [...labels, node.label.name]);
  return isLoop(node) ? { loop: node, labels } : undefined;
}

export function surveyLoop({ scopes }: Emitter, loop: Loop, labels: string[]): Survey {
  const found = survey(loop, labels, scopes);
  if (loop.type === "ForInStatement") found.obstacle ??= { node: loop, reason: "for…in is not compiled" };
  return found;
}

export function surveyFunction({ scopes }: Emitter, node: FunctionNode): Survey {
  const found = survey(node.body, [], scopes);
  const isPlain = !node.async && !node.generator && !("kind" in node && node.kind !== "method");
  if (!isPlain) found.obstacle ??= { node, reason: "async functions, generators and accessors are not compiled" };
  return found;
}

/** The loop ends in `void 0`, since its value as a statement would depend on who ran the last turn. */
export function emitLoop(emitter: Emitter, loop: Loop, labels: string[], head?: Head): Piece {
  const { firstSpot } = emitter.options;
  const found = firstSpot === undefined ? undefined : surveyLoop(emitter, loop, labels);
  const labelled = labels.map((label) => `${label}: `);
  if (firstSpot === undefined || !found || found.obstacle) {
    return ["{ ", labelled, emitParts(emitter, loop, labels, "", (source) => source, head), "; void 0; }"];
  }
  return emitter.withTemporaries((temporaries) => {
    const id = firstSpot + startOf(loop);
    const turns = temporaries.take();
    const cursor = loop.type === "ForOfStatement" ? temporaries.take() : undefined;
    const jumps = found.jumps.map((jump, index) => [
      `if (${turns} === ${OUTCOMES.firstJump - index}) `,
      emitter.replacements.get(jump)?.() ??
        `${jump.type === "BreakStatement" ? "break" : "continue"} ${jump.label?.name};`,
    ]);
    const isResumed = emitter.replacements.has(found.returns[0]);
    const hook = [
      `if (--${turns} < 0) { ${turns} = `,
      offer(id, found, startOf(loop), cursor),
      `; if (${turns} === ${OUTCOMES.done}) break; if (${turns} === ${OUTCOMES.next}) break ${turnOf(loop)}; `,
      jumps,
      found.returns.length > 0 ? `if (typeof ${turns} === "object") return ${turns}${isResumed ? "" : "[0]"};` : "",
      "} ",
    ];
    const iterated = (source: Piece): Piece => [`(${cursor} = ${TIER}.cursor(`, source, "))"];
    const parts = emitParts(emitter, loop, labels, hook, iterated, head);
    return [`{ ${turns} = ${TIER}.begin(${id}); `, labelled, parts, cursor ? `; ${cursor} =` : ";", " void 0; }"];
  });
}

/** What a function's body starts with. */
export function emitFunctionHook(emitter: Emitter, node: FunctionNode): Piece {
  const { firstSpot } = emitter.options;
  if (firstSpot === undefined || !emitter.mayRecurse(node)) return "";
  const found = surveyFunction(emitter, node);
  if (found.obstacle) return "";
  const id = firstSpot + startOf(node);
  return emitter.withTemporaries((temporaries) => {
    const outcome = temporaries.take();
    const run = [`typeof (${outcome} = `, offer(id, found, startOf(node)), `) === "object"`];
    return [`if (!(--${TIER}.patience[${id}] >= 0) && `, run, `) return ${outcome}[0]; `];
  });
}

function offer(id: number, { names, usesThis }: Survey, anchor: number, cursor?: string): Piece {
  const scope = `() => [${[...names, ...(usesThis ? ["this"] : [])]}]`;
  return [`${TIER}.run(${id}, ${scope}${cursor ? `, ${cursor}` : ""}`, closing(")", anchor)];
}

const turnOf = (loop: Loop): string => `$$turn${startOf(loop)}`;

/**
 * After `continue`, the engine forgets to give a `for` loop new variables, so functions made in different turns would
 * share them. Breaking out of a block around the body does the same job right.
 */
function emitParts(
  emitter: Emitter,
  loop: Loop,
  labels: string[],
  hook: Piece,
  iterated: (source: Piece) => Piece,
  head?: Head,
): Piece {
  const leaveTurn = (): Piece => `break ${turnOf(loop)};`;
  const jumps = loop.type === "ForStatement" ? continuesOf(loop, labels) : [];
  const replacements = new Map(jumps.map((jump) => [jump, leaveTurn]));
  const body = (): Piece => [
    `${turnOf(loop)}: { `,
    hook,
    emitter.replacing(replacements, () => emitter.emit(loop.body)),
    " }",
  ];
  if (head) return [head(iterated), body()];
  return emitter.emitLoopParts(loop, (part) => {
    if (part === loop.body) return body();
    return loop.type === "ForOfStatement" && part === loop.right ? iterated(emitter.emit(part)) : undefined;
  });
}
