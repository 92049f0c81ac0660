import type { Body } from '../../fem/body.js';
import { nodesOfCell } from '../../mesh/mesh.js';
import { Topology } from '../../mesh/topology.js';
import type { Eigendeformation, Equilibrium } from '../../fem/model.js';
import type { Problem } from '../../fem/problem.js';
import type { FineRegion } from './fine-region.js';
import { getSelectedFacets } from './refined-problem.js';

/**
 * By dimension, the η = h ΔW / Gc that refinement targets, where ΔW is the range of the energy density around a cell.
 * At a distance r from a critical tip η is about 0.2 (h/r)², so these give cells of 0.2 r and 0.25 r.
 * The resulting error in G is independent of the target size, so η is scaled by the square root of that size.
 */
const TARGET_INDICATOR = { 2: 0.008, 3: 0.012 };
/** The mesh is refined only if η exceeds its target by this factor in some cell. */
const REFINEMENT_THRESHOLD = 3;
/** Below this integrity, a cell's stress does not represent the elastic field. */
const MIN_INTEGRITY = 0.5;

/**
 * Finds the cells that are too coarse to resolve crack nucleation: at notches, holes, corners and interfaces.
 * Returns the maximum edge length for each cell, or undefined if no refinement is needed.
 * @param isExcluded Whether a cell must not be refined.
 */
export function computeEdgeLimits(
  body: Body,
  { integrity }: Eigendeformation,
  equilibrium: Equilibrium,
  fineRegion: FineRegion,
  isExcluded: (cell: number) => boolean,
): Float64Array | undefined {
  const { dimension, nodeCount, cellCount, cellNodes } = body.mesh;
  const [pointCount, cornerCount] = [integrity.length / cellCount, dimension + 1];
  const density = new Float64Array(integrity.length);
  equilibrium.drivingEnergy(density);
  const [low, high] = [Infinity, 0].map((value) => new Float64Array(nodeCount).fill(value));
  const scale = fineRegion.longestEdges.map(
    (edge, cell) => edge / Math.sqrt(dimension) / body.material(cell).Gc,
  );
  // The body cannot carry a load far above the critical one, so that must not refine all of it.
  let overload = 1;
  for (let cell = 0; cell < cellCount; cell++) {
    if (!(integrity[pointCount * cell] > MIN_INTEGRITY)) continue;
    const value = Math.max(0, density[pointCount * cell]);
    if (!isExcluded(cell)) overload = Math.max(overload, value * scale[cell]);
    for (let k = cornerCount * cell; k < cornerCount * (cell + 1); k++) {
      low[cellNodes[k]] = Math.min(low[cellNodes[k]], value);
      high[cellNodes[k]] = Math.max(high[cellNodes[k]], value);
    }
  }
  const targetIndicator = overload * TARGET_INDICATOR[dimension] * Math.sqrt(fineRegion.target.relativeSize);
  let maxRatio = 0;
  const edgeLimits = fineRegion.longestEdges.map((edge, cell) => {
    if (fineRegion.has(cell) || isExcluded(cell)) return Infinity;
    let range = 0;
    for (let k = cornerCount * cell; k < cornerCount * (cell + 1); k++)
      range = Math.max(range, high[cellNodes[k]] - low[cellNodes[k]]);
    const ratio = (range * scale[cell]) / targetIndicator;
    maxRatio = Math.max(maxRatio, ratio);
    return edge * Math.max(0.51, 1 / Math.sqrt(ratio));
  });
  return maxRatio > REFINEMENT_THRESHOLD ? edgeLimits : undefined;
}

/**
 * 1 for the two rings of cells around each point support or point force. Its stress is singular, and refinement
 * would only cause local damage there.
 */
export function markCellsAtPointLoads({ mesh, boundary }: Problem): Uint8Array {
  const isMarked = new Uint8Array(mesh.cellCount);
  let nodes = boundary.flatMap((entry) =>
    (entry.displacement || entry.force) && !entry.rigid && getSelectedFacets(mesh, entry).length === 0
      ? Array.from(entry.nodes)
      : [],
  );
  for (let ring = 0; ring < 2 && nodes.length > 0; ring++) {
    const cells = new Set(nodes.flatMap((node) => Topology.of(mesh).getNodeCells(node)));
    for (const cell of cells) isMarked[cell] = 1;
    nodes = [...new Set([...cells].flatMap((cell) => [...nodesOfCell(mesh, cell)]))];
  }
  return isMarked;
}
