import { CHANNEL_COUNTS, type ColorModel, USUAL_MODELS } from "../../../image/pixels/color-model.ts";
import type { ByteReader } from "../bytes/byte-reader.ts";
import { checkSize, damaged, type Header, unsupported } from "../codec/codec.ts";
import { unsignedType } from "../pixels/depth.ts";
import { CARRIAGE_RETURN, LINE_FEED, readWholeNumber, readWord, skipComment } from "./tokens.ts";

export interface PnmHeader extends Header {
  readonly encoding: "plain" | "binary" | "float";
  /** PBM, where 1 is black and binary pixels are packed eight to a byte. */
  readonly isBitmap: boolean;
  readonly maxValue: number;
  readonly isLittleEndian: boolean;
  readonly rowBytes: number;
}

/** Leaves `input` at the first pixel. */
export function readPnmHeader(input: ByteReader, fileSize: number): PnmHeader {
  // Editors put a byte-order mark before plain files.
  while (input.byte() !== "P".charCodeAt(0));
  const kind = String.fromCharCode(input.byte());
  const header = kind === "7" ? readPamFields(input) : readFields(input, kind);
  checkSize(header.width, header.height);
  if (header.encoding === "plain") return header;
  // One blank ends the header. Some Windows programs write two, which only the file's length can tell from a pixel.
  skipComment(input);
  const hasSpareByte = fileSize - input.position === 2 + header.rowBytes * header.height;
  if (input.byte() === CARRIAGE_RETURN && input.peek() === LINE_FEED && hasSpareByte) input.next();
  return header;
}

function readFields(input: ByteReader, kind: string): PnmHeader {
  const width = readWholeNumber(input, "the width");
  const height = readWholeNumber(input, "the height");
  const model = "36F".includes(kind) ? "rgb" : "gray";
  if ("fF".includes(kind)) {
    const word = readWord(input);
    const scale = Number(word);
    if (!Number.isFinite(scale) || scale === 0) throw damaged(`its scale is ${JSON.stringify(word)}`);
    const rowBytes = 4 * width * CHANNEL_COUNTS[model];
    const base = integerHeader(width, height, model, 1);
    return { ...base, type: "f32", bitsPerSample: 32, encoding: "float", isLittleEndian: scale < 0, rowBytes };
  }
  const isBitmap = "14".includes(kind);
  const header = integerHeader(width, height, model, isBitmap ? 1 : readWholeNumber(input, "the maximum value"));
  const rowBytes = isBitmap ? Math.ceil(width / 8) : header.rowBytes;
  return { ...header, encoding: "123".includes(kind) ? "plain" : "binary", isBitmap, rowBytes };
}

function readPamFields(input: ByteReader): PnmHeader {
  const fields = { WIDTH: 0, HEIGHT: 0, DEPTH: 0, MAXVAL: 0 };
  let isCmyk = false;
  let word = readWord(input);
  if (word === "332") throw unsupported("the XV thumbnail variant");
  for (; word !== "ENDHDR"; word = readWord(input)) {
    if (Object.hasOwn(fields, word)) fields[word as keyof typeof fields] = readWholeNumber(input, word);
    isCmyk ||= word === "CMYK";
  }
  const model = isCmyk && fields.DEPTH === 4 ? "cmyk" : USUAL_MODELS[fields.DEPTH - 1];
  if (!model) throw unsupported(`a PAM depth of ${fields.DEPTH}`);
  return integerHeader(fields.WIDTH, fields.HEIGHT, model, fields.MAXVAL);
}

function integerHeader(width: number, height: number, model: ColorModel, maxValue: number): PnmHeader {
  if (maxValue < 1 || maxValue > 65_535) throw damaged(`its maximum value is ${maxValue}, not from 1 to 65535`);
  const bitsPerSample = 32 - Math.clz32(maxValue);
  return {
    width,
    height,
    model,
    type: unsignedType(bitsPerSample),
    bitsPerSample,
    encoding: "binary",
    isBitmap: false,
    maxValue,
    isLittleEndian: false,
    rowBytes: width * CHANNEL_COUNTS[model] * Math.ceil(bitsPerSample / 8),
  };
}
