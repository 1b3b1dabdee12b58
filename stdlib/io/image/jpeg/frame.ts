import { damaged, unsupported } from "../codec/codec.ts";

export interface Component {
  readonly index: number;
  readonly id: number;
  /** How many blocks it has across and down each MCU, the unit in which components are interleaved. */
  readonly across: number;
  readonly down: number;
  readonly quantizationTable: number;
  /** In samples. */
  readonly width: number;
  readonly height: number;
}

export interface Frame {
  readonly process: "sequential" | "progressive" | "lossless";
  readonly isArithmetic: boolean;
  readonly precision: number;
  readonly width: number;
  readonly height: number;
  readonly components: readonly Component[];
  /** The size of an MCU in blocks, and of the picture in MCUs. */
  readonly mostAcross: number;
  readonly mostDown: number;
  readonly mcuColumns: number;
  readonly mcuRows: number;
}

const HIERARCHICAL_BIT = 4;
const ARITHMETIC_BIT = 8;

/** `lateHeight` stands in where the segment gives the height as 0. */
export function parseFrame(marker: number, segment: Buffer, lateHeight: () => number): Frame {
  if (marker & HIERARCHICAL_BIT) throw unsupported("hierarchical coding");
  const process = (["sequential", "sequential", "progressive", "lossless"] as const)[marker & 3];
  const isArithmetic = (marker & ARITHMETIC_BIT) !== 0;
  if (process === "lossless" && isArithmetic) throw unsupported("lossless arithmetic coding");
  const [precision, count] = [segment[0], segment[5]];
  if (!(count > 0) || segment.length !== 6 + 3 * count) throw damaged("its frame header has the wrong length");
  if (count > 4) throw unsupported(`a picture of ${count} components`);
  if (process === "lossless" ? precision < 2 || precision > 16 : precision !== 8 && precision !== 12) {
    throw unsupported(`a precision of ${precision} bits`);
  }
  const height = segment.readUInt16BE(1) || lateHeight();
  const width = segment.readUInt16BE(3);
  if (width === 0 || height === 0) throw damaged(`its size is given as ${width}×${height}`);

  const specifications = Array.from({ length: count }, (_, index) => {
    const [id, sampling, quantizationTable] = segment.subarray(6 + 3 * index);
    const [across, down] = [sampling >> 4, sampling & 15];
    if (across < 1 || across > 4 || down < 1 || down > 4) throw damaged(`a component is sampled ${across}×${down}`);
    // Sampling is relative to the other components, so it means nothing for one alone.
    return { index, id, quantizationTable, across: count === 1 ? 1 : across, down: count === 1 ? 1 : down };
  });
  const mostAcross = Math.max(...specifications.map(({ across }) => across));
  const mostDown = Math.max(...specifications.map(({ down }) => down));
  const components = specifications.map((each) => ({
    ...each,
    width: Math.ceil((width * each.across) / mostAcross),
    height: Math.ceil((height * each.down) / mostDown),
  }));
  const [mcuColumns, mcuRows] = [Math.ceil(width / (8 * mostAcross)), Math.ceil(height / (8 * mostDown))];
  return { process, isArithmetic, precision, width, height, components, mostAcross, mostDown, mcuColumns, mcuRows };
}
