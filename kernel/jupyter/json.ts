/** JSON for Python, which would take a lone surrogate in, and then fail to pass it on or to save the notebook. */
export function wellFormedJson(value: object, indent?: number): string {
  const json = JSON.stringify(value, null, indent);
  if (!json.includes("\\ud")) return json;
  return json.replace(/\\(?:ud[89a-f][0-9a-f]{2}|.)/g, (sequence) => (sequence.length > 2 ? "\ufffd" : sequence));
}
