import type { MimeBundle } from "../../kernel/api/events.ts";

/** A script can make its own bundles, so the type of even this entry is checked. */
export function plainText(data: MimeBundle): string {
  const text: unknown = data["text/plain"];
  return typeof text === "string" ? text : "";
}

export function asLines(text: string): string {
  return text === "" || text.endsWith("\n") ? text : `${text}\n`;
}
