export {
  computeEnergyChange,
  clamp,
  activateEqualities,
  updateActiveSet,
  projectStep,
  sumMagnitudes,
} from './bounds';
export {
  evaluateCompressiveLaw,
  computeStrains,
  computeDrivingEnergy,
  addForces,
  averageGroupsOfThree,
  computeTangents,
} from './plane';
export { solidStiffness } from './solid';
export { integrateTriangles, interpolateTriangles, triangleMasses, triangleMatrices } from './triangles';
