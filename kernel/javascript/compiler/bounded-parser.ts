// Babel's parser has no limits, and tries some TypeScript twice at each level of nesting. It exports no class to extend,
// so every use of its internals is in this file. They belong to the pinned version.
import { type ParserOptions, parse } from "@babel/parser";
import type { Expression, File, Node } from "@babel/types";
import { checkInterrupt } from "../../../stdlib/core/host.ts";
import { DEEPEST_NESTING, LimitError, tooDeep, tooLong } from "./limits.ts";
import { endOfNumberList } from "./number-lists.ts";

/** Every recursion of the parser passes through one of these. Each is counted by itself. */
const RECURSIVE = [
  "parseStatementLike",
  "parseMaybeAssign",
  "parseExprOp",
  "parseMaybeUnary",
  "parseExprAtom",
  "parseBindingAtom",
  "tsParseType",
  "tsParseTypeOperatorOrHigher",
  "tsParseModuleOrNamespaceDeclaration",
];
/** How much may be read in all, in tokens: some for any code, and more for each one that it has. */
const REREADING = { free: 30_000, factor: 16, charactersPerToken: 64 };
const TOO_AMBIGUOUS = "The code is nested too deeply where it can be read in two ways: write x as T for <T>x";

export interface Parser {
  parse(): File;
  getExpression(): Expression;
}

interface Internals extends Parser {
  input: string;
  state: { start: number; pos: number; curLine: number; lineStart: number };
  nextToken(): void;
  next(): void;
  startNode(): Node;
  finishNode(node: Node, type: string): Node;
  parseArrayLike(...args: unknown[]): Node;
}

type BabelClass = new (options: ParserOptions, input: string, plugins: Map<string, object>) => Internals;
type BoundedClass = new (options: ParserOptions, input: string, mostTokens: number) => Parser;

const classes: Map<string, BoundedClass> = new Map();

/** It throws a `LimitError` past a limit, and polls the interrupt. The plugins take no options. */
export function newParser(source: string, options: ParserOptions, mostTokens: number): Parser {
  const key = String(options.plugins);
  const Bounded = classes.get(key) ?? bounded(babelClassFor(options));
  classes.set(key, Bounded);
  return new Bounded(options, source, mostTokens);
}

/** A new parser assigns a field of this name, and so shows itself to a setter that it inherits. */
function babelClassFor({ plugins }: ParserOptions): BabelClass {
  const field = "sawUnambiguousESM";
  let found: unknown;
  Object.defineProperty(Object.prototype, field, {
    configurable: true,
    set(this: object): void {
      found = this.constructor;
    },
  });
  try {
    parse("", { plugins });
  } finally {
    Reflect.deleteProperty(Object.prototype, field);
  }
  return found as BabelClass;
}

function bounded(Base: BabelClass): BoundedClass {
  class Bounded extends Base {
    readonly depths: number[] = RECURSIVE.map(() => 0);
    private furthest: number = 0;
    private tokens: number = 0;
    private credit: number = REREADING.free;

    constructor(
      options: ParserOptions,
      input: string,
      private readonly mostTokens: number,
    ) {
      super(options, input, new Map(options.plugins?.map((name) => [String(name), {}])));
    }

    override nextToken(): void {
      checkInterrupt();
      const from = this.state.pos;
      super.nextToken();
      const { start, pos } = this.state;
      const cost = 1 + (pos - from) / REREADING.charactersPerToken;
      if (pos > this.furthest) {
        this.furthest = pos;
        this.credit += REREADING.factor * cost;
        if (++this.tokens > this.mostTokens) throw tooLong(this.mostTokens, start);
      } else {
        this.credit -= cost;
        if (this.credit < 0) throw new LimitError(TOO_AMBIGUOUS, start);
      }
    }

    /** A long list of numbers becomes one node, of a type of our own, which is copied as it stands. */
    override parseArrayLike(...args: unknown[]): Node {
      const { input, state } = this;
      const end = endOfNumberList(input, state.start);
      if (end === undefined) return super.parseArrayLike(...args);
      const node = this.startNode();
      for (let at = state.pos; at < end; at++) {
        if (input[at] === "\n") [state.curLine, state.lineStart] = [state.curLine + 1, at + 1];
      }
      this.credit -= (end - state.pos) / REREADING.charactersPerToken;
      if (end > this.furthest) this.credit += (REREADING.factor * (end - state.pos)) / REREADING.charactersPerToken;
      // The closing bracket is read as a token, so that the node ends with it.
      state.pos = end - 1;
      this.next();
      this.next();
      return this.finishNode(node, "NumberList");
    }
  }

  const methods = Bounded.prototype as unknown as Record<string, (this: Bounded, ...args: unknown[]) => unknown>;
  RECURSIVE.forEach((name, index) => {
    const inherited = methods[name];
    methods[name] = function (...args) {
      try {
        // A statement's expression and its innermost operand are not inside anything.
        if (this.depths[index]++ > DEEPEST_NESTING + 1) throw tooDeep(this.state.start);
        return inherited.apply(this, args);
      } finally {
        this.depths[index]--;
      }
    };
  });
  return Bounded;
}
