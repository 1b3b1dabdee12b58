export type { PointLike, Rect } from "./point.ts";
