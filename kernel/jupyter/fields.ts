import type { ErrorReport } from "../api/events.ts";
import type { Content } from "./wire.ts";

interface Types {
  string: string;
  number: number;
  boolean: boolean;
  object: Content;
}

/** A field of a request. Without a fallback, it must be there. */
export function field<Type extends keyof Types>(
  content: Content,
  name: string,
  type: Type,
  fallback?: Types[Type],
): Types[Type] {
  const value = content[name] ?? fallback;
  if (typeof value !== type) throw new TypeError(`The request's ${name} must be of type ${type}, not ${typeof value}`);
  return value as Types[Type];
}

export function reportOf({ name, message }: Error): ErrorReport {
  return { name, message, traceback: [`${name}: ${message}`] };
}

export function errorFields({ name, message, traceback }: ErrorReport): Content {
  return { ename: name, evalue: message, traceback };
}
