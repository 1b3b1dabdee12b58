/** The fields that are read or written, by their names in TIFF 6.0 and its technical notes. */
export const TAGS = {
  ImageWidth: 256,
  ImageLength: 257,
  BitsPerSample: 258,
  Compression: 259,
  PhotometricInterpretation: 262,
  FillOrder: 266,
  ImageDescription: 270,
  StripOffsets: 273,
  Orientation: 274,
  SamplesPerPixel: 277,
  RowsPerStrip: 278,
  StripByteCounts: 279,
  XResolution: 282,
  YResolution: 283,
  PlanarConfiguration: 284,
  T4Options: 292,
  ResolutionUnit: 296,
  Predictor: 317,
  ColorMap: 320,
  TileWidth: 322,
  TileLength: 323,
  TileOffsets: 324,
  TileByteCounts: 325,
  InkSet: 332,
  ExtraSamples: 338,
  SampleFormat: 339,
  JPEGTables: 347,
  JPEGProc: 512,
  JPEGInterchangeFormat: 513,
  JPEGInterchangeFormatLength: 514,
  JPEGRestartInterval: 515,
  JPEGQTables: 519,
  JPEGDCTables: 520,
  JPEGACTables: 521,
  YCbCrCoefficients: 529,
  YCbCrSubSampling: 530,
  ReferenceBlackWhite: 532,
  DataType: 32996,
  ImageDepth: 32997,
} as const;

export type Tag = keyof typeof TAGS;

export const PHOTOMETRIC = {
  whiteIsZero: 0,
  blackIsZero: 1,
  rgb: 2,
  palette: 3,
  mask: 4,
  inks: 5,
  yCbCr: 6,
  logL: 32844,
  logLuv: 32845,
} as const;

export const SAMPLE_FORMAT = { unsigned: 1, signed: 2, float: 3, untyped: 4 } as const;
export const EXTRA_SAMPLE = { unspecified: 0, premultipliedAlpha: 1, straightAlpha: 2 } as const;
export const PREDICTOR = { none: 1, horizontal: 2, floatingPoint: 3 } as const;

export const COMPRESSION = {
  none: 1,
  modifiedHuffman: 2,
  group3: 3,
  group4: 4,
  lzw: 5,
  oldJpeg: 6,
  jpeg: 7,
  deflate: 8,
  modifiedHuffmanInWords: 32771,
  packBits: 32773,
  thunderScan: 32809,
  oldDeflate: 32946,
  sgiLog: 34676,
  zstd: 50000,
} as const;

/** What else is registered, to name it in an error. */
export const OTHER_COMPRESSIONS: Readonly<Record<number, string>> = {
  9: "JBIG",
  10: "JBIG",
  32766: "NeXT",
  32909: "PixarLog",
  33003: "JPEG 2000",
  33005: "JPEG 2000",
  34661: "JBIG",

  34712: "JPEG 2000",
  34887: "LERC",
  34892: "lossy DNG",
  34925: "LZMA",
  34933: "PNG",
  34934: "JPEG XR",
  50001: "WebP",
  50002: "JPEG XL",
  52546: "JPEG XL",
};

export const OTHER_PHOTOMETRICS: Readonly<Record<number, string>> = {
  8: "CIELab colour",
  9: "ICCLab colour",
  10: "ITULab colour",
  32803: "a camera's raw colour filter array",
  34892: "a camera's linear raw data",
};
