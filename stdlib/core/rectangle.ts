/** The pixels from (x, y) up to, but not including, (x + width, y + height). */
export type Rect = { x: number; y: number; width: number; height: number };

export type Size = { readonly width: number; readonly height: number };
