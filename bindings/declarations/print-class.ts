import { formatHead, formatKey, formatSignature, formatType, formatTypeParameters } from "../glue/format.ts";
import { type ClassEntry, type Entry, type GlueMap, lineage } from "../glue/map.ts";
import { takesIndex } from "../glue/operator-rules.ts";
import { allOperators, ownEntries } from "../glue/survey.ts";
import { block, comment, withComments } from "./text.ts";

/** The declaration of a class, from `class` or `abstract` on. `pathOf` gives the dotted name of another class. */
export function printClass(name: string, entry: ClassEntry, pathOf: (entry: ClassEntry) => string | undefined): string {
  const base = entry.base && pathOf(entry.base);
  const parent = base ? formatType({ kind: "named", name: base, arguments: entry.baseArguments }) : undefined;
  const heritage = parent ?? (entry.isError ? "Error" : undefined);
  const head = `${entry.abstract ? "abstract " : ""}class ${name}${formatTypeParameters(entry.typeParameters)}`;
  const title = heritage ? `${head} extends ${heritage}` : head;
  if (entry.isError) return block(title, []);

  const printAll = (map: GlueMap, inherited: GlueMap | undefined, modifier: string): string[] =>
    [...ownEntries(map, base ? inherited : undefined)].flatMap(([key, member]) =>
      printMember(modifier, key, member, modifier ? [] : operatorsCalling(entry, key)),
    );
  const constructors = entry.construct?.signatures.map(
    (signature) => `${comment(signature.doc)}constructor${formatHead(signature, withComments)};`,
  );
  return block(title, [
    ...(constructors ?? ["protected constructor();"]),
    ...printAll(entry.statics, entry.base?.statics, "static "),
    ...indexSignatures(entry, ownEntries(entry.members, base ? entry.base?.members : undefined)),
    ...printAll(entry.members, entry.base?.members, ""),
  ]);
}

function operatorsCalling({ operators }: ClassEntry, method: string): string[] {
  return Object.entries(operators).flatMap(([operator, name]) => (name === method ? [operator] : []));
}

function printMember(modifier: string, name: string, member: Entry, operators: string[]): string[] {
  // A bare or quoted `constructor` would declare the constructor.
  const key = name === "constructor" ? '["constructor"]' : formatKey(name);
  if (member.kind === "function") {
    return member.signatures.map((signature, index) => {
      const tags = index === 0 ? operators.map((operator) => `@operator ${operator}`) : [];
      const doc = [signature.doc, ...tags].filter(Boolean).join("\n");
      return `${comment(doc)}${modifier}${formatSignature(key, signature, withComments)};`;
    });
  }
  const type = member.kind === "property" ? formatType(member.type, withComments) : "unknown";
  const access = member.kind === "property" && member.set ? "" : "readonly ";
  return [`${comment(member.doc)}${modifier}${access}${key}: ${type};`];
}

/** An index that is inherited is not repeated, since its type may name the base's type parameters. */
function indexSignatures(entry: ClassEntry, ownMembers: Map<string, Entry>): string[] {
  const { "[]": read, "[]=": write } = allOperators(entry);
  const method = read === undefined ? undefined : ownMembers.get(read);
  const signature = method?.kind === "function" ? method.signatures.find(takesIndex) : undefined;
  const element = signature && (signature.typeParameters ? "unknown" : formatType(signature.returns));
  const hasResolver = lineage(entry.members).some((map) => typeof map.extends === "function");
  return [
    ...(element ? [`${write ? "" : "readonly "}[index: number]: ${element};`] : []),
    // Nothing is known of what a resolver gives, and scripts have to be able to use it.
    ...(hasResolver ? ["[name: string]: any;"] : []),
  ];
}
