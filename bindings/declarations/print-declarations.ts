import { formatSignature, formatType, formatTypeParameters, isBindingName } from "../glue/format.ts";
import { allEntries, type ClassEntry, type Entry, type GlueMap } from "../glue/map.ts";
import { allTypes, classPaths } from "../glue/survey.ts";
import type { Alias } from "../glue/type.ts";
import { browserDeclarations } from "./browser-names.ts";
import { printClass } from "./print-class.ts";
import { block, comment, withComments } from "./text.ts";

export interface DeclarationOptions {
  /** The result also compiles beside TypeScript's `dom` library, which has an `Image` of its own. True by default. */
  besideDom?: boolean;
}

type ClassPaths = Map<ClassEntry, string>;

/** A `.d.ts` file that declares a map's names, inherited ones included, as globals. */
export function printDeclarations(map: GlueMap, { besideDom = true }: DeclarationOptions = {}): string {
  const taken = besideDom ? browserDeclarations() : new Set<string>();
  const paths = classPaths(map);
  const values = [...allEntries(map)]
    .filter(([name]) => isBindingName(name))
    .map(([name, entry]) => {
      const clashes = taken.has(`var ${name}`) || (entry.kind !== "function" && taken.has(`function ${name}`));
      return clashes ? printYielding(name, entry, paths) : printEntry("declare ", name, entry, paths);
    });
  const types = [...allTypes(map)].map(([path, alias]) => printAlias(path, alias, taken.has(`interface ${path}`)));
  return `${[...types, ...values].join("\n\n")}\n`;
}

/** Interfaces of one name merge, where aliases would clash. */
function printAlias(path: string, { type, typeParameters, doc }: Alias, isTaken: boolean): string {
  const dot = path.lastIndexOf(".");
  const name = path.slice(dot + 1) + formatTypeParameters(typeParameters);
  const body = formatType(type, withComments);
  const text =
    comment(doc) + (isTaken && type.kind === "object" ? `interface ${name} ${body}` : `type ${name} = ${body};`);
  return dot < 0 ? text : block(`declare namespace ${path.slice(0, dot)}`, [text]);
}

function printEntry(modifier: string, name: string, entry: Entry, paths: ClassPaths): string {
  if (entry.kind === "function") {
    return entry.signatures
      .map((one) => `${comment(one.doc)}${modifier}function ${formatSignature(name, one, withComments)};`)
      .join("\n");
  }
  const start = comment(entry.doc) + modifier;
  switch (entry.kind) {
    case "property":
      return `${start}${entry.set ? "let" : "const"} ${name}: ${formatType(entry.type, withComments)};`;
    case "class":
      return start + printClass(name, entry, (base) => paths.get(base));
    case "map":
      return start + block(`namespace ${name}`, printNamespace(entry, paths));
  }
}

/** A name such as `delete` or `two words` cannot be declared, but it can be exported. */
function printNamespace(map: GlueMap, paths: ClassPaths): string[] {
  return [...allEntries(map)].map(([name, entry], index) => {
    if (isBindingName(name)) return printEntry("export ", name, entry, paths);
    const standIn = `_${index}`;
    return `${printEntry("", standIn, entry, paths)}\nexport { ${standIn} as ${formatType({ kind: "literal", value: name })} };`;
  });
}

/** A second `var` of one name is an error only at the second, where it can be silenced; a second class is not. */
function printYielding(name: string, entry: Entry, paths: ClassPaths): string {
  const isPlainClass = entry.kind === "class" && !entry.typeParameters;
  return [
    block("declare namespace Gluepad", [printEntry("export ", name, entry, paths)]),
    ...(isPlainClass ? [`interface ${name} extends Gluepad.${name} {}`] : []),
    `${comment(entry.kind === "function" ? undefined : entry.doc)}// @ts-ignore: with the "dom" library, its ${name} wins.`,
    `declare var ${name}: typeof Gluepad.${name};`,
  ].join("\n");
}
