export { fftFrequencies } from "./frequencies.ts";
export { type ButterworthOptions, IirFilter } from "./iir-filter.ts";
export { type SavitzkyGolayOptions, savitzkyGolay } from "./savitzky-golay.ts";
export { type WelchOptions, welch } from "./welch.ts";
export { type WindowName, windowFunction } from "./windows.ts";
