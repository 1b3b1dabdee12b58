export type { ImageFileFormat } from "./formats.ts";
export type { ImagePageOptions } from "./image-file.ts";
export {
  type ImageInfo,
  type ReadImageOptions,
  type ReadImageRowsOptions,
  readImage,
  readImageInfo,
  readImageRows,
} from "./read.ts";
export { encodeImage, type WriteImageOptions, writeImage } from "./write.ts";
