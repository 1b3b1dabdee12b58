// Each function here says whether its statement can complete, since the code after one that cannot is not compiled.
import type {
  BreakStatement,
  ContinueStatement,
  Identifier,
  IfStatement,
  Node,
  SwitchStatement,
  VariableDeclaration,
} from "@babel/types";
import { isTypeOnly, targetsOf } from "../../compiler/ast.ts";
import { labelledLoop } from "../../compiler/hot-spots.ts";
import { OUTCOMES } from "../../compiler/outcomes.ts";
import type { Code, Label } from "../wasm/code.ts";
import { equality } from "./arithmetic.ts";
import type { Builder, Target, Value, Variable } from "./builder.ts";
import { Unsupported } from "./compilation.ts";
import { destructure, isPure, lowerEffect, lowerExpression, lowerTest, operand } from "./expressions.ts";
import { lowerReturn } from "./functions.ts";
import { lowerLoop } from "./loops.ts";
import { addVariable, localPlace, namedPlace } from "./variables.ts";

export function lowerStatement(builder: Builder, node: Node): boolean {
  if (isTypeOnly(node)) return true;
  const labelled = labelledLoop(node);
  if (labelled && labelled.loop.type !== "ForInStatement") return lowerLoop(builder, labelled.loop, labelled.labels);
  switch (node.type) {
    case "EmptyStatement":
    case "DebuggerStatement":
      return true;
    case "ExpressionStatement":
      return builder.inStep(node, () => lowerEffect(builder, node.expression));
    case "VariableDeclaration":
      return lowerDeclaration(builder, node);
    case "BlockStatement":
      return inScope(builder, node, node.body, () =>
        node.body.every((statement) => lowerStatement(builder, statement)),
      );
    case "IfStatement":
      return lowerIf(builder, node);
    case "SwitchStatement":
      return lowerSwitch(builder, node);
    case "LabeledStatement":
      return inBlock(builder, { kind: "block", labels: [node.label.name] }, () => lowerStatement(builder, node.body));
    case "BreakStatement":
    case "ContinueStatement":
      return lowerJump(builder, node);
    case "ReturnStatement":
      builder.inStep(node, () => lowerReturn(builder, node.argument));
      return false;
    case "TryStatement":
      // Compiled code never throws: the interpreter does, and has the handler by then.
      return node.finalizer ? refuse(builder, node, "finally") : lowerStatement(builder, node.block);
    default:
      return refuse(
        builder,
        node,
        node.type === "ThrowStatement" ? "throw" : labelled ? "for…in" : "this kind of statement",
      );
  }
}

/** Runs `lower` with the `let`, `const` and `class` names among `statements` in scope. */
export function inScope(
  builder: Builder,
  owner: Node,
  statements: (Node | null | undefined)[],
  lower: () => boolean,
): boolean {
  const mark = builder.variables.length;
  for (const statement of statements.filter(isLexical)) {
    const isConstant = statement.type === "VariableDeclaration" && statement.kind === "const";
    for (const target of targetsOf(statement)) {
      const isOptional =
        statement.type === "VariableDeclaration" &&
        statement.declarations.some(({ id, init }) => id === target && !init) &&
        !/^ForOf/.test(owner.type);
      addVariable(builder, target, { name: target.name, owner, isConstant, isOptional, isDeclared: false });
    }
  }
  const completes = lower();
  builder.variables.length = mark;
  return completes;
}

export function lowerDeclaration(builder: Builder, node: VariableDeclaration): boolean {
  return node.declarations.every((declarator) => {
    const { id, init } = declarator;
    const completes = builder.inStep(declarator, () => {
      if (init)
        destructure(builder, id, init, (target, value) => initialize(builder, node, target as Identifier, value));
      else if (node.kind !== "var") builder.emit(["set", variableOf(builder, id as Identifier).storage.isSet, 0]);
    });
    if (completes) markDeclared(builder, node, id);
    return completes;
  });
}

export function initialize(builder: Builder, { kind }: VariableDeclaration, target: Identifier, value: Value): void {
  const place =
    kind === "var"
      ? namedPlace(builder, target, target.name)
      : localPlace(builder, variableOf(builder, target), target);
  place.write(value);
}

export function markDeclared(
  builder: Builder,
  { kind }: VariableDeclaration,
  pattern: Node,
  isDeclared: boolean = true,
): void {
  if (kind !== "var") for (const target of targetsOf(pattern)) variableOf(builder, target).isDeclared = isDeclared;
}

/** A statement that `break` can leave. */
export function inBlock(builder: Builder, traits: Omit<Target, "end">, lower: (target: Target) => boolean): boolean {
  const target: Target = { ...traits, end: { name: "break" } };
  let completes = false;
  builder.targets.push(target);
  builder.emit([
    "block",
    target.end,
    builder.collect(() => {
      completes = lower(target);
    }),
  ]);
  builder.targets.pop();
  return completes || target.isLeft === true;
}

function isLexical(node: Node | null | undefined): node is Node {
  if (!node || isTypeOnly(node)) return false;
  return node.type === "ClassDeclaration" || (node.type === "VariableDeclaration" && node.kind !== "var");
}

function variableOf(builder: Builder, { name }: Identifier): Variable {
  return builder.variables.findLast((variable) => variable.name === name) as Variable;
}

function refuse(builder: Builder, node: Node, what: string): boolean {
  return builder.inStep(node, () => {
    throw new Unsupported(node, `${what} is not compiled`);
  });
}

function lowerIf(builder: Builder, node: IfStatement): boolean {
  let test: Code = 0;
  if (
    !builder.inStep(node, () => {
      test = builder.temporary("i32", lowerTest(builder, node.test));
    })
  )
    return false;
  let completes = !node.alternate;
  const lowerBranch = (branch: Node | null | undefined) => (): void => {
    if (branch && lowerStatement(builder, branch)) completes = true;
  };
  builder.when(test, lowerBranch(node.consequent), lowerBranch(node.alternate));
  return completes;
}

/** Each case's code follows the end of a block of its own, and a chain of tests leaves the right block. */
function lowerSwitch(builder: Builder, node: SwitchStatement): boolean {
  const { cases } = node;
  if (cases.some(({ test, consequent }) => (test && !isPure(test)) || consequent.some(isLexical))) {
    return refuse(builder, node, "a case with a call for its value, or a declaration outside braces,");
  }
  return inBlock(builder, { kind: "switch", labels: [] }, (target) => {
    const starts = cases.map((): Label => ({ name: "case" }));
    const fallback = cases.findIndex(({ test }) => !test);
    let completes = true;
    let code = builder.collect(() => {
      completes = builder.inStep(node, () => {
        const value = operand(builder, node.discriminant);
        for (const [index, { test }] of cases.entries()) {
          if (test)
            builder.emit([
              "br_if",
              starts[index],
              equality(builder, value, lowerExpression(builder, test), true, test),
            ]);
        }
        builder.emit(["br", starts[fallback] ?? target.end]);
      });
    });
    target.isLeft = completes && fallback < 0;
    for (const [index, { consequent }] of completes ? cases.entries() : []) {
      const body = builder.collect(() => {
        completes = consequent.every((one) => lowerStatement(builder, one));
      });
      code = [["block", starts[index], code], ...body];
    }
    builder.emit(...code);
    return completes;
  });
}

function lowerJump(builder: Builder, node: BreakStatement | ContinueStatement): boolean {
  const isBreak = node.type === "BreakStatement";
  const target = builder.targets.findLast(({ kind, labels }) =>
    node.label ? labels.includes(node.label.name) : kind === "loop" || (isBreak && kind === "switch"),
  );
  if (target) {
    target[isBreak ? "isLeft" : "isContinued"] = true;
    builder.emit(["br", isBreak ? target.end : (target.next as Label)]);
  } else {
    const outcome = OUTCOMES.firstJump - builder.region.survey.jumps.indexOf(node);
    builder.inStep(node, () => builder.leave({ kind: "outcome", outcome }));
  }
  return false;
}
