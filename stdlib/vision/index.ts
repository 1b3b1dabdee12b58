export { findChessboard } from "./boards/chessboard.ts";
export { findCircleGrid } from "./boards/circle-grid.ts";
export { type CornerOptions, detectCorners } from "./features/corners.ts";
export {
  type DetectedFeatures,
  detectFeatures,
  type FeatureOptions,
  type Features,
} from "./features/detect-features.ts";
export { type Matches, type MatchOptions, matchFeatures } from "./features/match-features.ts";
export { LkTracker } from "./tracking/lk-tracker.ts";
export type { LkTrackerOptions } from "./tracking/options.ts";
export { BowVector } from "./words/bow-vector.ts";
export { type DescriptorOptions, descriptorDistance, meanDescriptor } from "./words/descriptors.ts";
export type { DescriptorType } from "./words/tree/descriptor-set.ts";
export { type ImageHit, ImageIndex, type QueryOptions } from "./words/image-index.ts";
export type { Scoring, Weighting } from "./words/tree/measures.ts";
export type { VocabularyOptions } from "./words/training.ts";
export { type FeatureGroup, Vocabulary } from "./words/vocabulary.ts";
