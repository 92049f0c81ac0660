export { averageCells } from './average';
export { setThread } from './layout';
export { computeRowMoments, computeRowDensity } from './points';
export { factorSkyline, PROBES, solveSkyline } from './skyline';
export { addPatches, addProduct, relax, computeResidual } from './sweep';
export { prolong, restrict } from './transfer';
export {
  advance,
  clear,
  combine,
  countPositive,
  dot,
  interleave,
  invertDiagonal,
  scale,
  deinterleave,
} from './vectors';
