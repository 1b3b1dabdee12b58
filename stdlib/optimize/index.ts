export { CurveFit, type CurveFitOptions } from "./curve-fit.ts";
export { fitCurve } from "./fit-curve.ts";
export { fitPolynomial } from "./fit-polynomial.ts";
