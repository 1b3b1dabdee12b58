import ts from "typescript";

const OPERATOR_TAG = /[ \t]*(?<!\S)@operator\b[ \t]*((?:reflected |unary )?\S*)[ \t]*\n?/g;

/** A declaration's doc comment, without delimiters and `@operator` tags. */
export function docOf(declaration: ts.Node | undefined): string | undefined {
  return commentOf(declaration).replace(OPERATOR_TAG, "").trim() || undefined;
}

/** The first doc comment among a symbol's declarations. */
export function docOfSymbol(symbol: ts.Symbol | undefined): string | undefined {
  return symbol?.declarations?.map(docOf).find(Boolean);
}

/** What the declaration's `@operator` tags name. */
export function operatorTags(declaration: ts.Node): string[] {
  return [...commentOf(declaration).matchAll(OPERATOR_TAG)].map((match) => match[1]);
}

/** Private, protected and `@internal` declarations are kept from scripts. */
export function isHidden(declaration: ts.Declaration): boolean {
  if (ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.NonPublicAccessibilityModifier) return true;
  const name = ts.getNameOfDeclaration(declaration);
  return (name !== undefined && ts.isPrivateIdentifier(name)) || /(?<!\S)@internal\b/.test(commentOf(declaration));
}

/** As on an overloaded method, a tag on the first declaration speaks for all. */
export function isHiddenSymbol(symbol: ts.Symbol): boolean {
  const first = symbol.declarations?.[0];
  return first !== undefined && isHidden(first);
}

/** Read from the text, because the compiler's parsed form loses the layout of examples. */
function commentOf(declaration: ts.Node | undefined): string {
  if (!declaration) return "";
  const node = commentedNode(declaration);
  const { text } = node.getSourceFile();
  const ranges = [
    // A comment before a parameter or a field may stand on the line of the token before it.
    ...(ts.getTrailingCommentRanges(text, node.pos) ?? []),
    ...(ts.getLeadingCommentRanges(text, node.pos) ?? []),
  ];
  const comment = ranges.map(({ pos, end }) => text.slice(pos, end)).findLast((one) => /^\/\*\*[^/]/.test(one));
  return (comment ?? "")
    .slice(3, -2)
    .split(/\r?\n/)
    .map((line) => line.replace(/^\s*\* ?/, "").trimEnd())
    .join("\n");
}

function commentedNode(node: ts.Node): ts.Node {
  const isValue = ts.isArrowFunction(node) || ts.isFunctionExpression(node) || ts.isClassExpression(node);
  const climbs =
    isValue || ts.isVariableDeclaration(node) || ts.isVariableDeclarationList(node) || ts.isNamespaceExport(node);
  return climbs ? commentedNode(node.parent) : node;
}
