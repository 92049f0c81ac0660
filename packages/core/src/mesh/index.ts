import * as vec from './vector.js';

export { createMesh, type GroupInput, type MeshInput } from './create.js';
export { getCellSize, getCellCentre, getCellCorners, getMeshDiameter, getNodePoint } from './geometry.js';
export { findConnectedCells } from './flood-fill.js';
export { gridMesh } from './grid.js';
export { cellMeasures } from './measure.js';
export { integrateGradient } from './measure-gradient.js';
export {
  getBoundingBox,
  nodesOfCell,
  getNodeCoordinates,
  getNodeSetKey,
  type Arc,
  type Grid,
  type Group,
  type Mesh,
} from './mesh.js';
export { getCellShape, type CellShape } from './shapes.js';
export { getCellSizeAcross } from './size-across.js';
export { subdivideMesh } from './subdivide.js';
export { Topology } from './topology.js';
export type { Vector } from './vector.js';
export { vec };
export type { Cut } from './cracks/crack.js';
export { createCracksFromGroup } from './cracks/from-group.js';
export { inspectMesh, type MeshFinding } from './inspection/inspect.js';
export { carryOver } from './refinement/transfer.js';
