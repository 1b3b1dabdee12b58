// A name that several cells declare behaves like a `var` that each of them assigns, so it is saved as one.
import type { ImportDeclaration, Statement } from "@babel/types";
import { nameOf, targetsOf } from "../../../kernel/javascript/compiler/ast.ts";
import { applyEdits, type Edit, insertion } from "../../../kernel/javascript/compiler/edits.ts";
import { rangeOf } from "./source.ts";

/** Overloads count, which the compiler passes over. */
export function declaredNames(statement: Statement): string[] {
  const node = statement.type === "ExportNamedDeclaration" ? statement.declaration : statement;
  if (!node) return [];
  if (node.type === "ImportDeclaration") return node.specifiers.map(({ local }) => local.name);
  return targetsOf("id" in node ? node.id : node).map(({ name }) => name);
}

/** The edits that turn every declaration of a `repeated` name into an assignment to a `var`. */
export function asVariables(code: string, statements: Statement[], repeated: Set<string>): Edit[] {
  const hoisted: Edit[] = [];
  const edits = statements.flatMap((statement): Edit[] => {
    const names = declaredNames(statement);
    if (!names.some((name) => repeated.has(name))) return [];
    const node = (statement.type === "ExportNamedDeclaration" && statement.declaration) || statement;
    const { start, end } = rangeOf(node);
    const whole = rangeOf(statement);
    const [name] = names;
    if ("declare" in node && node.declare) return [{ ...whole, text: "" }];
    switch (node.type) {
      case "ImportDeclaration":
        hoisted.push(insertion(rangeOf(statements[0]).start, importAsVariables(node)));
        return [{ ...whole, text: "" }];
      case "VariableDeclaration":
        return [
          { start: whole.start, end: start + node.kind.length, text: "var" },
          ...node.declarations.filter(({ init }) => !init).map((bare) => insertion(rangeOf(bare).end, " = undefined")),
        ];
      case "FunctionDeclaration": {
        // Without its own name, a recursive function calls the newest definition, as it does in cells.
        const anonymous = applyEdits(code.slice(0, end), [{ ...rangeOf(node.id ?? node), text: "" }]).slice(start);
        hoisted.push(insertion(rangeOf(statements[0]).start, `var ${name} = ${anonymous};\n`));
        return [{ ...whole, text: "" }];
      }
      case "ClassDeclaration":
      case "TSEnumDeclaration":
      case "TSModuleDeclaration": {
        const text = code.slice(start, end);
        const value = text.startsWith("class") ? text : `(() => { ${text} return ${name}; })()`;
        return [{ ...whole, text: `var ${name} = ${value};` }];
      }
      default:
        // Types and overloads do nothing when run, and cannot be declared twice.
        return [{ ...whole, text: `/* ${code.slice(start, end).replaceAll("*/", "* /")} */` }];
    }
  });
  return [...hoisted, ...edits];
}

function importAsVariables({ source, specifiers, importKind }: ImportDeclaration): string {
  const bindings = specifiers.flatMap((specifier): string[] => {
    const { name } = specifier.local;
    if (specifier.type === "ImportNamespaceSpecifier") return [name];
    if (specifier.type === "ImportDefaultSpecifier") return [`{ default: ${name} }`];
    if (specifier.importKind === "type") return [];
    const exported = nameOf(specifier.imported);
    return [exported === name ? `{ ${name} }` : `{ ${JSON.stringify(exported)}: ${name} }`];
  });
  if (importKind === "type") return "";
  return bindings.map((binding) => `var ${binding} = await import(${JSON.stringify(source.value)});\n`).join("");
}
