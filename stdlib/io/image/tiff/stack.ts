// The pages of a file. ImageJ, above 4 GB, and tifffile, if told to truncate, write one directory for a whole stack:
// its description counts the pages, whose pixels follow one another.
import { checkIndex } from "../../../core/checks.ts";
import { warn } from "../../../core/host.ts";
import type { TiffFile } from "../tags/directory.ts";
import { COMPRESSION } from "../tags/tags.ts";
import { type Page, readPage } from "./page.ts";
import { rowBytesOf } from "./samples.ts";

/** The count stands near the start. */
const DESCRIPTION_LENGTH = 65_536;

interface Stack {
  readonly first: Page;
  readonly pageBytes: number;
  /** The pages that the file holds whole. */
  readonly count: number;
  readonly statedCount: number;
}

export function countPages(file: TiffFile): number {
  const stack = stackOf(file);
  if (!stack) return file.countDirectories();
  const { count, statedCount } = stack;
  if (count < statedCount) warn(`The TIFF file is cut off: it holds ${count} of the ${statedCount} pages of its stack`);
  return count;
}

export function pageOf(file: TiffFile, index: number): Page {
  const stack = index > 0 && stackOf(file);
  if (!stack) return readPage(file.directory(index));
  checkIndex("page", index, stack.count);
  return { ...stack.first, shift: index * stack.pageBytes };
}

function stackOf(file: TiffFile): Stack | undefined {
  if (file.hasSeveralDirectories()) return undefined;
  const directory = file.directory(0);
  const first = readPage(directory);
  if (first.compression !== COMPRESSION.none || first.isTiled) return undefined;
  const statedCount = countIn(directory.text("ImageDescription", DESCRIPTION_LENGTH), first);
  if (!(statedCount > 1)) return undefined;
  const pageBytes = rowBytesOf(first) * first.height * (first.samplesPerPixel / first.blockSamples);
  const start = directory.integer("StripOffsets");
  // Programs that save one page of a stack tend to keep its description.
  const end = directory.position > start ? directory.position : file.source.size;
  const count = Math.min(statedCount, Math.floor((end - start) / pageBytes));
  return count > 1 ? { first, pageBytes, count, statedCount } : undefined;
}

function countIn(description: string, { width, height, samplesPerPixel }: Page): number {
  if (description.startsWith("ImageJ=")) return Number(/^images=(\d+)/m.exec(description)?.[1]);
  const shape = description.includes('"truncated": true') && /"shape": \[([\d, ]+)\]/.exec(description);
  if (!shape) return 1;
  return shape[1].split(",").reduce((size, side) => size * Number(side), 1) / (width * height * samplesPerPixel);
}
