import { formatNumber } from "./format.ts";

type Printable = number | Iterable<Printable>;

/** Text such as `Circle { center: [1, 2], radius: 3 }`. */
export function describe(name: string, fields: Record<string, Printable>): string {
  const parts = Object.entries(fields).map(([field, value]) => `${field}: ${format(value)}`);
  return `${name} { ${parts.join(", ")} }`;
}

function format(value: Printable): string {
  return typeof value === "number" ? formatNumber(value) : `[${Array.from(value, format).join(", ")}]`;
}
