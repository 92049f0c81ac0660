import { getComponentBounds } from '../base/arrays.js';

/** A named or numbered subset of a mesh. */
export interface Group {
  readonly name?: string;
  /** Gmsh's physical tag, which is unique only among groups of one dimension. */
  readonly number?: number;
  /** 0 for points and node sets, 1 for lines, 2 for surfaces, 3 for volumes. */
  readonly dimension: number;
  /** All node indices of the group, ascending. */
  readonly nodes: Int32Array;
  /** Its cell indices, ascending; empty unless the group has the dimension of the mesh. */
  readonly cells: Int32Array;
  /** The corner nodes of its edges (2D) or faces (3D), if the mesh source lists them. */
  readonly facets?: readonly (readonly number[])[];
}

/** Mesh edges that approximate a circle. */
export interface Arc {
  /** [centre x, centre y, radius] */
  readonly circle: readonly number[];
  readonly edges: readonly (readonly number[])[];
}

/** A box divided into equal cells. Nodes and cells are numbered along x, then y, then z. */
export interface Grid {
  readonly from: readonly number[];
  readonly to: readonly number[];
  readonly cells: readonly number[];
}

/**
 * First-order cells with positive Jacobians, in Gmsh's node order. The node count of a cell determines its shape:
 * triangle or quadrilateral in 2D, tetrahedron or hexahedron in 3D. Every node belongs to a cell.
 */
export interface Mesh {
  readonly dimension: 2 | 3;
  readonly nodeCount: number;
  readonly cellCount: number;
  /** `dimension` values per node. */
  readonly coordinates: Float64Array;
  /** CSR connectivity: cell c has the nodes `cellNodes[k]` for `cellStart[c]` ≤ k < `cellStart[c + 1]`. */
  readonly cellStart: Int32Array;
  readonly cellNodes: Int32Array;
  readonly groups: readonly Group[];
  /** Set if the mesh is a structured grid, which enables the matrix-free solvers. */
  readonly grid?: Grid;
  /** Whether the mesh file declares it to be the meridian section of a body of revolution. */
  readonly axisymmetric?: boolean;
  /** In 2D, the edges that approximate circles. Refinement projects their new nodes onto the circles. */
  readonly arcs?: readonly Arc[];
  /**
   * Set on a refined mesh, which preserves the node and cell indices of all its ancestors. `splits` holds the end nodes
   * of the edge that each new node bisected, and `parents` the parent of each cell.
   */
  readonly lineage?: { readonly splits: Int32Array; readonly parents: Int32Array };
}

export function nodesOfCell(mesh: Mesh, cell: number): Int32Array {
  return mesh.cellNodes.subarray(mesh.cellStart[cell], mesh.cellStart[cell + 1]);
}

export function getNodeCoordinates({ dimension, coordinates: x }: Mesh, node: number): number[] {
  const i = dimension * node;
  return dimension === 2 ? [x[i], x[i + 1]] : [x[i], x[i + 1], x[i + 2]];
}

/** The index in `mesh.cellNodes` of the corner of `cell` at `node`. */
export const findCorner = (mesh: Mesh, cell: number, node: number): number =>
  mesh.cellNodes.indexOf(node, mesh.cellStart[cell]);

/** A map key for an edge or a face that is independent of the node order. */
export const getNodeSetKey = (nodes: readonly number[]): string => nodes.toSorted((a, b) => a - b).join();

/** The axis-aligned bounding box of the mesh. */
export function getBoundingBox({ dimension, coordinates, grid }: Mesh): { from: number[]; to: number[] } {
  return grid ? { from: [...grid.from], to: [...grid.to] } : getComponentBounds(coordinates, dimension);
}
