import type { Identifier, Node } from "@babel/types";

export const startOf = (node: Node): number => node.start as number;
export const endOf = (node: Node): number => node.end as number;

const TYPE_ONLY = new Set<string>([
  "TSTypeAnnotation",
  "TSTypeParameterDeclaration",
  "TSTypeParameterInstantiation",
  "TSTypeAliasDeclaration",
  "TSInterfaceDeclaration",
  "TSDeclareFunction",
  "TSDeclareMethod",
  "TSIndexSignature",
  "TSExpressionWithTypeArguments",
]);

/** Whether the node leaves nothing behind at run time. */
export function isTypeOnly(node: Node): boolean {
  if (TYPE_ONLY.has(node.type) || ("declare" in node && node.declare)) return true;
  switch (node.type) {
    case "ClassProperty":
      return node.abstract === true;
    case "ImportDeclaration":
    case "ImportSpecifier":
      return node.importKind === "type";
    case "ExportAllDeclaration":
    case "ExportSpecifier":
      return node.exportKind === "type";
    case "ExportNamedDeclaration":
    case "ExportDefaultDeclaration":
      return node.declaration ? isTypeOnly(node.declaration) : node.exportKind === "type";
    case "TSModuleDeclaration":
      return !node.body || isTypeOnly(node.body);
    case "TSModuleBlock":
      return node.body.every(isTypeOnly);
    default:
      return false;
  }
}

/** In the order of the source. */
export function childrenOf(node: Node): Node[] {
  const children: Node[] = [];
  for (const key in node) {
    const value: unknown = node[key as keyof Node];
    if (!Array.isArray(value)) {
      if (isNode(value)) children.push(value);
    } else {
      for (const item of value) if (isNode(item)) children.push(item);
    }
  }
  return children.length < 2 ? children : children.sort((a, b) => startOf(a) - startOf(b));
}

function isNode(value: unknown): value is Node {
  return typeof value === "object" && value !== null && "type" in value;
}

/** The expression inside parentheses and type assertions. */
export function unwrap(node: Node): Node {
  switch (node.type) {
    case "ParenthesizedExpression":
    case "TSAsExpression":
    case "TSSatisfiesExpression":
    case "TSNonNullExpression":
    case "TSTypeAssertion":
    case "TSInstantiationExpression":
      return unwrap(node.expression);
    default:
      return node;
  }
}

/** The variables that a pattern, or a declaration, gives values to. */
export function targetsOf(pattern: Node | null | undefined): Identifier[] {
  const node = pattern && unwrap(pattern);
  switch (node?.type) {
    case "Identifier":
      return [node];
    case "ArrayPattern":
      return node.elements.flatMap(targetsOf);
    case "ObjectPattern":
      return node.properties.flatMap(targetsOf);
    case "ObjectProperty":
      return targetsOf(node.value);
    case "AssignmentPattern":
      return targetsOf(node.left);
    case "RestElement":
      return targetsOf(node.argument);
    case "TSParameterProperty":
      return targetsOf(node.parameter);
    case "VariableDeclaration":
      return node.declarations.flatMap(({ id }) => targetsOf(id));
    case "ImportDeclaration":
      return node.specifiers.filter((specifier) => !isTypeOnly(specifier)).map(({ local }) => local);
    case "FunctionDeclaration":
    case "ClassDeclaration":
    case "TSEnumDeclaration":
    case "TSModuleDeclaration":
    case "TSTypeAliasDeclaration":
    case "TSInterfaceDeclaration":
      return targetsOf(node.id);
    default:
      return [];
  }
}

/** The name in an import, an export or an enum, where a string may stand for it. */
export function nameOf(node: Identifier | { type: "StringLiteral"; value: string }): string {
  return node.type === "Identifier" ? node.name : node.value;
}
