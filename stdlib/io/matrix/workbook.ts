// What the cells of an .xlsx sheet refer to: the list of sheets, the shared strings and the formats of dates.
import { checkIndex } from "../../core/checks.ts";
import { FormatError } from "../../core/errors.ts";
import { reserve, warn } from "../../core/host.ts";
import { listOf } from "./column-names.ts";
import { type Attributes, parseXml, type XmlHandler } from "./xml.ts";
import type { ZipEntry } from "./zip.ts";

const BYTES_PER_STRING = 40;
const BYTES_PER_ELEMENT = 300;

/** What a cell's number stands for. */
export type NumberKind = "number" | "date" | "time";

export interface Workbook {
  sheet: ZipEntry;
  strings: string[];
  /** For each style. */
  kinds: NumberKind[];
  countsFrom1904: boolean;
}

/** Without `wanted`, the sheet is the first that is not hidden. */
export function openWorkbook(zip: Map<string, ZipEntry>, path: string, wanted: string | number | undefined): Workbook {
  const parse = (entry: ZipEntry | undefined, handler: XmlHandler): void => {
    if (entry) for (const _ of parseXml(entry, path, handler));
  };
  const elementsOf = (entry: ZipEntry | undefined, name: string, parent?: string): Attributes[] => {
    const found: Attributes[] = [];
    let isInside = parent === undefined;
    parse(entry, {
      open(tag: string, attributes: () => Attributes): void {
        isInside ||= tag === parent;
        if (tag !== name || !isInside) return;
        reserve(BYTES_PER_ELEMENT);
        found.push(attributes());
      },
      close(tag: string): void {
        isInside &&= tag !== parent;
      },
    });
    return found;
  };
  const book = zip.get("xl/workbook.xml");
  if (!book) {
    throw new FormatError(
      `"${path}" is a zip archive, but no .xlsx workbook: readArrays reads .npz; save other sheets as .xlsx or CSV`,
    );
  }
  const links = elementsOf(zip.get("xl/_rels/workbook.xml.rels"), "Relationship");
  const linked = (isIt: (link: Attributes) => boolean | undefined): ZipEntry | undefined => {
    const target = links.find(isIt)?.Target ?? "";
    return zip.get(target.startsWith("/") ? target.slice(1) : `xl/${target}`);
  };
  const { id } = chosenSheet(elementsOf(book, "sheet"), path, wanted);
  const sheet = linked(({ Id }) => Id === id);
  if (!sheet) throw new FormatError(`"${path}" is damaged: the sheet is missing`);

  const strings: string[] = [];
  const text = new CellText();
  parse(
    linked(({ Type }) => Type?.endsWith("/sharedStrings")),
    {
      open: (tag: string): void => text.open(tag),
      text: (piece: string): void => text.add(piece),
      close(tag: string): void {
        text.close(tag);
        if (tag === "si") strings.push(text.take());
      },
    },
  );
  const styles = linked(({ Type }) => Type?.endsWith("/styles"));
  const codes = new Map(
    elementsOf(styles, "numFmt", "numFmts").map(({ numFmtId, formatCode }) => [numFmtId, formatCode]),
  );
  const kinds = elementsOf(styles, "xf", "cellXfs").map(({ numFmtId }) =>
    kindOf(Number(numFmtId), codes.get(numFmtId)),
  );
  return {
    sheet,
    strings,
    kinds,
    countsFrom1904: /^(?:1|true)$/.test(elementsOf(book, "workbookPr")[0]?.date1904 ?? ""),
  };
}

/** Gathers the value of a cell or a shared string: its runs of text, without formulas and phonetic guides. */
export class CellText {
  private content: string = "";
  private isInValue: boolean = false;
  private isInGuide: boolean = false;

  open(tag: string): void {
    this.isInGuide ||= tag === "rPh";
    this.isInValue = (tag === "t" || tag === "v") && !this.isInGuide;
  }

  add(piece: string): void {
    if (!this.isInValue) return;
    reserve(2 * piece.length);
    this.content += piece;
  }

  close(tag: string): void {
    this.isInGuide &&= tag !== "rPh";
    this.isInValue = false;
  }

  take(): string {
    const { content } = this;
    this.content = "";
    reserve(BYTES_PER_STRING);
    return content.replace(/_x([\dA-F]{4})_/g, (_, code) => String.fromCharCode(Number.parseInt(code, 16))).trim();
  }
}

function chosenSheet(sheets: Attributes[], path: string, wanted: string | number | undefined): Attributes {
  if (typeof wanted === "number") {
    checkIndex("Sheet", wanted, sheets.length);
    return sheets[wanted];
  }
  const names = listOf(sheets.map(({ name = "" }) => name));
  const fitting = sheets.filter(({ name, state = "visible" }) =>
    wanted === undefined ? state === "visible" : name === wanted,
  );
  if (fitting.length === 0) throw new FormatError(`"${path}" has no such sheet. Pass { sheet } with one of ${names}`);
  if (fitting.length > 1)
    warn(`"${path}" has the sheets ${names}; "${fitting[0].name}" was read. Pass { sheet } to choose`);
  return fitting[0];
}

/** A format has a code of its own, or is one of those that ECMA-376 numbers. */
function kindOf(id: number, code: string | undefined): NumberKind {
  if (code === undefined) {
    if ([18, 19, 20, 21, 32, 33, 45, 46, 47].includes(id)) return "time";
    return (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58) ? "date" : "number";
  }
  const letters = code.slice(0, 255).replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general/gi, "");
  if (/[dy]|mmm/i.test(letters)) return "date";
  return /[hms]/i.test(letters) ? "time" : "number";
}
