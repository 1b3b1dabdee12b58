import ts from "typescript";

export function parseCell(code: string): ts.SourceFile {
  const languageVersion = ts.ScriptTarget.Latest;
  // As a module, so that `await` is a keyword.
  const setExternalModuleIndicator = (file: ts.SourceFile): void => {
    Object.assign(file, { externalModuleIndicator: true });
  };
  return ts.createSourceFile("cell.ts", code, { languageVersion, setExternalModuleIndicator }, true);
}

/** The names in some code that might be variables. */
export function mentionsIn(root: ts.Node): string[] {
  const names = new Set<string>();
  const visit = (node: ts.Node): void => {
    if (ts.isIdentifier(node)) names.add(node.text);
    else if (ts.isPropertyAccessExpression(node)) visit(node.expression);
    else ts.forEachChild(node, visit);
  };
  visit(root);
  return [...names];
}

/** An assignment counts, since a cell may make a global that way. */
export function declaredBy(node: ts.Statement): string[] {
  if (ts.isVariableStatement(node)) return node.declarationList.declarations.flatMap(({ name }) => namesBoundBy(name));
  if (ts.isImportDeclaration(node)) return node.importClause ? mentionsIn(node.importClause) : [];
  if (ts.isExpressionStatement(node)) {
    const { expression } = node;
    if (!ts.isBinaryExpression(expression) || expression.operatorToken.kind !== ts.SyntaxKind.EqualsToken) return [];
    const { left, right } = expression;
    return ts.isIdentifier(left) && !mentionsIn(right).includes(left.text) ? [left.text] : [];
  }
  const { name } = node as ts.DeclarationStatement;
  return name && ts.isIdentifier(name) ? [name.text] : [];
}

function namesBoundBy(name: ts.BindingName): string[] {
  if (ts.isIdentifier(name)) return [name.text];
  return name.elements.flatMap((element) => (ts.isBindingElement(element) ? namesBoundBy(element.name) : []));
}

/** The innermost node that holds `position`, its end included. */
export function nodeAt(root: ts.Node, position: number): ts.Node {
  const child = ts.forEachChild(root, (one) => (one.getStart() <= position && position <= one.end ? one : undefined));
  return child ? nodeAt(child, position) : root;
}
