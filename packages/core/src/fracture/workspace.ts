import { BoundaryFacetCache } from './boundary-facets.js';
import { SparseSet } from '../base/sparse-set.js';
import type { SharpCrack } from './sharp-crack.js';

/** The scratch storage that the integration domains of one crack share during their construction. */
export class DomainWorkspace {
  readonly cells: SparseSet;
  readonly nodes: SparseSet;
  /** q at each of `nodes`, and its mean in each of `cells`. */
  readonly nodeWeights: Float64Array;
  readonly cellWeights: Float64Array;
  readonly boundaryCache: BoundaryFacetCache;

  constructor(readonly crack: SharpCrack) {
    const { cellCount, nodeCount } = crack.body.mesh;
    this.cells = new SparseSet(cellCount);
    this.nodes = new SparseSet(nodeCount);
    this.nodeWeights = new Float64Array(nodeCount);
    this.cellWeights = new Float64Array(cellCount);
    this.boundaryCache = new BoundaryFacetCache(crack);
  }
}
