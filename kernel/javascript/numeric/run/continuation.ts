// Writes the JavaScript that finishes a function, or a turn of the hot loop, from where compiled code left it. The
// ordinary emitter compiles the statements, so their meaning, errors and positions are the interpreter's own.
import type { AssignmentExpression, ForOfStatement, Loop, Node, VariableDeclaration } from "@babel/types";
import { OPERATOR_NAMES } from "../../../../bindings/quickjs/operators.ts";
import { childrenOf, endOf, startOf, targetsOf } from "../../compiler/ast.ts";
import type { Emitter, Replacements } from "../../compiler/emitter.ts";
import { emitLoop, labelledLoop } from "../../compiler/hot-spots.ts";
import { OUTCOMES, TIER } from "../../compiler/outcomes.ts";
import { assemble, type Compiled, closing, joined, type Piece } from "../../compiler/pieces.ts";
import { entriesOf, isLoop } from "../../compiler/regions.ts";
import { type Exit, ITERATION } from "../model/program.ts";

/** The parameter for the continuation of the function that was being called. */
const CALLEE = "$$callee";

export interface Outer {
  isStrict: boolean;
  /** The variables of enclosing functions, and whether each is a constant. */
  captured: Map<string, boolean>;
}

/**
 * An expression whose value takes `this`, the callee's continuation and the saved values, and gives the continuation.
 * That has variables of its own for the captured ones, which the caller replaces with the real ones.
 */
export function compileContinuation(exit: Exit, isHotSpot: boolean, { isStrict, captured }: Outer): Compiled {
  const { emitter } = exit.region.source;
  const writer = new Writer(emitter, exit, isHotSpot);
  const { piece, temporaries } = emitter.inFrame(() => writer.write());
  const standIns = [...captured].map(([name, isConstant]) => (isConstant ? `const ${name} = 0; ` : `let ${name}; `));
  const parameters = [CALLEE, ...[...exit.variables, ...exit.operands].map((_, index) => savedAt(index))];
  const opening = [
    `(() => { ${isStrict ? '"use strict"; ' : ""}`,
    standIns,
    `return function (${parameters}) { return () => { `,
  ];
  return assemble([opening, temporaries.declaration("var"), piece, " }; }; })()"], emitter.source);
}

const savedAt = (index: number): string => `$$saved${index}`;
const contains = (outer: Node, inner: Node): boolean =>
  startOf(outer) <= startOf(inner) && endOf(inner) <= endOf(outer);

class Writer {
  constructor(
    private readonly emitter: Emitter,
    private readonly exit: Exit,
    private readonly isHotSpot: boolean,
  ) {}

  write(): Piece {
    const { at, region } = this.exit;
    const { node, labels } = region;
    return this.emitter.replacing(this.leavingReplacements(), () => {
      if (isLoop(node)) return this.hotLoop(node, labels);
      const returning = (value: Piece): Piece => (this.isHotSpot ? ["return [", value, "];"] : ["return ", value, ";"]);
      if (node.body.type !== "BlockStatement") return [this.declare(node), returning(this.current())];
      return [this.declare(node), at === node ? "" : this.from(node.body), returning("void 0")];
    });
  }

  /** The region's `var`s are declared already, and a hot spot tells its jumps and returns as outcomes. */
  private leavingReplacements(): Replacements {
    const { emitter } = this;
    const { node, survey } = this.exit.region;
    const replacements: Replacements = new Map();
    for (const declaration of survey.hoisted) {
      const parent = parentOf(declaration, node);
      const isHead = isLoop(parent) && parent.body !== declaration;
      const isTarget = isHead && parent.type !== "ForStatement";
      const assignments = (): Piece => [this.declarators(declaration), isHead ? "" : ";"];
      replacements.set(declaration, isTarget ? () => emitter.emit(declaration.declarations[0].id) : assignments);
    }
    if (!this.isHotSpot) return replacements;
    for (const [index, jump] of survey.jumps.entries())
      replacements.set(jump, () => `return ${OUTCOMES.firstJump - index};`);
    for (const statement of survey.returns) {
      replacements.set(statement, () => [
        "return [",
        statement.argument ? emitter.emit(statement.argument) : "void 0",
        "];",
      ]);
    }
    return replacements;
  }

  /** The step that was under way, without what it has evaluated already. */
  private current(step: Node = this.exit.at): Piece {
    const { emitter } = this;
    const { variables, operands, cause } = this.exit;
    const replacements: Replacements = new Map();
    const named = operands.map((operand, index) => ({ ...operand, saved: savedAt(variables.length + index) }));
    for (const { node, role, saved } of named) {
      replacements.set(node, () => {
        if (role === "part") return `[${named.filter((part) => part.node === node).map((part) => part.saved)}]`;
        return role === "old value" ? this.compound(node as AssignmentExpression, saved) : saved;
      });
    }
    if (cause.kind === "callee") {
      const callee = (cause.call as Node & { callee: Node }).callee;
      const anchor = startOf("property" in callee ? callee.property : callee);
      replacements.set(cause.call, () => [`${CALLEE}(`, closing(")", anchor)]);
    }
    return emitter.replacing(replacements, () => emitter.emit(step));
  }

  /** An assignment such as `a += b`, whose target has been read. */
  private compound({ left, operator, right }: AssignmentExpression, old: string): Piece {
    const { emitter } = this;
    const plain = operator.slice(0, -1);
    const [target, value] = [emitter.emit(left), emitter.emit(right)];
    const anchor = emitter.find(operator, endOf(left));
    if (["&&", "||", "??"].includes(plain)) return [`(${old} ${plain} (`, target, " = ", value, "))"];
    if (!emitter.primitives.mayOverload(plain, left, right))
      return ["(", target, ` = ${old}`, { text: ` ${plain} `, anchor }, "(", value, "))"];
    return ["(", target, ` = ${OPERATOR_NAMES.helpers}.binary("${plain}", ${old}, `, value, closing(")", anchor), ")"];
  }

  private declare(owner: Node): Piece {
    return this.exit.variables.map((variable, index) => {
      if (variable.owner !== owner || variable.name === "this") return "";
      return `${variable.isConstant ? "const" : "let"} ${variable.name} = ${savedAt(index)}; `;
    });
  }

  /** The rest of a statement that holds the step. */
  private from(node: Node): Piece {
    const { emitter } = this;
    const { at } = this.exit;
    const labelled = labelledLoop(node);
    if (node === at || labelled?.loop === at) return this.current(node);
    if (labelled) return this.innerLoop(labelled.loop, labelled.labels);
    switch (node.type) {
      case "BlockStatement":
        return ["{ ", this.declare(node), this.rest(node.body), " }"];
      case "VariableDeclaration":
        return [this.declarators(node, at), ";"];
      case "IfStatement":
        // Still a condition, since the engine loses the position of an error that only dead code follows.
        return [
          `if (${TIER}) { `,
          this.from(contains(node.consequent, at) ? node.consequent : (node.alternate as Node)),
          " }",
        ];
      case "LabeledStatement":
        return [`${node.label.name}: { `, this.from(node.body), " }"];
      case "SwitchStatement":
        return ["switch (0) { default: ", this.rest(node.cases.flatMap(({ consequent }) => consequent)), " }"];
      case "TryStatement":
        return ["try ", this.from(node.block), " ", emitter.emit(node.handler as Node)];
      default:
        throw new Error(`Compiled code cannot leave from inside a ${node.type}`);
    }
  }

  private rest(statements: Node[]): Piece {
    const first = statements.findIndex((statement) => contains(statement, this.exit.at));
    return [this.from(statements[first]), statements.slice(first + 1).map((statement) => this.emitter.emit(statement))];
  }

  /** From `first` on, which is the step. A `var` is only assigned. */
  private declarators({ kind, declarations }: VariableDeclaration, first?: Node): Piece {
    const rest = declarations.slice(Math.max(0, declarations.indexOf(first as never)));
    const list = joined(
      rest.map((one) => (one === first ? this.current() : this.emitter.emit(one))),
      ", ",
    );
    return kind === "var" ? ["void (", list, ")"] : [`${kind} `, list];
  }

  private hotLoop(loop: Loop, labels: string[]): Piece {
    if (contains(loop.body, this.exit.at))
      return [this.restOfBody(loop, labels), `return $$isBroken ? ${OUTCOMES.done} : ${OUTCOMES.next};`];
    if (loop.type === "ForOfStatement") return `return ${OUTCOMES.next};`;
    return ["return ", this.restOfHead(loop), ` ? ${OUTCOMES.again} : ${OUTCOMES.done};`];
  }

  private innerLoop(loop: Loop, labels: string[]): Piece {
    const { at } = this.exit;
    const init = "init" in loop && loop.init;
    const restOfInit =
      init && contains(init, at) ? [init.type === "VariableDeclaration" ? this.from(init) : this.current(), ";"] : "";
    const restOfBody = contains(loop.body, at) ? [this.restOfBody(loop, labels), "if (!$$isBroken) "] : "";
    const laterTurns =
      loop.type === "ForOfStatement" ? this.laterElements(loop, labels) : this.laterTurns(loop, labels);
    return ["{ ", this.declare(loop), restOfInit, restOfBody, laterTurns, " }"];
  }

  /** In a loop of one turn, so that `break` and `continue` keep their meaning. */
  private restOfBody(loop: Loop, labels: string[]): Piece {
    const once = "for (let $$isFirst = true; $$isFirst || ($$isBroken = false); $$isFirst = false) { ";
    return ["let $$isBroken = true; ", labels.map((label) => `${label}: `), once, this.from(loop.body), " } "];
  }

  /** What is left of the update and the test before the next turn. */
  private restOfHead(loop: Loop): Piece {
    const { at } = this.exit;
    const { test, update } = loop as { test?: Node | null; update?: Node | null };
    const emit = (node: Node): Piece => (node === at ? this.current() : this.emitter.emit(node));
    const updates = update && (update === at || contains(loop.body, at));
    return ["(", updates ? [emit(update), ", "] : "", test ? emit(test) : "true", ")"];
  }

  /** The loop's variables are declared anew, since a function made in this turn keeps those of this turn. */
  private laterTurns(loop: Loop, labels: string[]): Piece {
    const { emitter } = this;
    const { init, test, update } = loop as { init?: Node | null; test?: Node | null; update?: Node | null };
    const names =
      init?.type === "VariableDeclaration" && init.kind === "let" ? targetsOf(init).map(({ name }) => name) : [];
    const head = (): Piece => [
      `for (let $$isFirst = true${names.map((name, index) => `, ${name} = $$carried${index}`).join("")}; $$isFirst ? `,
      [this.restOfHead(loop), " : (", test ? emitter.emit(test) : "true", "); $$isFirst = false"],
      [update ? [", ", emitter.emit(update)] : "", ") "],
    ];
    return [
      "{ ",
      names.map((name, index) => `const $$carried${index} = ${name}; `),
      emitLoop(emitter, loop, labels, head),
      " }",
    ];
  }

  private laterElements(loop: ForOfStatement, labels: string[]): Piece {
    const { emitter } = this;
    const rest = `${TIER}.rest(${ITERATION.source}, ${ITERATION.index}, ${entriesOf(loop.right) !== undefined})`;
    return emitter.replacing(new Map([[loop.right, () => rest]]), () => emitLoop(emitter, loop, labels));
  }
}

function parentOf(node: Node, root: Node): Node {
  const child = childrenOf(root).find((one) => contains(one, node)) as Node;
  return child === node ? root : parentOf(node, child);
}
