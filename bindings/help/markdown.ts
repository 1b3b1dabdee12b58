import type { Block, Page, Row } from "./page.ts";

/** A page as Markdown. Doc comments keep their lists and `code`; all else in them stays text. */
export function toMarkdown(page: Page): string {
  return page.map(layOut).join("\n\n");
}

export function escapeProse(text: string): string {
  // A code span has to close on its line, or a renderer might end it sooner than this does.
  const escaped = text.replace(/(?<!`)`[^`\n]+`(?!`)|[\\`*_[\]<>&$~|#]/g, (found) =>
    found.length > 1 ? found : `\\${found}`,
  );
  return escaped.replace(/^([ \t]*)(?==|--)/gm, "$1\\");
}

function layOut(block: Block): string {
  switch (block.kind) {
    case "heading":
      return `${"#".repeat(block.level)} ${escapeProse(block.text)}`;
    case "prose":
      return escapeProse(block.text);
    case "list":
      return block.rows.map(layOutRow).join("\n");
    case "code": {
      const fence = backticksAround(block.text, 3);
      return `${fence}typescript\n${block.text}\n${fence}`;
    }
  }
}

function layOutRow({ code, text, depth = 0 }: Row): string {
  const spans = code.split(/[\r\n]+/).map((line) => {
    const ticks = backticksAround(line, 1);
    return ticks.length > 1 ? `${ticks} ${line} ${ticks}` : ticks + line + ticks;
  });
  return `${"  ".repeat(depth)}- ${spans.join(", ")}${text ? `: ${escapeProse(text.replace(/\s+/g, " "))}` : ""}`;
}

function backticksAround(text: string, fewest: number): string {
  return "`".repeat(Math.max(fewest, ...(text.match(/`+/g) ?? []).map((run) => run.length + 1)));
}
