// Weightings and scores, as in Nistér and Stewénius and in DBoW2. Files number them in the order of these lists.

/** How a word counts in a bag: by how often it occurs (tf), by how rare it was in training (idf), by both, or once. */
export type Weighting = "tf-idf" | "tf" | "idf" | "binary";

/** How two bags are compared. `"kl"` is a divergence, so less is more alike; all others rise with likeness. */
export type Scoring = "l1" | "l2" | "chi-square" | "kl" | "bhattacharyya" | "dot-product";

export const WEIGHTINGS: readonly Weighting[] = ["tf-idf", "tf", "idf", "binary"];
export const SCORINGS: readonly Scoring[] = ["l1", "l2", "chi-square", "kl", "bhattacharyya", "dot-product"];

export function countsRepeats(weighting: Weighting): boolean {
  return weighting === "tf-idf" || weighting === "tf";
}

export function favorsRareWords(weighting: Weighting): boolean {
  return weighting === "tf-idf" || weighting === "idf";
}

/** Every score is a sum over the words that both bags have, which is what lets an inverted index compute it. */
export interface Scorer {
  /** Bags are scaled so that this norm is 1. */
  readonly norm?: 1 | 2;
  readonly isDistance?: boolean;
  term(first: number, second: number): number;
  /** The function that turns the sum into the score, for a first bag with these values. */
  finisher(first: Float64Array): (sum: number) => number;
}

/** The divergence takes a word that the second bag lacks to have this share. */
const ABSENT_SHARE = Number.EPSILON;
/** A sum this near to 1 comes from equal bags. */
const ROUNDING = 1e-12;

export const SCORERS: Readonly<Record<Scoring, Scorer>> = {
  l1: { norm: 1, term: Math.min, finisher: () => rounded },
  l2: { norm: 2, term: (a, b) => a * b, finisher: () => (sum) => 1 - Math.sqrt(1 - rounded(sum)) },
  "chi-square": { norm: 1, term: (a, b) => (2 * a * b) / (a + b), finisher: () => rounded },
  kl: {
    norm: 1,
    isDistance: true,
    term: divergenceFromAbsent,
    finisher(first) {
      const withNoneShared = first.reduce((sum, value) => sum + divergenceFromAbsent(value, value), 0);
      return (sum) => Math.max(withNoneShared - sum, 0);
    },
  },
  bhattacharyya: { norm: 1, term: (a, b) => Math.sqrt(a * b), finisher: () => rounded },
  "dot-product": { term: (a, b) => a * b, finisher: () => (sum) => sum },
};

function rounded(sum: number): number {
  return sum > 1 - ROUNDING ? 1 : sum;
}

function divergenceFromAbsent(weight: number, share: number): number {
  return weight * Math.log(share / ABSENT_SHARE);
}
