// The inner loops of PNG and JPEG. Buffers have room for whole vectors past their last element.
export { forwardDct } from "./forward-dct";
export { inverseDct } from "./inverse-dct";
export { interleave, interleaveRgb8, yccToRgb } from "./jpeg-color";
export { mixComponent } from "./jpeg-components";
export { blendRows, descaleRow, doubleColumns, repeatColumns } from "./jpeg-upsampling";
export { filterPaeth, unfilter } from "./png-filters";
