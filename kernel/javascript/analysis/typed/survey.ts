import ts from "typescript";

const { SyntaxKind: Kind } = ts;
const { ThisNodeHasError } = ts.NodeFlags;

const PRIMITIVE_TYPES = [Kind.NumberKeyword, Kind.StringKeyword, Kind.BooleanKeyword, Kind.BigIntKeyword];
const LIST_OF_NUMBERS = /^(number\[\]|(Float|Int|Uint)\d+(Clamped)?Array)$/;
const SHIFTS = /^(<<|>>>?)$/;
const EQUALITIES = /^([!=]==?|instanceof|in)$/;
const CHOICES = /^(&&|\|\||\?\?)=?$/;

interface Binding {
  /** Those of its scope. */
  start: number;
  stop: number;
  type?: ts.TypeNode;
  value?: ts.Expression;
  isPrimitive?: boolean;
}

/**
 * What the syntax of a file tells without its types. Code that cannot involve a library value stays as it was typed,
 * which is quicker to check and keeps the compiler's own errors. The nodes need not know their parents.
 */
export class Survey {
  /** The expressions that decide an `if`, a loop, `?:`, `!`, `&&` or `||`. */
  readonly conditions: Set<ts.Node> = new Set();
  /** The nodes with a syntax error in them. */
  readonly broken: Set<ts.Node> = new Set();
  private readonly bindings: Map<string, Binding[]> = new Map();
  private readonly primitives: Map<ts.Node, boolean> = new Map();
  /** The text of each `a[k]` that some test may narrow. */
  private readonly tested: Set<string> = new Set();

  constructor(
    private readonly file: ts.SourceFile,
    statements: readonly ts.Statement[],
  ) {
    for (const statement of statements) this.visit(statement, file);
  }

  isPrimitive(node: ts.Expression): boolean {
    if (ts.isIdentifier(node)) return this.holdsPrimitive(this.bindingOf(node));
    const isPrimitive = this.primitives.get(node) ?? this.provePrimitive(node);
    this.primitives.set(node, isPrimitive);
    return isPrimitive;
  }

  /** An array that starts as `[]` gets its type from what is written to it, which a call around it would hide. */
  isPlainContainer(node: ts.Expression): boolean {
    const { type, value } = (ts.isIdentifier(node) && this.bindingOf(node)) || {};
    if (this.holdsNumbers(node)) return true;
    if (type) return ts.isArrayTypeNode(type);
    return value !== undefined && (ts.isArrayLiteralExpression(value) || ts.isObjectLiteralExpression(value));
  }

  /** The compiler narrows `a[k]` only where it stands as it was typed. Nobody tests what a mask selects in that way. */
  mayBeNarrowed(access: ts.ElementAccessExpression): boolean {
    return ts.isIdentifier(access.argumentExpression) && this.tested.has(access.getText(this.file));
  }

  /** Says whether the node is broken. */
  private visit(node: ts.Node, scope: ts.Node): boolean {
    let isBroken = (node.flags & ThisNodeHasError) !== 0;
    if (node.kind <= Kind.LastToken) return isBroken;
    this.noteBinding(node, scope);
    this.noteTests(node);
    const inner = isScope(node) ? node : scope;
    ts.forEachChild(node, (child) => {
      if (this.visit(child, inner)) isBroken = true;
    });
    if (isBroken) this.broken.add(node);
    return isBroken;
  }

  private noteBinding(node: ts.Node, scope: ts.Node): void {
    const isTyped = ts.isVariableDeclaration(node) || ts.isParameter(node);
    if (!(isTyped || ts.isBindingElement(node)) || !ts.isIdentifier(node.name)) return;
    const value = ts.isVariableDeclaration(node) ? node.initializer : undefined;
    const others = this.bindings.get(node.name.text) ?? [];
    others.push({
      start: scope === this.file ? -1 : scope.pos,
      stop: scope.end,
      type: isTyped ? node.type : undefined,
      value,
    });
    this.bindings.set(node.name.text, others);
  }

  private noteTests(node: ts.Node): void {
    const condition = conditionOf(node);
    if (condition) this.addCondition(condition);
    for (let part of condition ? [condition] : testedBy(node, this.file)) {
      while (ts.isPropertyAccessExpression(part) && part.name.text !== "length") part = part.expression;
      if (ts.isElementAccessExpression(part)) this.tested.add(part.getText(this.file));
    }
  }

  private addCondition(node: ts.Expression): void {
    this.conditions.add(node);
    if (ts.isParenthesizedExpression(node)) this.addCondition(node.expression);
    else if (ts.isBinaryExpression(node) && conditionOf(node)) this.addCondition(node.right);
  }

  private bindingOf({ text, pos, end }: ts.Identifier): Binding | undefined {
    let nearest: Binding | undefined;
    for (const binding of this.bindings.get(text) ?? []) {
      const { start, stop } = binding;
      if (start <= pos && end <= stop && start >= (nearest?.start ?? start)) nearest = binding;
    }
    return nearest;
  }

  private holdsPrimitive(binding: Binding | undefined): boolean {
    if (!binding) return false;
    if (binding.isPrimitive === undefined) {
      const { type, value } = binding;
      // Its value may mention it.
      binding.isPrimitive = false;
      binding.isPrimitive = type ? PRIMITIVE_TYPES.includes(type.kind) : value !== undefined && this.isPrimitive(value);
    }
    return binding.isPrimitive;
  }

  /** A variable that is declared as `number[]` or as a typed array. */
  private holdsNumbers(node: ts.Expression): boolean {
    const { type, value } = (ts.isIdentifier(node) && this.bindingOf(node)) || {};
    const named = type ?? (value && ts.isNewExpression(value) ? value.expression : undefined);
    return named !== undefined && LIST_OF_NUMBERS.test(named.getText(this.file));
  }

  private provePrimitive(node: ts.Expression): boolean {
    if (ts.isElementAccessExpression(node)) return this.holdsNumbers(node.expression);
    if (ts.isLiteralExpression(node) || ts.isTemplateExpression(node) || ts.isPostfixUnaryExpression(node)) return true;
    if (ts.isParenthesizedExpression(node)) return this.isPrimitive(node.expression);
    if (ts.isPrefixUnaryExpression(node)) return this.isPrimitive(node.operand);
    if (ts.isConditionalExpression(node)) return this.isPrimitive(node.whenTrue) && this.isPrimitive(node.whenFalse);
    if (ts.isBinaryExpression(node)) {
      const operator = operatorOf(node);
      if (SHIFTS.test(operator) || EQUALITIES.test(operator)) return true;
      return this.isPrimitive(node.left) && this.isPrimitive(node.right);
    }
    const member = ts.isCallExpression(node) ? node.expression : node;
    if (!ts.isPropertyAccessExpression(member)) return false;
    const isMath = ts.isIdentifier(member.expression) && member.expression.text === "Math";
    return isMath || (member === node && member.name.text === "length");
  }
}

export function operatorOf(node: ts.BinaryExpression | ts.PrefixUnaryExpression): string {
  return ts.tokenToString(ts.isBinaryExpression(node) ? node.operatorToken.kind : node.operator) ?? "";
}

function isScope(node: ts.Node): boolean {
  return (
    ts.isBlock(node) ||
    ts.isFunctionLike(node) ||
    ts.isIterationStatement(node, false) ||
    ts.isModuleBlock(node) ||
    ts.isCaseBlock(node) ||
    ts.isCatchClause(node)
  );
}

function conditionOf(node: ts.Node): ts.Expression | undefined {
  if (ts.isIfStatement(node) || ts.isWhileStatement(node) || ts.isDoStatement(node)) return node.expression;
  if (ts.isForStatement(node) || ts.isConditionalExpression(node)) return node.condition;
  if (ts.isPrefixUnaryExpression(node)) return operatorOf(node) === "!" ? node.operand : undefined;
  return ts.isBinaryExpression(node) && /^(&&|\|\|)$/.test(operatorOf(node)) ? node.left : undefined;
}

/** What a node other than a condition narrows. */
function testedBy(node: ts.Node, file: ts.SourceFile): ts.Expression[] {
  if (ts.isTypeOfExpression(node) || ts.isSwitchStatement(node)) return [node.expression];
  if (ts.isCallExpression(node)) {
    const isGuard = ts.isPropertyAccessExpression(node.expression) && node.expression.getText(file) === "Array.isArray";
    return isGuard ? [...node.arguments] : [];
  }
  if (!ts.isBinaryExpression(node)) return [];
  if (CHOICES.test(operatorOf(node))) return [node.left];
  return EQUALITIES.test(operatorOf(node)) && !ts.isNumericLiteral(node.right) ? [node.left, node.right] : [];
}
