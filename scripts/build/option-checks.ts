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
  const checksOf = (label: string): string =>
    (places[label] ?? [])
      .map(({ index, names }) => `${check}("${label}", arguments[${index}], ${JSON.stringify(names)});`)
      .join("");
  return (source) => {
    if (!declaresOwner.test(source)) return source;
    const { program } = parse(source, { sourceType: "module", plugins: ["typescript"] });
    let checked = source;
    const bodies = program.body.flatMap(exportedBodies);
    for (const [label, body] of bodies.toReversed()) {
      const inside = (body.start as number) + 1;
      checked = checked.slice(0, inside) + checksOf(label) + checked.slice(inside);
    }
    const inherited = program.body
      .flatMap(exportedSubclass)
      .flatMap((owner) => Object.keys(places).filter((label) => label.startsWith(`${owner}.`)))
      .filter((label) => !bodies.some(([own]) => own === label));
    return imports + checked + inherited.map((label) => checkedOverride(label, checksOf(label))).join("");
  };
}

/** Classes that share a method from a base that is not exported may each allow other options for it. */
function checkedOverride(label: string, checks: string): string {
  const [owner, name] = label.split(".");
  const method = `{ ${name}() { ${checks} return inherited.apply(this, arguments); } }.${name}`;
  const descriptor = `{ value: ${method}, writable: true, configurable: true }`;
  return `{ const inherited = ${owner}.prototype.${name}; Object.defineProperty(${owner}.prototype, "${name}", ${descriptor}); }\n`;
}

function exportedSubclass(statement: Statement): string[] {
  const declaration = statement.type === "ExportNamedDeclaration" ? statement.declaration : undefined;
  return declaration?.type === "ClassDeclaration" && declaration.superClass ? [`${declaration.id?.name}`] : [];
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
