export const KEYWORDS: ReadonlySet<string> = new Set(
  "and break do else elseif end false for function goto if in local nil not or repeat return then true until while".split(
    " ",
  ),
);

export function isName(text: string): boolean {
  return /^[A-Za-z_]\w*$/.test(text) && !KEYWORDS.has(text);
}

/** The map's name for what Lua calls `Matrix:solve` or `Kernel1D.new`. */
export function dotted(name: string): string {
  return name.replaceAll(":", ".").replace(/\.new$/, "");
}
