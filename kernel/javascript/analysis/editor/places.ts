import type ts from "typescript";
import type { Mirror } from "./mirror.ts";

/** The fields that hold the compiler's own objects, or much data without places. */
const OPAQUE = new Set(["file", "symbol", "data", "displayParts", "messageText"]);

/**
 * An answer of the mirror's, with every span moved to where the user typed it. A span is in the file that the nearest
 * object around it names. What is about text that the user never typed is left out.
 */
export function atTypedPlaces(answer: unknown, fileName: string, mirror: Mirror): unknown {
  if (Array.isArray(answer)) return answer.flatMap((item) => [atTypedPlaces(item, fileName, mirror)].filter(isDefined));
  if (typeof answer !== "object" || answer === null) return answer;
  const fields = answer as Partial<ts.Diagnostic & ts.DocumentSpan & ts.TextChange>;
  const name = fields.file?.fileName ?? fields.fileName ?? fileName;
  const moved: Record<string, unknown> = { ...fields };
  for (const [key, value] of Object.entries(fields)) {
    if (typeof value === "object" && !OPAQUE.has(key)) moved[key] = atTypedPlaces(value, name, mirror);
  }
  if (fields.file) moved.file = mirror.typedFile(name);
  if ((fields.textSpan && !moved.textSpan) || (fields.span && !moved.span)) return undefined;
  const { start, length } = fields;
  const rewritten = start === undefined ? undefined : mirror.rewrittenOf(name);
  if (!rewritten || start === undefined || length === undefined) return moved;
  const span = rewritten.typedSpan({ start, length });
  return span && { ...moved, ...span };
}

function isDefined(value: unknown): boolean {
  return value !== undefined;
}
