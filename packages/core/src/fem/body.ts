import type { Connectivity, LinearSolver } from '@eigenfracture/sparse';
import type { Cut } from '../mesh/cracks/crack.js';
import type { Warn } from '../base/errors.js';
import type { SymmetryPlane } from './symmetry-planes.js';
import type { Mesh } from '../mesh/mesh.js';
import type { Vector } from '../mesh/vector.js';
import type { Analysis, Crack, Material } from './problem.js';
import type { Adaptation } from './adaptation.js';

/** The discretised specimen, as a model sees it. */
export interface Body {
  readonly mesh: Mesh;
  readonly analysis: Analysis;
  /** 1 in 3D. An axisymmetric body has none, and throws when it is read: use `depthAt`. */
  readonly thickness: number;
  /** Each cell's area or volume. */
  readonly measures: Float64Array;
  /** Each cell's volume: with the thickness in 2D, and that of the whole ring in axisymmetry. */
  readonly volumes: Float64Array;
  readonly cracks: readonly Crack[];
  /** The cells that the declared cracks cut, ascending: a band one cell wide that separates the two faces. */
  readonly crackedCells: Int32Array;
  /** Each intersection of a declared crack with a cell, with the crack's index in `cracks`. */
  readonly cuts: readonly (Cut & { readonly crack: number })[];
  /** 1 for each unknown that a support prescribes. Those of rigid entries are not among them. */
  readonly held: Readonly<Uint8Array>;
  /** 1 for each node of a rigid entry. */
  readonly rigid: Readonly<Uint8Array>;
  /** The planes of symmetry at which a half or quarter model was cut. */
  readonly mirrors: readonly SymmetryPlane[];
  /** Present if the mesh is refined as the cracks grow. */
  readonly adaptation?: Adaptation;
  readonly warn: Warn;
  /** If true, every cell has the same material. */
  readonly homogeneous?: boolean;
  material(cell: number): Material;
  /** Valid until the next call. */
  elasticLaw(cell: number): ElasticLaw;
  /** The factor from area to volume at a point: the thickness, 2πx in axisymmetry, and 1 in 3D. */
  depthAt(point: ArrayLike<number>): number;
  /** The nodes that lie on the declared cracks, ascending. */
  nodesOnCracks(): Int32Array;
  /** Gauss points, `order` along each axis of a quadrilateral or hexahedron. Simplices get a quadratic rule. */
  quadrature(order: 2 | 3): Quadrature;
  /**
   * Minimises ∫ f(v) + ½ k ∇v·A∇v − s v dx over a nodal field v. k and s are given for each cell, and are read at
   * each call of the solver.
   * @param anisotropy A cell's A, row by row: symmetric and positive definite. By default the identity.
   */
  fieldSolver(
    quadrature: Quadrature,
    diffusion: Float64Array,
    source: Float64Array,
    anisotropy?: (cell: number) => ArrayLike<number>,
  ): FieldSolver;
  /** Creates a solver for a model's own mesh, as `SimulationOptions.solver` selects it. */
  createSolver(mesh: Connectivity, components: number): LinearSolver;
}

/**
 * σ = C (ε − ΔT α) in intact material. Components are xx, yy, zz, xy, yz, xz, with engineering shear strains.
 * In axisymmetry zz is the hoop direction, with ε_zz = u_x / x.
 */
export interface ElasticLaw {
  /** C, 6 × 6. In plane stress ε_zz is eliminated, and its row and column are zero. */
  readonly matrix: Readonly<Float64Array>;
  /** α. In plane strain it is the strain that leaves no stress in the plane, (1 + ν) times the material's if isotropic. */
  readonly expansion: Readonly<Float64Array>;
  /** Present if the material is orthotropic. */
  readonly anisotropy?: Anisotropy;
}

/** An orthotropic material in space, whatever the analysis: C and C⁻¹, 6 × 6, with zeros for yz and xz. */
export interface Anisotropy {
  readonly stiffness: Readonly<Float64Array>;
  readonly compliance: Readonly<Float64Array>;
}

/** The loads at one value of t, as fields. */
export interface Loads {
  /** Force per volume. Absent if the problem has none. */
  readonly bodyForce?: (point: Vector) => Vector;
  /** The change ΔT. Absent if it causes no thermal strain. The engine takes each cell's mean, which is `ofCells`. */
  readonly temperature?: { readonly ofCells: Readonly<Float64Array>; at(point: Vector): number };
  /** Once for each boundary entry that loads it. Rigid entries have none. */
  facets(): LoadedFacet[];
}

export interface LoadedFacet {
  /** An edge or a face, or one node that takes a force. On the surface, their order makes the normal point outward. */
  readonly nodes: readonly number[];
  /** Force per area, pressure included. For one node, its force. */
  traction(point: Vector): Vector;
}

export interface Quadrature {
  readonly order: 2 | 3;
  /** The number of points. */
  readonly size: number;
  /** Cell c has the points from `start[c]` up to, but without, `start[c + 1]`. */
  readonly start: Int32Array;
  /** The values of a nodal field at the points. */
  interpolate(nodal: Float64Array, out: Float64Array): void;
  /** ∫ c v, ∫ c v² and ∫ c |∇v|² over the body's whole thickness, with c given for each cell. */
  integrate(nodal: Float64Array, c: Float64Array): { linear: number; square: number; gradient: number };
}

/** Limits on each nodal value. Equal limits fix a node; infinite ones leave it free. */
export interface Bounds {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

/** Given v at each point of a quadrature, writes f(v) there and, if `derivatives` is given, f′ and f″. f need not be convex. */
export type PointEnergy = (
  v: Float64Array,
  value: Float64Array,
  derivatives?: { readonly slope: Float64Array; readonly curvature: Float64Array },
) => void;

export interface FieldSolver {
  /**
   * Moves v to a local minimum within the bounds, and returns whether that converged. An array of r, at each point or
   * for each cell, stands for f = ½ r v². It stops after an iteration that changes no value by more than
   * `tolerance` (1e-8 by default). Inside an outer iteration one is sufficient, which `Infinity` selects.
   */
  minimise(v: Float64Array, f: Float64Array | PointEnergy, bounds: Bounds, tolerance?: number): boolean;
  /** The integral that is minimised, over the body's whole thickness. */
  energy(v: Float64Array, f: PointEnergy): number;
}
