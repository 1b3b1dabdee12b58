// Descriptors and weights as the two text formats spell them.
import { FormatError } from "../../../core/errors.ts";
import { allocate } from "../../../core/host.ts";
import { DescriptorSet } from "../tree/descriptor-set.ts";

const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;

/** Nodes in the order of the file. */
export class NodeList {
  /** Both have room for more than `count` nodes. */
  centers: DescriptorSet | undefined;
  weights: Float64Array = new Float64Array(0);
  count: number = 0;

  /** The file does not say whether descriptors are binary. They are, until one is not written as bytes. */
  add(value: string, weight: number, line: number): void {
    const bytes = parseBytes(value);
    const elements =
      bytes ??
      value
        .trim()
        .split(/\s+/)
        .map((element) => decimal(element, "descriptor", line));
    this.centers ??= DescriptorSet.create("binary", 0, elements.length);
    const { length, count, type } = this.centers;
    if (elements.length !== length) {
      throw new FormatError(
        `the descriptor on line ${line} has ${elements.length} elements, but the first has ${length}`,
      );
    }
    if (!bytes && type === "binary") this.centers = this.centers.resized(count, "float");
    if (this.count === count) {
      this.centers = this.centers.resized(Math.ceil(1.5 * count) + 1);
      const larger = allocate(Float64Array, this.centers.count);
      larger.set(this.weights);
      this.weights = larger;
    }
    this.centers.setRow(this.count, elements);
    this.weights[this.count++] = weight;
  }
}

export function decimal(text: string, key: string, line: number): number {
  if (DECIMAL.test(text)) return Number(text);
  throw new FormatError(`"${key}" on line ${line} holds ${excerpt(text)}, which is not a number`);
}

export function excerpt(text: string): string {
  return JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}…` : text);
}

/** Whole numbers up to 255 with white space between them, or else undefined. */
function parseBytes(text: string): number[] | undefined {
  const bytes: number[] = [];
  let isInNumber = false;
  for (let i = 0; i < text.length; i++) {
    const digit = text.charCodeAt(i) - 48;
    const isDigit = digit >= 0 && digit <= 9;
    if (!isDigit && text[i] !== " " && text[i].trim() !== "") return undefined;
    if (isDigit && !isInNumber) bytes.push(digit);
    else if (isDigit) bytes[bytes.length - 1] = 10 * bytes[bytes.length - 1] + digit;
    if (isDigit && bytes[bytes.length - 1] > 255) return undefined;
    isInNumber = isDigit;
  }
  return bytes.length > 0 ? bytes : undefined;
}
