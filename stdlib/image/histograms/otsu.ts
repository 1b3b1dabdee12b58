/** Otsu's method: the last bin of the lower class, such that the variance between the two classes is greatest. */
export function otsuBin(counts: Float64Array): number {
  const total = counts.reduce((sum, count) => sum + count);
  const moment = counts.reduce((sum, count, bin) => sum + bin * count, 0);
  let [lowerCount, lowerMoment] = [0, 0];
  let [bestBin, bestVariance] = [counts.findLastIndex((count) => count > 0), 0];
  for (let bin = 0; bin < counts.length; bin++) {
    lowerCount += counts[bin];
    lowerMoment += bin * counts[bin];
    const upperCount = total - lowerCount;
    if (lowerCount === 0 || upperCount === 0) continue;
    const gap = (moment - lowerMoment) / upperCount - lowerMoment / lowerCount;
    const variance = lowerCount * upperCount * gap * gap;
    if (variance > bestVariance) [bestBin, bestVariance] = [bin, variance];
  }
  return bestBin;
}
