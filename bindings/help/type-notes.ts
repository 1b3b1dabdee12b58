import { formatField, formatType } from "../glue/format.ts";
import type { Alias, Field, Signature, Type } from "../glue/type.ts";
import { parseDoc, summaryOf } from "./doc-comment.ts";
import { type Page, type Row, section } from "./page.ts";

/** The documented fields of the objects that signatures take and give, and the aliases that they name. */
export function typeNotes(signatures: Signature[], aliases: Map<string, Alias>): Page {
  const resolve = (type: Type): Type => (type.kind === "named" ? (aliases.get(type.name)?.type ?? type) : type);
  const labelled = signatures.flatMap(({ parameters, returns }): [string, Type][] => [
    ...parameters.map(({ name, type }): [string, Type] => [`Fields of \`${name}\``, resolve(type)]),
    ["Fields of the result", resolve(returns)],
  ]);
  const objects = labelled.flatMap(([label, type]) =>
    type.kind === "object" && type.fields.some(({ doc }) => doc) ? [{ label, type }] : [],
  );
  const sections = new Map(
    objects.map(({ label, type }) => [formatType(type), section(label, fieldRows(type.fields))]),
  );
  const names = new Set(namesIn([signatures, objects]));
  const others = [...names].flatMap((name): Row[] => {
    const alias = aliases.get(name);
    if (!alias || sections.has(formatType(alias.type))) return [];
    return [{ code: `${name} = ${formatType(alias.type)}`, text: summaryOf(alias.doc) }];
  });
  return [...[...sections.values()].flat(), ...section("Types", others)];
}

export function fieldRows(fields: Field[]): Row[] {
  return fields.map((field) => ({ code: formatField(field), text: parseDoc(field.doc).text }));
}

function namesIn(value: unknown): string[] {
  if (typeof value !== "object" || value === null) return [];
  const type = value as Type;
  return [...(type.kind === "named" ? [type.name] : []), ...Object.values(value).flatMap(namesIn)];
}
