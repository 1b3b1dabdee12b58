import type { ForOfStatement, Identifier, Loop, Node } from "@babel/types";
import { ITERATOR } from "../../../../bindings/quickjs/binary/layout.ts";
import { OUTCOMES } from "../../compiler/outcomes.ts";
import { entriesOf } from "../../compiler/regions.ts";
import { CELLS, COSTS, ITERATION, POLLS } from "../model/program.ts";
import { CURSORS, INT, pathTo } from "../model/types.ts";
import { type Code, type Label, not } from "../wasm/code.ts";
import { elementPlace, expectIteration, lengthOf } from "./arrays.ts";
import type { Builder, Target, Value } from "./builder.ts";
import { Unsupported } from "./compilation.ts";
import { lowerEffect, lowerTest, operand } from "./expressions.ts";
import { unpack } from "./patterns.ts";
import { inBlock, initialize, inScope, lowerDeclaration, lowerStatement, markDeclared } from "./statements.ts";
import { addVariable, localPlace, namedPlace, outerPlace, type Place } from "./variables.ts";

/** The steps of a turn around the body. Each says whether it can complete. */
interface Turn {
  before?(target: Target): boolean;
  after?(target: Target): boolean;
}

export function lowerLoop(builder: Builder, loop: Loop, labels: string[]): boolean {
  if (loop.type === "ForOfStatement") return lowerForOf(builder, loop, labels);
  const init = loop.type === "ForStatement" ? loop.init : undefined;
  return inScope(builder, loop, [init], () => {
    if (init?.type === "VariableDeclaration") {
      if (!lowerDeclaration(builder, init)) return false;
    } else if (init && !builder.inStep(init, () => lowerEffect(builder, init))) return false;
    const test = (target: Target): boolean => lowerLoopTest(builder, loop, target);
    const turn =
      loop.type === "DoWhileStatement" ? { after: test } : { before: test, after: () => lowerUpdate(builder, loop) };
    return repeat(builder, loop, labels, turn);
  });
}

/** The hot loop is entered before its body, and all of its own variables are outer ones. */
export function lowerHotLoop(builder: Builder, loop: Loop, labels: string[]): void {
  const isForOf = loop.type === "ForOfStatement";
  const after = (target: Target): boolean =>
    isForOf ? advanceHotLoop(builder, loop) : lowerUpdate(builder, loop) && lowerLoopTest(builder, loop, target);
  repeat(builder, loop, labels, { after });
  builder.inStep(loop, () => builder.leave({ kind: "outcome", outcome: OUTCOMES.done }));
}

function repeat(builder: Builder, loop: Loop, labels: string[], { before, after }: Turn): boolean {
  const isHot = loop === builder.region.node;
  const [top, next]: Label[] = [{ name: "top" }, { name: "continue" }];
  const outerCost = builder.cost;
  builder.cost = COSTS.expression;
  const completes = inBlock(builder, { kind: "loop", labels, next }, (target) => {
    const code = builder.collect(() => {
      if (before && !before(target)) return;
      let goesOn = false;
      const body = builder.collect(() => {
        goesOn = lowerStatement(builder, loop.body);
      });
      const cause = isHot ? ({ kind: "outcome", outcome: OUTCOMES.again } as const) : ({ kind: "routine" } as const);
      const { cost } = builder;
      builder.inStep(loop.body, () => {
        // Where loops or calls inside poll, the fuel seldom runs out here.
        if (isHot && builder.usesFuel) builder.leaveIf(builder.word(CELLS.wantsPause), cause);
        builder.poll(isHot ? POLLS.head : POLLS.innerLoop, cost, cause);
      });
      builder.emit(["block", next, body]);
      if (!(goesOn || target.isContinued) || (after && !after(target))) return;
      builder.emit(["br", top]);
      builder.repeats ||= isHot;
    });
    builder.emit(["loop", top, code]);
    return false;
  });
  builder.cost = outerCost;
  return completes;
}

function lowerLoopTest(builder: Builder, loop: Loop, target: Target): boolean {
  const test = "test" in loop && loop.test;
  if (!test) return true;
  return builder.inStep(test, () => {
    builder.emit(["br_if", target.end, not(lowerTest(builder, test))]);
    target.isLeft = true;
  });
}

function lowerUpdate(builder: Builder, loop: Loop): boolean {
  const update = "update" in loop && loop.update;
  return !update || builder.inStep(update, () => lowerEffect(builder, update));
}

function lowerForOf(builder: Builder, loop: ForOfStatement, labels: string[]): boolean {
  const { left, right } = loop;
  const kind = entriesOf(right) ? "entries" : "values";
  return inScope(builder, loop, [left], () => {
    const [source, index] = [ITERATION.source, ITERATION.index].map((name) =>
      addVariable(builder, loop, { name, owner: loop, isConstant: false, isOptional: false, isDeclared: false }),
    );
    const [sourcePlace, indexPlace] = [source, index].map((variable) => localPlace(builder, variable, right));
    const starts = builder.inStep(loop, () => {
      const array = operand(builder, entriesOf(right) ?? right);
      expectIteration(builder, array.type, right, kind);
      sourcePlace.write(array);
      indexPlace.write({ type: INT, code: 0 });
    });
    source.isDeclared = index.isDeclared = true;
    const write = (target: Identifier, value: Value): void => {
      if (left.type === "VariableDeclaration") initialize(builder, left, target, value);
      else namedPlace(builder, target, target.name).write(value);
    };
    const before = (target: Target): boolean => {
      const finish = (): void => builder.emit(["br", target.end]);
      target.isLeft = builder.inStep(left, () =>
        advance(builder, left, sourcePlace.read(), kind, indexPlace, finish, write),
      );
      if (left.type === "VariableDeclaration") markDeclared(builder, left, left);
      return target.isLeft;
    };
    return starts && repeat(builder, loop, labels, { before });
  });
}

/** The index is the one in the interpreter's own iterator, which is also left to find the end. */
function advanceHotLoop(builder: Builder, loop: ForOfStatement): boolean {
  const state: Code = builder.word(CELLS.cursor);
  const index: Place = {
    read: () => builder.value(INT, ["i32.load", ITERATOR.index, state]),
    write: ({ code }) => builder.emit(["i32.store", ITERATOR.index, state, code]),
  };
  const isOwn = loop.left.type === "VariableDeclaration" && loop.left.kind !== "var";
  const write = (target: Identifier, value: Value): void => {
    const path = pathTo("variable", builder.owner, target.name);
    (isOwn ? outerPlace(builder, path, target, target.name, true) : namedPlace(builder, target, target.name)).write(
      value,
    );
  };
  return builder.inStep(loop.left, () => {
    const kind = builder.compilation.live.resolve(CURSORS.entries) ? "entries" : "values";
    if (!builder.compilation.live.resolve(CURSORS[kind]))
      throw new Unsupported(loop.right, "for…of is compiled for arrays and vectors only");
    const array = outerPlace(builder, CURSORS[kind], loop.right, builder.textOf(loop.right)).read();
    expectIteration(builder, array.type, loop.right);
    advance(
      builder,
      loop.left,
      array,
      kind,
      index,
      () => builder.leave({ kind: "outcome", outcome: OUTCOMES.next }),
      write,
    );
  });
}

function advance(
  builder: Builder,
  left: Node,
  array: Value,
  kind: keyof typeof CURSORS,
  index: Place,
  finish: () => void,
  write: (target: Identifier, value: Value) => void,
): void {
  const at = index.read();
  builder.when(["i32.ge_u", at.code, lengthOf(builder, array, left).code], finish);
  const pattern: Node = left.type === "VariableDeclaration" ? left.declarations[0].id : left;
  if (kind === "entries" && pattern.type !== "ArrayPattern") throw new Unsupported(left, "an entry is not taken apart");
  const element = elementPlace(builder, array, at, left).read();
  for (const [target, value] of unpack(builder, pattern, kind === "entries" ? [at, element] : element)) {
    if (target.type !== "Identifier") throw new Unsupported(target, "a member as a loop's variable is not compiled");
    write(target, value);
  }
  index.write(builder.value(INT, ["i32.add", at.code, 1]));
}
