// Operators become calls of the functions that bindings/declarations/print-operators.ts declares. In outline:
//   a * b      times(...[a, b])
//   a *= b     a = times(...[a, b])
//   a[k]       holder(...[a, k])[key(k)]
//   a[i, j]    row(...[a, i, j])[key(j)]
// An element stays an element, so that it can still be assigned to and called. The spread has each operand checked once:
// in a loop the compiler would do so for every overload, at every level of a formula.
import ts from "typescript";
import { functionFor, HIDDEN } from "../../../../bindings/declarations/print-operators.ts";
import { BINARY_OPERATORS } from "../../../../bindings/glue/map.ts";
import { type Change, Rewritten } from "./rewritten.ts";
import { operatorOf, Survey } from "./survey.ts";

const { LastToken } = ts.SyntaxKind;
const OVERLOADABLE: ReadonlySet<string> = new Set(BINARY_OPERATORS);

/** A copy within a copy doubles the text, so there is an end to it. */
const MOST_NESTED_COPIES = 4;

/** Code with a syntax error in it stays as it is, since a parenthesis after it might close something else. */
export function rewriteOperators(
  file: ts.SourceFile,
  statements: readonly ts.Statement[] = file.statements,
): Rewritten {
  const rewriter = new Rewriter(file, new Survey(file, statements), 0);
  for (const statement of statements) rewriter.visit(statement);
  return new Rewritten(file.text, rewriter.changes);
}

/** The user's call that is open at a position of a rewritten file. */
export function signatureHelpAt(
  service: ts.LanguageService,
  file: ts.SourceFile,
  position: number,
  options?: ts.SignatureHelpItemsOptions,
): ts.SignatureHelpItems | undefined {
  const help = service.getSignatureHelpItems(file.fileName, position, options);
  const callee = help ? file.text.lastIndexOf(` ${HIDDEN}`, help.applicableSpan.start) : -1;
  const isHidden = callee >= 0 && /^[^(]*\($/.test(file.text.slice(callee, help?.applicableSpan.start));
  return isHidden ? signatureHelpAt(service, file, callee, options) : help;
}

class Rewriter {
  readonly changes: Change[] = [];

  constructor(
    private readonly file: ts.SourceFile,
    private readonly survey: Survey,
    private readonly nesting: number,
  ) {}

  visit(node: ts.Node): void {
    if (node.kind <= LastToken) return;
    // The members of an enum must stay constants, and `new` would take the first call for its own.
    if (ts.isEnumDeclaration(node) || ts.isTypeNode(node)) return;
    if (ts.isNewExpression(node) && !ts.isParenthesizedExpression(node.expression)) {
      for (const argument of node.arguments ?? []) this.visit(argument);
    } else if (this.survey.broken.has(node)) this.visitChildren(node);
    else if (ts.isElementAccessExpression(node)) this.element(node, false);
    else if (ts.isPrefixUnaryExpression(node)) this.unary(node);
    else if (ts.isBinaryExpression(node)) this.binary(node);
    else this.visitChildren(node);
  }

  private visitChildren(node: ts.Node): void {
    ts.forEachChild(node, (child) => this.visit(child));
  }

  private unary(node: ts.PrefixUnaryExpression): void {
    if (!/^[-+~]$/.test(operatorOf(node)) || this.survey.isPrimitive(node)) return void this.visit(node.operand);
    const [open, close] = callOf(`unary ${operatorOf(node)}`, [node.operand]);
    this.replaceOperator(node.getStart(this.file), node.operand.pos, open);
    this.visit(node.operand);
    this.replace(node.end, node.end, close);
  }

  private binary(node: ts.BinaryExpression): void {
    const { left, operatorToken, right } = node;
    const written = operatorOf(node);
    const operator = OVERLOADABLE.has(written) ? written : written.replace(/=$/, "");
    if (written === "=") {
      this.target(left);
      return void this.visit(right);
    }
    if (!OVERLOADABLE.has(operator) || this.survey.isPrimitive(node)) return void this.visitChildren(node);
    let [open, close] = callOf(operator, [left, right]);
    if (operator !== written) {
      this.target(left);
      this.replaceOperator(operatorToken.getStart(this.file), operatorToken.end, `=${open}${this.copyOf(left)},`);
    } else {
      if (this.survey.conditions.has(node) && /[<>]/.test(operator))
        [open, close] = [` ${HIDDEN}.condition(${open}`, `${close})`];
      this.openAt(node, open);
      this.visit(left);
      this.replaceOperator(operatorToken.getStart(this.file), operatorToken.end, ",");
    }
    this.visit(right);
    this.replace(node.end, node.end, close);
  }

  private target(node: ts.Expression): void {
    if (ts.isElementAccessExpression(node)) this.element(node, true);
    else if (ts.isArrayLiteralExpression(node)) for (const element of node.elements) this.target(element);
    else this.visit(node);
  }

  private element(node: ts.ElementAccessExpression, isWrite: boolean): void {
    const { expression: object, argumentExpression: index } = node;
    const indices = indicesIn(index);
    const key = indices.pop() as ts.Expression;
    if (this.staysNative(node, isWrite)) {
      this.visit(object);
      // No call can be part of `A?.[i, j]`, so that becomes `A?.[i][j]`.
      for (const [place, one] of [...indices, key].entries()) {
        if (place > 0) this.replace(one.pos - 1, one.pos, "][");
        this.visit(one);
      }
      return;
    }
    const [open, close] = callOf(`[${indices.length > 0 ? "," : ""}]${isWrite ? "=" : ""}`, [object, ...indices, key]);
    // Each index before the last two takes a call of its own, which gives a row.
    const [openRow, closeRow] = callOf("[,]", []);
    this.openAt(node, open + openRow.repeat(Math.max(0, indices.length - 1)));
    this.visit(object);
    for (const [place, one] of indices.entries()) {
      this.replace(one.pos - 1, one.pos, place === 0 ? "," : `,0${closeRow},`);
      this.visit(one);
    }
    // A comparison is no key of anything else, so it needs no copy.
    if (ts.isBinaryExpression(key) && /^[<>]=?$/.test(operatorOf(key))) {
      this.replace(key.pos - 1, key.pos, ",");
      this.visit(key);
      return void this.replace(node.end - 1, node.end - 1, `${close}[0`);
    }
    // The key's own bracket stays, for the errors that end with the object.
    if (indices.length === 0) this.replace(key.pos - 1, key.pos - 1, `,${this.copyOf(key)}${close}`);
    else this.replace(key.pos - 1, key.pos, `,${this.copyOf(key)}${close}[`);
    const mayBeList = !this.survey.isPrimitive(key);
    if (mayBeList) this.openAt(key, ` ${HIDDEN}.key(`);
    this.visit(key);
    if (mayBeList) this.replace(key.end, key.end, ")");
  }

  private staysNative(node: ts.ElementAccessExpression, isWrite: boolean): boolean {
    const { survey } = this;
    const { expression: object, argumentExpression: index } = node;
    if (ts.isOptionalChain(node) || object.kind === ts.SyntaxKind.SuperKeyword) return true;
    if (this.nesting >= MOST_NESTED_COPIES || ts.isStringLiteralLike(index)) return true;
    if (indicesIn(index).length > 1) return false;
    return (!isWrite && survey.isPrimitive(index)) || survey.isPlainContainer(object) || survey.mayBeNarrowed(node);
  }

  private copyOf(node: ts.Expression): string {
    const rewriter = new Rewriter(this.file, this.survey, this.nesting + 1);
    rewriter.visit(node);
    return new Rewritten(this.file.text, rewriter.changes, { start: node.getStart(this.file), end: node.end }).text;
  }

  private openAt(node: ts.Node, text: string): void {
    const start = node.getStart(this.file);
    this.changes.push({ start, end: start, text, opens: true });
  }

  private replaceOperator(start: number, end: number, text: string): void {
    this.changes.push({ start, end, text, isOperator: true });
  }

  private replace(start: number, end: number, text: string): void {
    this.changes.push({ start, end, text });
  }
}

/** What goes before and after the operands. A literal list is not spread, as it takes its type from the parameter. */
function callOf(method: string, operands: ts.Expression[]): [open: string, close: string] {
  const isSpread = !operands.some((one) => ts.isArrayLiteralExpression(one) || ts.isObjectLiteralExpression(one));
  return [` ${HIDDEN}.${functionFor(method)}(${isSpread ? "...[" : ""}`, isSpread ? "])" : ")"];
}

function indicesIn(index: ts.Expression): ts.Expression[] {
  return ts.isBinaryExpression(index) && operatorOf(index) === "," ? [...indicesIn(index.left), index.right] : [index];
}
