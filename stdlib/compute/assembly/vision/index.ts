export { describePatch } from "./descriptor";
export { findBelow, hammingDistances } from "./hamming";
export { alignPoint, correlation, setLevel } from "./lucas-kanade";
export { findRowPeaks, gradientProducts, harris, hessianDeterminant, shiTomasi, smoothAlong } from "./responses";
