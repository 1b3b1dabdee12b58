import type { ExportNamedDeclaration, ImportDeclaration, Node, Program } from "@babel/types";
import { isTypeOnly, nameOf, startOf, targetsOf } from "./ast.ts";
import { type CompiledProgram, type CompileOptions, Emitter } from "./emitter.ts";
import { parseModule } from "./parse.ts";
import { assemble, type Piece } from "./pieces.ts";

/** Types are exported as this variable, so that importing one links whether or not the import says `type`. */
const TYPE = "$$type";

/** An imported file. */
export function compileModule(
  source: string,
  options: CompileOptions,
  program: Program = parseModule(source, options),
): CompiledProgram {
  const emitter = new Emitter(source, program, options);
  const { piece, temporaries } = emitter.inFrame(() =>
    program.body.map((node) => [emitter.lineOf(node), emitTopLevel(emitter, node)]),
  );
  const types = program.body
    .flatMap((node) => (node.type === "ExportNamedDeclaration" && isTypeOnly(node) ? exportedNames(node) : []))
    .filter((name) => !emitter.scopes.declaresAtTop(name));
  const typeExports = [...new Set(types)].map((name) => `export { ${TYPE} as ${JSON.stringify(name)} };`);
  const compiled = assemble([temporaries.declaration("var"), `var ${TYPE};`, typeExports, piece], source);
  return { ...compiled, assignedConstants: emitter.assignedConstants };
}

function exportedNames({ declaration, specifiers }: ExportNamedDeclaration): string[] {
  return [...targetsOf(declaration), ...specifiers.map(({ exported }) => exported)].map(nameOf);
}

function emitTopLevel(emitter: Emitter, node: Node): Piece {
  if (isTypeOnly(node)) return "";
  switch (node.type) {
    case "ImportDeclaration":
      return emitImport(emitter, node);
    case "ExportNamedDeclaration":
      if (!node.declaration) return emitExportList(emitter, node);
      return [emitter.scopes.merged.has(node.declaration) ? "" : "export ", emitter.emit(node.declaration)];
    case "ExportDefaultDeclaration":
      return ["export default ", emitter.emit(node.declaration), ";"];
    default:
      return emitter.emit(node);
  }
}

function emitImport(emitter: Emitter, node: ImportDeclaration): Piece {
  const from = emitter.textOf(node.source);
  const clauses = node.specifiers
    .filter((specifier) => !isTypeOnly(specifier))
    .map((specifier) =>
      specifier.type === "ImportSpecifier" ? `{ ${emitter.textOf(specifier)} }` : emitter.textOf(specifier),
    );
  const imports = clauses.map((clause) => `import ${clause} from ${from};`);
  return { text: node.specifiers.length > 0 ? imports.join(" ") : `import ${from};`, anchor: startOf(node.source) };
}

function emitExportList(emitter: Emitter, node: ExportNamedDeclaration): Piece {
  return node.specifiers.map((specifier) => {
    const from = node.source ? ` from ${emitter.textOf(node.source)}` : "";
    if (specifier.type !== "ExportSpecifier") return `export ${emitter.textOf(specifier)}${from};`;
    const isType = isTypeOnly(specifier) || (!node.source && !emitter.scopes.declaresAtTop(specifier.local.name));
    if (isType) return `export { ${TYPE} as ${emitter.textOf(specifier.exported)} };`;
    return `export { ${emitter.textOf(specifier)} }${from};`;
  });
}
