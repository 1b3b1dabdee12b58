import ts from "typescript";
import type { GlueMap } from "../../../../bindings/glue/map.ts";
import { findTopics, type Topic } from "../../../../bindings/help/topics.ts";
import { DECLARATIONS } from "./project.ts";

/** What the map has for a symbol of the declarations. An option's field has no topic. */
export function topicOf(map: GlueMap, symbol: ts.Symbol | undefined): Topic | undefined {
  const declaration = symbol?.declarations?.find((one) => one.getSourceFile().fileName === DECLARATIONS);
  if (!declaration) return undefined;
  const names: string[] = [];
  for (let node: ts.Node = declaration; !ts.isSourceFile(node); node = node.parent) {
    if (ts.isTypeNode(node)) return undefined;
    const { name } = node as ts.NamedDeclaration;
    if (name) names.unshift(ts.isStringLiteral(name) ? name.text : name.getText());
  }
  const isStatic = (ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Static) !== 0;
  return findTopics(map, names.join(".")).find((topic) => (topic.isStatic ?? false) === isStatic);
}

/** What an imported name stands for. Any other symbol stands for itself. */
export function targetOf(checker: ts.TypeChecker, symbol: ts.Symbol | undefined): ts.Symbol | undefined {
  if (!symbol || !(symbol.flags & ts.SymbolFlags.Alias)) return symbol;
  const target = checker.getAliasedSymbol(symbol);
  return checker.isUnknownSymbol(target) ? undefined : target;
}

/** One line for a symbol that is not in the map. */
export function signatureOf(checker: ts.TypeChecker, name: string, symbol: ts.Symbol): string | undefined {
  if (!(symbol.flags & ts.SymbolFlags.Value)) return undefined;
  if (symbol.flags & ts.SymbolFlags.Class) return `class ${name}`;
  const type = checker.getTypeOfSymbol(symbol);
  const [call] = type.getCallSignatures();
  const isOptional = symbol.flags & ts.SymbolFlags.Optional;
  if (call && !isOptional && type.getProperties().length === 0) return name + checker.signatureToString(call);
  return `${name}${isOptional ? "?" : ""}: ${checker.typeToString(type)}`;
}
