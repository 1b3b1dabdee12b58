import { real } from "../../../core/storage/text-writing.ts";
import type { DescriptorSet } from "../tree/descriptor-set.ts";

export function descriptorText(centers: DescriptorSet, node: number): string {
  const row = centers.row(node);
  return (centers.type === "binary" ? row : Array.from(row, (value) => real(Number(value.toPrecision(9))))).join(" ");
}
