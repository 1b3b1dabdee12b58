// From coefficients to pixels: inverse DCT, chroma upsampling and colour conversion, for one row of MCUs at a time.

import { type CodecsKernels, codecsSimd } from "../../../compute/generated/codecs.ts";
import type { Workspace } from "../../../compute/workspace.ts";
import { allocateElements, type Elements } from "../../../core/element-type.ts";
import { bytesOf } from "../../../core/files/chunks.ts";
import { allocate } from "../../../core/host.ts";
import { SLACK } from "../codec/codec.ts";
import { unsignedType } from "../pixels/depth.ts";
import type { BlockRows } from "./coefficients.ts";
import type { Component, Frame } from "./frame.ts";

/** What the stored components need, to become the channels of an image. */
export interface ColorTransform {
  /** The first three are Y, Cb and Cr. */
  readonly isYcc: boolean;
  /** The channels from this one on are inverted afterwards. */
  readonly firstInverted: number;
  /** Subsampled components are never interpolated. */
  readonly repeatsSamples?: boolean;
}

/** The next `count` rows of pixels. */
export interface Band {
  readonly count: number;
  readonly pixels: Elements;
}

/** A component's samples in the workspace, with the addresses of its rows. */
interface Plane {
  readonly component: Component;
  rowAddress(row: number): number;
  readonly sums: number;
  readonly fullRow: number;
}

export class Reconstruction {
  /** Interpolation reaches across rows of MCUs, so each component's last row of samples is kept for the next. */
  private readonly lastRows: Int16Array[];
  private readonly pixels: Elements;
  private readonly workspaceBytes: number;

  constructor(
    private readonly frame: Frame,
    private readonly transform: ColorTransform,
  ) {
    const { components, mcuColumns, mostAcross, mostDown, precision, width } = frame;
    this.lastRows = components.map(({ across }) => allocate(Int16Array, 8 * across * mcuColumns));
    this.pixels = allocateElements(unsignedType(precision), (8 * mostDown + 1) * width * components.length);
    const rowBytes = 2 * (8 * mostAcross * mcuColumns + 2 * SLACK);
    this.workspaceBytes = components.length * (16 * mostDown + 3) * rowBytes + this.pixels.byteLength;
  }

  /**
   * A band lags by one row, whose interpolation needs the next row of MCUs. Without `blocks` it is only counted, and
   * then the first two rows of the next band are wrong too.
   */
  band(mcuRow: number, blocks: BlockRows[] | undefined): Band {
    const { frame, pixels } = this;
    const mcuHeight = 8 * frame.mostDown;
    const top = Math.max(0, mcuRow * mcuHeight - 1);
    const bottom = mcuRow === frame.mcuRows - 1 ? frame.height : (mcuRow + 1) * mcuHeight - 1;
    const band = { count: bottom - top, pixels };
    if (!blocks) return band;
    const rowBytes = frame.width * frame.components.length * pixels.BYTES_PER_ELEMENT;
    codecsSimd.run(this.workspaceBytes, (workspace) => {
      const planes = frame.components.map((each) => this.decodePlane(workspace, each, mcuRow, blocks[each.index]));
      const output = workspace.claimArray(Uint8Array, pixels.byteLength + SLACK);
      for (let y = top; y < bottom; y++) {
        const rows = planes.map((plane) => this.upsample(workspace.kernels, plane, y));
        this.writePixels(workspace.kernels, planes, rows, output.byteOffset + (y - top) * rowBytes);
      }
      bytesOf(pixels).set(output.subarray(0, (bottom - top) * rowBytes));
    });
    return band;
  }

  private decodePlane(
    workspace: Workspace<CodecsKernels>,
    component: Component,
    mcuRow: number,
    source: BlockRows,
  ): Plane {
    const { kernels } = workspace;
    const { mcuColumns, mostAcross, precision } = this.frame;
    const lastRow = this.lastRows[component.index];
    const [stride, rows] = [lastRow.length, 8 * component.down];
    const blocks = workspace.claimCopy("i16", source.coefficients);
    const steps = workspace.claimCopy("i16", source.steps);
    const samples = workspace.claimArray(Int16Array, (1 + rows) * stride + SLACK);
    samples.set(lastRow);
    for (let row = 0; row < rows; row += 8) {
      const [from, to] = [blocks + 2 * row * stride, samples.byteOffset + 2 * (1 + row) * stride];
      kernels.inverseDct(from, steps, stride / 8, to, 2 * stride, precision);
    }
    lastRow.set(samples.subarray(rows * stride, (1 + rows) * stride));
    return {
      component,
      rowAddress: (row) => samples.byteOffset + 2 * stride * (1 + row - mcuRow * rows),
      sums: workspace.claimArray(Int16Array, stride + 2 * SLACK).byteOffset + 2 * SLACK,
      fullRow: workspace.claimArray(Int16Array, 8 * mostAcross * mcuColumns + SLACK).byteOffset,
    };
  }

  /** The address of row `y` at full resolution. Like libjpeg, it interpolates halved components and repeats others. */
  private upsample(kernels: CodecsKernels, { component, rowAddress, sums, fullRow }: Plane, y: number): number {
    const { mostAcross, mostDown, width } = this.frame;
    const [stretchX, stretchY] = [mostAcross / component.across, mostDown / component.down];
    const row = Math.floor((y * component.down) / mostDown);
    const near = rowAddress(row);
    const isUpper = y % 2 === 0;
    const neighbour = Math.max(0, Math.min(component.height - 1, isUpper ? row - 1 : row + 1));
    const interpolates = !this.transform.repeatsSamples;
    if (interpolates && stretchX === 2 && component.width > 2 && (stretchY === 1 || stretchY === 2)) {
      kernels.blendRows(near, stretchY === 2 ? rowAddress(neighbour) : near, sums, component.width);
      const [evenRounding, oddRounding] = stretchY === 2 ? [8, 7] : [4, 8];
      kernels.doubleColumns(sums, fullRow, component.width, evenRounding, oddRounding);
    } else if (interpolates && stretchX === 1 && stretchY === 2) {
      kernels.blendRows(near, rowAddress(neighbour), sums, width);
      kernels.descaleRow(sums, fullRow, width, isUpper ? 1 : 2);
    } else if (stretchX === 1) return near;
    else kernels.repeatColumns(near, fullRow, width, component.across, mostAcross);
    return fullRow;
  }

  private writePixels(kernels: CodecsKernels, planes: Plane[], stored: number[], target: number): void {
    const { width, precision } = this.frame;
    const { isYcc, firstInverted } = this.transform;
    const rows = isYcc ? planes.map(({ fullRow }, k) => (k < 3 ? fullRow : stored[k])) : stored;
    if (isYcc) kernels.yccToRgb(stored[0], stored[1], stored[2], rows[0], rows[1], rows[2], width, precision);
    if (rows.length === 3 && precision === 8) {
      kernels.interleaveRgb8(rows[0], rows[1], rows[2], target, width);
      return;
    }
    for (const [k, row] of rows.entries()) {
      const flip = k >= firstInverted ? 2 ** precision - 1 : 0;
      kernels.interleave(row, target + k * this.pixels.BYTES_PER_ELEMENT, width, rows.length, precision > 8, flip);
    }
  }
}
