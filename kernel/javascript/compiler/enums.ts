// Enums and namespaces: the two declarations of TypeScript that make an object.
import type { Identifier, Node, TSEnumDeclaration, TSModuleDeclaration } from "@babel/types";
import { isTypeOnly, nameOf, startOf, targetsOf } from "./ast.ts";
import type { Emitter } from "./emitter.ts";
import { CompileError } from "./parse.ts";
import type { Piece } from "./pieces.ts";

export function emitEnum(emitter: Emitter, node: TSEnumDeclaration): Piece {
  const mentioned = node.members.map(({ initializer }) => (initializer ? emitter.textOf(initializer) : "")).join(" ");
  const words = new Set(mentioned.replace(/(["'`]).*?\1|\.\s*[\w$]+/g, " ").match(/[\p{ID_Continue}$]+/gu));
  const members = node.members.map(({ id, initializer }) => {
    const name = nameOf(id);
    const key = JSON.stringify(name);
    return [
      ["$$value = ", initializer ? emitter.withoutFrame(() => emitter.emit(initializer)) : "$$value + 1", ";"],
      `$$enum[${key}] = $$value; if (typeof $$value !== "string") $$enum[$$value] = ${key};`,
      id.type === "Identifier" && words.has(name) ? `const ${name} = $$value;` : "",
    ];
  });
  return declareObject(emitter, node, [`const $$enum = ${node.id.name}; let $$value = -1; {`, members, "}"]);
}

export function emitNamespace(emitter: Emitter, node: TSModuleDeclaration): Piece {
  const { name } = node.id as Identifier;
  const exported = (declaration: Node): Piece => {
    if (declaration.type === "VariableDeclaration" && declaration.kind !== "const") {
      throw new CompileError("A namespace can export constants, but not variables", startOf(declaration));
    }
    const assignments = targetsOf(declaration).map((target) => ` ${name}.${target.name} = ${target.name};`);
    return [emitter.emit(declaration), assignments];
  };
  const body = node.body as NonNullable<typeof node.body>;
  const { piece, temporaries } = emitter.inFrame(() =>
    body.type === "TSModuleDeclaration"
      ? exported(body)
      : body.body.map((statement) =>
          statement.type === "ExportNamedDeclaration" && statement.declaration && !isTypeOnly(statement)
            ? exported(statement.declaration)
            : emitter.emit(statement),
        ),
  );
  return declareObject(emitter, node, [temporaries.declaration("var"), piece]);
}

/** A later declaration of the same name adds to the object, or the class or function, that is there. */
function declareObject(emitter: Emitter, node: TSEnumDeclaration | TSModuleDeclaration, fill: Piece): Piece {
  const id = node.id as Identifier;
  const filler = [`((${id.name}) => { `, fill, ` return ${id.name}; })`];
  if (emitter.scopes.merged.has(node)) return [filler, `(${id.name});`];
  return [`${emitter.scopes.localFor(id) ? "let" : "var"} ${id.name} = `, filler, "({});"];
}
