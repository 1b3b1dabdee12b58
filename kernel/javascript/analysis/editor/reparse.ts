import ts from "typescript";

/** Parses a text that is much like an earlier one by reusing its tree, which is spoilt by that. */
export function reparsed(earlier: ts.SourceFile, text: string, version: string): ts.SourceFile {
  const old = earlier.text;
  const shorter = Math.min(old.length, text.length);
  let [head, tail] = [0, 0];
  while (head < shorter && old[head] === text[head]) head++;
  while (head + tail < shorter && old[old.length - 1 - tail] === text[text.length - 1 - tail]) tail++;
  const change = { span: { start: head, length: old.length - head - tail }, newLength: text.length - head - tail };
  return ts.updateLanguageServiceSourceFile(earlier, ts.ScriptSnapshot.fromString(text), version, change);
}
