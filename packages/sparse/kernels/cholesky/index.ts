export { replaceCell, scaleCells } from './cell';
export { eliminateBlock, updateRows } from './dense';
export { finishFront, factorise, beginFront } from './factorise';
export { clear } from './front';
export { findCopies, linkFronts, listCorners, redirectToCopies } from './link';
export { propagateDrifts, markDirty, setFixedFlags, sumWorkByTolerance } from './schedule';
export { multiply } from './multiply';
export {
  applyCorrection,
  fillCopies,
  sumCopies,
  permuteFromSlots,
  hasDroppedPivot,
  isResidualWithin,
  readDiagonal,
  computeResidual,
  permuteToSlots,
} from './slots';
export { solveBackward, solveForward } from './substitute';
export {
  computeTriangleGradients,
  addTriangleDiagonals,
  multiplyTriangles,
  replaceTriangles,
  scaleTriangles,
  setTriangleMasses,
} from './triangles';
export { combine, copy, dot, scatter } from './vectors';
export { configure, setThread } from './workspace';
