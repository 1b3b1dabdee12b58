import { formatHead, formatSignature, formatType, formatTypeParameters } from "../glue/format.ts";
import type { Operator } from "../glue/map.ts";
import type { Topic } from "./topics.ts";

/** How a topic is declared, with one line for each overload. */
export function headlines({ subject }: Topic, name: string): string[] {
  switch (subject.kind) {
    case "function":
      return subject.signatures.map((signature) => formatSignature(name, signature));
    case "property":
      return [`${name}: ${formatType(subject.type)}`];
    case "map":
      return [`namespace ${name}`];
    case "alias":
      return [`type ${name}${formatTypeParameters(subject.typeParameters)} = ${formatType(subject.type)}`];
    case "class": {
      const { abstract, typeParameters, base, baseArguments, isError } = subject;
      const parent = base
        ? formatType({ kind: "named", name: base.name, arguments: baseArguments })
        : isError && "Error";
      const head = `${abstract ? "abstract " : ""}class ${name}${formatTypeParameters(typeParameters)}`;
      return [parent ? `${head} extends ${parent}` : head];
    }
  }
}

export function constructorLines({ subject, path }: Topic): string[] {
  const signatures = subject.kind === "class" ? (subject.construct?.signatures ?? []) : [];
  const start = subject.kind === "class" && subject.abstract ? "super" : `new ${path}`;
  return signatures.map((signature) => start + formatHead(signature));
}

/** An operator in use, with `a` for the instance. */
export function operatorUsage(operator: Operator): string {
  if (operator.startsWith("[")) return `a${operator.replace("[]", "[i]").replace("=", " = x")}`;
  if (operator.startsWith("unary ")) return `${operator.at(-1)}a`;
  return operator.startsWith("reflected ") ? `x ${operator.slice("reflected ".length)} a` : `a ${operator} x`;
}
