import { checkIndex } from "../../../core/checks.ts";
import { allocateElements, type Elements } from "../../../core/element-type.ts";
import { CHANNEL_COUNTS } from "../../../image/pixels/color-model.ts";
import type { Decoder } from "../codec/codec.ts";

/** One channel of interleaved samples. */
export interface Lane {
  readonly samples: Elements;
  readonly first: number;
  readonly step: number;
}

export function copyLane(source: Lane, target: Lane, count: number): void {
  const [{ samples: input, step: inputStep }, { samples: output, step: outputStep }] = [source, target];
  for (let i = 0, from = source.first, to = target.first; i < count; i++, from += inputStep, to += outputStep) {
    output[to] = input[from];
  }
}

export function countChannels({ header, extraChannels = [] }: Decoder): number {
  return CHANNEL_COUNTS[header.model] + extraChannels.length;
}

export function oneChannelOf(decoder: Decoder, channel: number): Decoder {
  checkIndex("channel", channel, countChannels(decoder));
  const { header, extraChannels = [] } = decoder;
  const step = CHANNEL_COUNTS[header.model];
  if (channel >= step) return extraChannels[channel - step]();
  function* pick(rows: Iterable<Elements>, width: number): Generator<Elements> {
    const picked = allocateElements(header.type, width);
    for (const samples of rows) {
      copyLane({ samples, first: channel, step }, { samples: picked, first: 0, step: 1 }, width);
      yield picked;
    }
  }
  return { header: { ...header, model: "gray" }, rows: (region) => pick(decoder.rows(region), region.width) };
}
