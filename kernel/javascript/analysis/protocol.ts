import type { Analyzer } from "./typed/analyzer.ts";

/** The worker is an `Analyzer` behind a port. */
export type Method = keyof Analyzer;

export interface Request {
  id: number;
  method: Method;
  args: unknown[];
}

export interface Reply {
  id: number;
  result: unknown;
}
