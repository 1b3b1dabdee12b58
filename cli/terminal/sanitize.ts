// Scripts choose every character that they print, so nothing of theirs reaches a terminal except through this file.

/** Starts each line of a permission question. No other text can contain it. */
export const PERMISSION_MARK = "◈";

const RESET = "\x1b[0m";

/** Controls, line separators and the marks that reorder text. */
const UNSAFE = `[\\x00-\\x1f\\x7f-\\x9f\\u2028-\\u202e\\u2066-\\u2069${PERMISSION_MARK}]`;
const UNSAFE_CHARACTERS = new RegExp(UNSAFE, "g");
const STYLES_AND_UNSAFE = new RegExp(`\\x1b\\[([0-9;]{0,64})m|\\r\\n|(?![\\n\\t])${UNSAFE}`, "g");

/** Colours, bold, dim, italic, underline, strike-through and their ends. Not blink, inverse, conceal or fonts. */
const HARMLESS_CODE = "[34]8;5;\\d{1,3}|[34]8;2(?:;\\d{1,3}){3}|0?[0-49]|2[2-49]|[34][0-79]|(?:9|10)[0-7]";
const HARMLESS_STYLE = new RegExp(`^(?:(?:${HARMLESS_CODE})(?:;(?:${HARMLESS_CODE}))*)?$`);

/**
 * Makes text safe to write to a terminal. Line feeds and tabs pass, and with `color` so do harmless styles, which end
 * with the text. Other styles are dropped, and other controls are spelled out, as in `\x1b`. No state is needed: a
 * sequence that is split between two calls is spelled out too.
 */
export function sanitize(text: string, { color = true }: { color?: boolean } = {}): string {
  let styled = false;
  const safe = text.replace(STYLES_AND_UNSAFE, (match: string, codes: string | undefined): string => {
    if (codes === undefined) return match === "\r\n" ? "\n" : spellOut(match);
    if (!color || !HARMLESS_STYLE.test(codes)) return "";
    styled = true;
    return match;
  });
  if (!styled) return safe;
  return safe.endsWith("\n") ? `${safe.slice(0, -1)}${RESET}\n` : safe + RESET;
}

/** Spells out every control, line feeds and styles included: for paths, names and labels that must stay on one line. */
export function literal(text: string): string {
  return text.replace(UNSAFE_CHARACTERS, spellOut);
}

function spellOut(character: string): string {
  const code = character.charCodeAt(0);
  return code < 0x100 ? `\\x${code.toString(16).padStart(2, "0")}` : `\\u${code.toString(16)}`;
}
