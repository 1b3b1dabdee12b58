import type {
  CallExpression,
  Identifier,
  Loop,
  MemberExpression,
  NewExpression,
  Node,
  OptionalCallExpression,
  Program,
} from "@babel/types";
import { checkInterrupt } from "../../../stdlib/core/host.ts";
import { childrenOf, endOf, isTypeOnly, startOf, targetsOf, unwrap } from "./ast.ts";
import { Conditions, emitAndOrAssignment, emitCondition, emitPredicateCall } from "./conditions.ts";
import { emitEnum, emitNamespace } from "./enums.ts";
import { emitClass, emitFunction } from "./functions.ts";
import { emitLoop, labelledLoop } from "./hot-spots.ts";
import { emitIndexing } from "./indices.ts";
import { OperatorRewriter } from "./operators.ts";
import { CompileError, type ParseOptions } from "./parse.ts";
import { type Compiled, closing, type Piece } from "./pieces.ts";
import { Primitives } from "./primitives.ts";
import { possiblyRecursiveIn } from "./regions.ts";
import { Scopes } from "./scopes.ts";
import { Temporaries } from "./temporaries.ts";

/** The global through which compiled cells reach `guest/cells.ts`. */
export const CELL_HELPERS = "$$cell";

export interface CompileOptions extends ParseOptions {
  /** The binary operators that library values may define, apart from those that make and combine masks. */
  operators: ReadonlySet<string>;
  /** The globals that were last declared with `const`. */
  constants: { has(name: string): boolean };
  /** A hot spot's number is this plus its offset. Without it, nothing is offered to the numeric tier. */
  firstSpot?: number;
}

export interface CompiledProgram extends Compiled {
  /** With these as its `constants`, the program compiles to the same code at any later time. */
  assignedConstants: Set<string>;
}

/** Code that is written in place of some nodes. */
export type Replacements = Map<Node, () => Piece>;

/** These get a semicolon even where the source has none, since the next line may now begin with a parenthesis. */
const ENDS_WITH_SEMICOLON =
  /^(Directive|(Expression|Return|Break|Continue|Debugger)Statement|(Variable|Import|ExportAll)Declaration)$/;

/** Copies a program's text without its types and with its operators rewritten. */
export class Emitter {
  readonly scopes: Scopes;
  readonly primitives: Primitives;
  /** The constants of cells that the code assigns to. */
  readonly assignedConstants: Set<string> = new Set();
  replacements: Replacements = new Map();
  private recursive: Set<Node> | undefined;
  readonly operators: OperatorRewriter = new OperatorRewriter(this);
  private readonly conditions: Conditions;
  /** Absent in a parameter's default and a field's initialiser, where no variable can be declared. */
  private frame: Temporaries | undefined;

  constructor(
    readonly source: string,
    readonly program: Program,
    readonly options: CompileOptions,
  ) {
    this.scopes = new Scopes(program);
    this.conditions = new Conditions(program, options.operators);
    this.primitives = new Primitives(this.scopes, options.operators, this.conditions.native);
  }

  get hasFrame(): boolean {
    return this.frame !== undefined;
  }

  emit(node: Node): Piece {
    checkInterrupt();
    const mayBeMask = this.conditions.tested.has(node) && !this.primitives.includes(node);
    return mayBeMask ? emitCondition(this, node, () => this.emitValue(node)) : this.emitValue(node);
  }

  private emitValue(node: Node): Piece {
    const isStatement = /(Statement|Declaration)$/.test(node.type) && !node.type.startsWith("TSTypeParameter");
    if (isTypeOnly(node)) return isStatement ? ";" : "";
    const replacement = this.replacements.get(node);
    if (replacement) return replacement();
    const labelled = isStatement && labelledLoop(node);
    if (labelled) return [this.lineOf(node), emitLoop(this, labelled.loop, labelled.labels)];
    const piece = this.emitByType(node);
    const lacksSemicolon = ENDS_WITH_SEMICOLON.test(node.type) && this.source[endOf(node) - 1] !== ";";
    return isStatement || lacksSemicolon ? [this.lineOf(node), piece, lacksSemicolon ? ";" : ""] : piece;
  }

  /** The source from `start` to `end`, with each of `nodes` compiled. */
  splice(start: number, end: number, nodes: Node[], emit: (node: Node) => Piece = (node) => this.emit(node)): Piece[] {
    const pieces: Piece[] = [];
    let at = start;
    for (const node of nodes) {
      pieces.push({ start: at, end: startOf(node) }, emit(node));
      at = endOf(node);
    }
    pieces.push({ start: at, end });
    return pieces;
  }

  /** A loop without its labels. `emitPart` may write any of its parts. */
  emitLoopParts(loop: Loop, emitPart: (part: Node) => Piece | undefined): Piece {
    const head = "init" in loop ? loop.init : "left" in loop && loop.left;
    const emit = (part: Node): Piece =>
      emitPart(part) ?? (part === head && !this.replacements.has(part) ? this.emitByType(part) : this.emit(part));
    return this.splice(startOf(loop), endOf(loop), childrenOf(loop), emit);
  }

  replacing(more: Replacements, action: () => Piece): Piece {
    if (more.size === 0) return action();
    const outer = this.replacements;
    this.replacements = new Map([...outer, ...more]);
    try {
      return action();
    } finally {
      this.replacements = outer;
    }
  }

  mayRecurse(node: Node): boolean {
    this.recursive ??= possiblyRecursiveIn(this.program);
    return this.recursive.has(node);
  }

  /** A cell's constants are plain globals, so that they can be declared again; assignments have to be caught. */
  isConstant(node: Identifier): boolean {
    const isConstant =
      this.scopes.assigned.has(node) && this.options.constants.has(node.name) && !this.scopes.localFor(node);
    if (isConstant) this.assignedConstants.add(node.name);
    return isConstant;
  }

  /** Compiles the code of a function, or a top-level statement, whose caller declares the temporaries. */
  inFrame(action: () => Piece): { piece: Piece; temporaries: Temporaries } {
    const temporaries = new Temporaries();
    return { piece: this.withFrame(temporaries, action), temporaries };
  }

  withoutFrame<T>(action: () => T): T {
    return this.withFrame(undefined, action);
  }

  withTemporaries(action: (temporaries: Temporaries) => Piece): Piece {
    const { frame } = this;
    if (frame) return frame.during(() => action(frame));
    const { piece, temporaries } = this.inFrame(() => this.withTemporaries(action));
    return [`(() => { ${temporaries.declaration("var")} return `, piece, "; })()"];
  }

  lineOf(node: Node): Piece {
    return { line: node.loc?.start.line ?? 1 };
  }

  textOf(node: Node): string {
    return this.source.slice(startOf(node), endOf(node));
  }

  /** Where a token comes next, passing over comments. */
  find(token: string, from: number): number {
    const comment = /\/\/.*|\/\*[\s\S]*?\*\//y;
    for (let at = from; at < this.source.length; at++) {
      comment.lastIndex = at;
      if (comment.test(this.source)) at = comment.lastIndex - 1;
      else if (this.source.startsWith(token, at)) return at;
    }
    return from;
  }

  private withFrame<T>(frame: Temporaries | undefined, action: () => T): T {
    const outer = this.frame;
    this.frame = frame;
    const result = action();
    this.frame = outer;
    return result;
  }

  private emitByType(node: Node): Piece {
    switch (node.type) {
      case "Identifier":
        return {
          text: this.isConstant(node) ? `${CELL_HELPERS}.constants.${node.name}` : node.name,
          anchor: startOf(node),
        };
      case "ObjectProperty":
        if (!node.shorthand) return this.copy(node);
        return [
          this.replacements.has(node.value) || targetsOf(node.value).some((one) => this.isConstant(one))
            ? `${this.textOf(node.key)}: `
            : "",
          this.emit(node.value),
        ];
      case "BinaryExpression":
      case "UnaryExpression":
      case "AssignmentExpression":
        return (
          this.operators.rewrite(node) ?? emitAndOrAssignment(this, node, () => this.copy(node)) ?? this.copy(node)
        );
      case "ThrowStatement":
        return [`throw ${CELL_HELPERS}.thrown(`, this.emit(node.argument), closing(")", startOf(node)), ";"];
      case "SequenceExpression":
        return ["(", this.copy(node), ")"];
      case "CallExpression":
        return emitPredicateCall(this, node, () => this.emitCall(node)) ?? this.emitCall(node);
      case "OptionalCallExpression":
      case "NewExpression":
        return this.emitCall(node);
      case "MemberExpression":
        return this.emitMember(node, true);
      case "UpdateExpression":
        // What `x[mask]++` would store is NaN.
        return this.splice(startOf(node), endOf(node), [node.argument], (target) =>
          target.type === "MemberExpression" && !this.replacements.has(target)
            ? this.emitMember(target, false)
            : this.emit(target),
        );
      case "FunctionDeclaration":
      case "FunctionExpression":
      case "ArrowFunctionExpression":
      case "ObjectMethod":
      case "ClassMethod":
      case "ClassPrivateMethod":
        return emitFunction(this, node);
      case "ClassDeclaration":
      case "ClassExpression":
        return emitClass(this, node);
      case "TSEnumDeclaration":
        return emitEnum(this, node);
      case "TSModuleDeclaration":
        return emitNamespace(this, node);
      case "TSParameterProperty":
        return this.emit(node.parameter);
      case "TSNonNullExpression":
      case "TSInstantiationExpression":
        return this.emit(node.expression);
      case "TSAsExpression":
      case "TSSatisfiesExpression":
      case "TSTypeAssertion":
        return ["(", this.emit(node.expression), ")"];
      case "TSImportEqualsDeclaration":
      case "TSExportAssignment":
      case "TSNamespaceExportDeclaration":
        throw new CompileError("Use import and export declarations: this form is not supported", startOf(node));
      default:
        return this.copy(node);
    }
  }

  private copy(node: Node): Piece {
    return this.splice(startOf(node), endOf(node), childrenOf(node));
  }

  private emitCall(node: CallExpression | OptionalCallExpression | NewExpression): Piece {
    const callee = unwrap(node.callee);
    if (node.type !== "NewExpression")
      return this.blaming(node, startOf("property" in callee ? callee.property : callee));
    const hasArguments = this.source[endOf(node) - 1] === ")" && endOf(node.callee) < endOf(node);
    return hasArguments ? this.blaming(node, startOf(node)) : this.copy(node);
  }

  private emitMember(node: MemberExpression, takesLists: boolean): Piece {
    if (!node.computed) return this.copy(node);
    return emitIndexing(this, node, takesLists) ?? this.blaming(node, this.find("[", endOf(node.object)));
  }

  private blaming(node: Node, anchor: number): Piece {
    const last = endOf(node) - 1;
    return [this.splice(startOf(node), last, childrenOf(node)), closing(this.source[last], anchor)];
  }
}
