// The binding checks a script's options, but plain Node, plugins and the built-ins have no binding in between. So the
// build starts each public function that takes options with a check, made from the function's described type.
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import type { BlockStatement, Statement } from "@babel/types";
import type { OptionPlace } from "../../bindings/glue/option-places.ts";

type SourceWriter = (source: string) => string;

export function optionPlacesFile(description: string): string {
  return `kernel/generated/${description}-options.json`;
}

export function libraryCheckWriter(): Promise<SourceWriter> {
  const helper = JSON.stringify(resolve("common/options.ts"));
  return checkWriter("library", "$check", `import { checkOptionsArgument as $check } from ${helper};`);
}

export function builtinCheckWriter(): Promise<SourceWriter> {
  return checkWriter("builtins", "$host.checkOptions", 'import { host as $host } from "./host.ts";');
}

/** Gives what adds the checks to a source. `check` names the function to call, which `imports` brings in. */
async function checkWriter(description: string, check: string, imports: string): Promise<SourceWriter> {
  const { parse } = await import("@babel/parser");
  const places: Record<string, OptionPlace[]> = JSON.parse(readFileSync(optionPlacesFile(description), "utf8"));
  const owners = Object.keys(places).map((label) => label.replace(/^new |\..*/, ""));
  const declaresOwner = new RegExp(`(class|function\\*?) (${owners.join("|")})\\b`);
  return (source) => {
    if (!declaresOwner.test(source)) return source;
    const { program } = parse(source, { sourceType: "module", plugins: ["typescript"] });
    let checked = source;
    for (const [label, body] of program.body.flatMap(exportedBodies).reverse()) {
      const calls = (places[label] ?? []).map(
        ({ index, names }) => `${check}("${label}", arguments[${index}], ${JSON.stringify(names)});`,
      );
      const inside = (body.start as number) + 1;
      checked = checked.slice(0, inside) + calls.join("") + checked.slice(inside);
    }
    return imports + checked;
  };
}

function exportedBodies(statement: Statement): [label: string, body: BlockStatement][] {
  const declaration = statement.type === "ExportNamedDeclaration" ? statement.declaration : undefined;
  if (declaration?.type === "FunctionDeclaration") return [[`${declaration.id?.name}`, declaration.body]];
  if (declaration?.type !== "ClassDeclaration") return [];
  const owner = declaration.id?.name;
  return declaration.body.body.flatMap((member) =>
    member.type === "ClassMethod" && member.key.type === "Identifier"
      ? [[member.kind === "constructor" ? `new ${owner}` : `${owner}.${member.key.name}`, member.body]]
      : [],
  );
}
