/** The length of a MIME bundle's forms, with their names. */
export function charactersIn(forms: Record<string, unknown>): number {
  return Object.entries(forms).reduce(
    (sum, [type, form]) => sum + type.length + (typeof form === "string" ? form : JSON.stringify(form)).length,
    0,
  );
}
