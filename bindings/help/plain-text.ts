import type { Block, Page, Row } from "./page.ts";

const INDENT = "    ";

/** A page for a terminal. Control characters in it are replaced, so that it cannot steer one. */
export function toPlainText(page: Page, width: number): string {
  const parts = page.map((block, index) => {
    const previous = page[index - 1];
    const isLabelled = previous?.kind === "prose" && previous.text.endsWith(":") && block.kind !== "prose";
    const text = layOut(block, width - 2);
    return index === 0 ? text : isLabelled ? `\n${text.replace(/^(?=.)/gm, "  ")}` : `\n\n${text}`;
  });
  return parts.join("").replace(/(?![\n\t])\p{Cc}/gu, "\ufffd");
}

function layOut(block: Block, width: number): string {
  if (block.kind === "list") return layOutRows(block.rows, width);
  return block.kind === "prose" ? wrap(block.text, width, "") : block.text;
}

/** Short rows have their text beside them, and long ones below. */
function layOutRows(rows: Row[], width: number): string {
  const codes = rows.map(({ code, depth = 0 }) => "  ".repeat(depth) + code);
  const column = Math.max(...codes.map((code) => code.length)) + 2;
  const lines = rows.map(({ text }, index) => {
    if (!text) return codes[index];
    if (column > width * 0.42) return `${codes[index]}\n${wrap(text, width, INDENT)}`;
    return codes[index].padEnd(column) + wrap(text, width, " ".repeat(column)).trimStart();
  });
  return lines.join("\n");
}

/** Fills paragraphs anew. Each item of a list, and each row of a table, starts a line. */
function wrap(text: string, width: number, indent: string): string {
  const fill = (item: string): string => {
    const hanging = indent + (item.startsWith("- ") ? "  " : "");
    const lines: string[] = [];
    for (const word of item.match(/(?:`[^`\n]{1,30}`|\S)+/g) ?? []) {
      const last = lines.length - 1;
      if (last >= 0 && lines[last].length + 1 + word.length <= width) lines[last] += ` ${word}`;
      else lines.push((last < 0 ? indent : hanging) + word);
    }
    return lines.join("\n");
  };
  const paragraphs = text.split(/\n\s*\n/).map((paragraph) => paragraph.split(/\n\s*(?=- |\d+\. |\|)/));
  return paragraphs.map((items) => items.map(fill).join("\n")).join("\n\n");
}
