// What a loop or a function needs from its surroundings, and whether it could run apart from them.
import type { BreakStatement, ContinueStatement, Loop, Node, ReturnStatement, VariableDeclaration } from "@babel/types";
import { childrenOf, isTypeOnly } from "./ast.ts";
import type { Scopes } from "./scopes.ts";

/** Keeps the time for all of a program's surveys linear. */
const DEEPEST_NESTING = 12;

export interface Survey {
  /** Every local that it names, its own too. */
  names: Set<string>;
  usesThis: boolean;
  /** Those that go to a label outside it. */
  jumps: (BreakStatement | ContinueStatement)[];
  returns: ReturnStatement[];
  /** Its `var` declarations, which belong to the enclosing function. */
  hoisted: VariableDeclaration[];
  obstacle?: { node: Node; reason: string };
}

interface Context {
  /** The labels inside the region. */
  labels: string[];
  depth: number;
  within: "region" | "arrow" | "function";
}

export const isFunction = ({ type }: Node): boolean => /^(Function\w+|ArrowFunctionExpression|\w+Method)$/.test(type);
export const isLoop = (node: Node): node is Loop => /^(For\w*|(Do)?While)Statement$/.test(node.type);

/** `region` is a loop with its own `labels`, or a function's body. */
export function survey(region: Node, labels: string[], scopes: Scopes): Survey {
  const found: Survey = { names: new Set(), usesThis: false, jumps: [], returns: [], hoisted: [] };
  const visit = (node: Node, context: Context): void => {
    if (found.obstacle || isTypeOnly(node)) return;
    const reason = obstacleIn(node, context);
    if (reason) found.obstacle = { node, reason };
    if (node.type === "Identifier" && scopes.localFor(node)) found.names.add(node.name);
    if (node.type === "ThisExpression" && context.within !== "function") found.usesThis = true;
    if (context.within === "region") noteStatement(node, context, found);
    const inner = contextIn(node, context);
    for (const child of childrenOf(node)) visit(child, inner);
  };
  if (scopes.isDynamic) found.obstacle = { node: region, reason: "the code uses eval or with" };
  visit(region, { labels, depth: 0, within: "region" });
  return found;
}

function noteStatement(node: Node, { labels }: Context, found: Survey): void {
  if (node.type === "ReturnStatement") found.returns.push(node);
  if (node.type === "VariableDeclaration" && node.kind === "var") found.hoisted.push(node);
  if (node.type !== "BreakStatement" && node.type !== "ContinueStatement") return;
  if (node.label && !labels.includes(node.label.name)) found.jumps.push(node);
}

function contextIn(node: Node, context: Context): Context {
  if (node.type === "LabeledStatement") return { ...context, labels: [...context.labels, node.label.name] };
  if (isLoop(node)) return { ...context, depth: context.depth + 1 };
  if (!isFunction(node)) return context;
  const isArrow = node.type === "ArrowFunctionExpression" && context.within !== "function";
  return { labels: [], depth: context.depth + 1, within: isArrow ? "arrow" : "function" };
}

function obstacleIn(node: Node, { depth, within }: Context): string | undefined {
  if (depth > DEEPEST_NESTING) return "loops and functions are nested too deeply";
  switch (node.type) {
    case "PrivateName":
      return "a private member (#name) is used";
    case "Import":
    case "ImportExpression":
      return "import() is used";
    case "Identifier":
      return node.name === "arguments" && within !== "function" ? "arguments is used" : undefined;
    case "Super":
    case "MetaProperty":
      return within === "function" ? undefined : "super or new.target is used";
    case "AwaitExpression":
    case "YieldExpression":
      return within === "region" ? "await or yield is used" : undefined;
    case "ForOfStatement":
      return node.await && within === "region" ? "await is used" : undefined;
    case "FunctionDeclaration":
    case "TSEnumDeclaration":
    case "TSModuleDeclaration":
      return within === "region" ? "a function or an enum is declared inside" : undefined;
    case "ForStatement":
      // Such a function would keep the loop's variable of one turn.
      return [node.init, node.test, node.update].some(hasFunction) ? "a loop has a function in its head" : undefined;
    default:
      return undefined;
  }
}

/** The statements that continue a loop. Those that name it from very deep inside are not looked for. */
export function continuesOf(loop: Loop, labels: string[]): Node[] {
  const within = (node: Node, depth: number): Node[] => {
    if (node.type === "ContinueStatement")
      return (node.label ? labels.includes(node.label.name) : depth === 0) ? [node] : [];
    const inner = depth + Number(isLoop(node));
    const isOutOfReach = /Expression|Declaration/.test(node.type) || inner > (labels.length > 0 ? DEEPEST_NESTING : 0);
    return isOutOfReach ? [] : childrenOf(node).flatMap((child) => within(child, inner));
  };
  return within(loop.body, 0);
}

function hasFunction(node: Node | null | undefined): boolean {
  return !!node && (isFunction(node) || childrenOf(node).some(hasFunction));
}

/**
 * The functions that call themselves or one that is defined later. Every recursion has one of them. Names are matched
 * as text, since a wrong match costs only a little time.
 */
export function possiblyRecursiveIn(program: Node): Set<Node> {
  const starts = new Map<string, number>();
  const calls: [caller: Node, name: string][] = [];
  const nameOf = (node: Node): string | undefined => {
    if (node.type === "MemberExpression" && node.object.type === "ThisExpression") return nameOf(node.property);
    return node.type === "Identifier" ? node.name : undefined;
  };
  const visit = (node: Node, caller: Node | undefined): void => {
    const definition = node.type === "VariableDeclarator" ? node.init : node;
    const label = ("key" in node ? node.key : "id" in node && node.id) as Node | undefined;
    const defined = definition && isFunction(definition) && label && nameOf(label);
    if (defined) starts.set(defined, definition.start as number);
    const called = node.type === "CallExpression" && nameOf(node.callee);
    if (called && caller) calls.push([caller, called]);
    for (const child of childrenOf(node)) visit(child, isFunction(node) ? node : caller);
  };
  visit(program, undefined);
  const isForward = ([caller, name]: [Node, string]): boolean => (starts.get(name) ?? -1) >= (caller.start as number);
  return new Set(calls.filter(isForward).map(([caller]) => caller));
}

/** The `a` of `a.entries()`. */
export function entriesOf(node: Node): Node | undefined {
  const callee = node.type === "CallExpression" && node.arguments.length === 0 && node.callee;
  const isEntries =
    callee &&
    callee.type === "MemberExpression" &&
    !callee.computed &&
    "name" in callee.property &&
    callee.property.name === "entries";
  return isEntries ? callee.object : undefined;
}
