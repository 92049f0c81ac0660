import type { QuadratureRule } from './quadrature-rules.js';

/** A nodal finite element on its reference cell, whose vertices are in Gmsh's order. */
export interface Element {
  readonly name: string;
  readonly dimension: 1 | 2 | 3;
  /** The reference coordinates ξ of the vertices. */
  readonly vertices: readonly (readonly number[])[];
  /**
   * For each node, the vertices of the entity (vertex, edge, face or cell) at whose centre it lies. Cells that share
   * an entity share its node. The nodes at the vertices come first, in the order of `vertices`.
   */
  readonly nodeEntities: readonly (readonly number[])[];
  /** The trace of the element on a facet, one for each facet shape. */
  readonly facetElements: readonly Element[];
  /** Whether ∇N is constant in a cell. The engine then evaluates the strain once per cell. */
  readonly hasConstantGradients?: boolean;
  /** N_a(ξ), by node. */
  evaluateShapeFunctions(xi: readonly number[]): number[];
  /** ∂N_a/∂ξ_i, by node and axis. */
  evaluateGradients(xi: readonly number[]): number[][];
  /**
   * A rule that integrates the stiffness matrix of an undistorted cell exactly.
   * @param order The requested number of Gauss points per axis. The simplex rules are fixed, and ignore it.
   */
  getQuadratureRule(order: number): QuadratureRule;
}
