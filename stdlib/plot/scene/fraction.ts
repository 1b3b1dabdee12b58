/** 0 at `low` and 1 at `high`. Halving first keeps the widest intervals from overflowing. */
export function fractionOf(value: number, low: number, high: number): number {
  return (value / 2 - low / 2) / (high / 2 - low / 2);
}
