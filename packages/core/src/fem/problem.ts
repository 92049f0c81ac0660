import type { Crack } from '../mesh/cracks/crack.js';
import type { Mesh } from '../mesh/mesh.js';

export type { Crack };

/** A brittle solid: Young's modulus, Poisson's ratio and the fracture energy per area. */
export interface Material {
  readonly E: number;
  readonly nu: number;
  readonly Gc: number;
  /** The tensile strength, for the models that have one. */
  readonly strength?: number;
  /** The thermal strain per degree; 0 by default. */
  readonly expansion?: number;
  /** 2D only. It sets the elastic law, and E and nu are only used in estimates: see `orthotropic()`. */
  readonly orthotropic?: Orthotropy;
}

/** Axes 1 and 2 lie in the plane, and axis 3 is normal to it. A stress along i alone gives ε_j = −ν_ij ε_i. */
export interface Orthotropy {
  readonly E1: number;
  readonly E2: number;
  readonly G12: number;
  readonly nu12: number;
  /** From x to axis 1, counter-clockwise, in degrees; 0 by default. */
  readonly angle?: number;
  /** Without effect in plane stress. By default E2, nu12 and nu12. */
  readonly E3?: number;
  readonly nu13?: number;
  readonly nu23?: number;
  /** The thermal strain per degree along axis 1, where it differs from the material's `expansion`. */
  readonly expansion1?: number;
}

/** A constant, a function of each cell's centre, or a value for each cell of the mesh. In 2D, z is 0. */
export type MaterialField = number | ((x: number, y: number, z: number) => number) | ArrayLike<number>;

/** Material values that may vary from cell to cell. */
export type MaterialFields = {
  readonly [Name in Exclude<keyof Material, 'orthotropic'>]?: MaterialField;
} & { readonly orthotropic?: { readonly [Name in keyof Orthotropy]?: MaterialField } };

/** In `axisymmetric`, x is the radius and y the axis, and forces and energies are those of the whole ring. */
export type Analysis = 'plane-strain' | 'plane-stress' | 'axisymmetric' | 'solid';

/** A constant, or a function of the position and the load parameter t. In 2D, z is 0. */
export type Field = number | ((x: number, y: number, z: number, t: number) => number);

/** Supports and loads on a set of nodes. An entry with neither only reports its mean displacement. */
export interface Boundary {
  readonly name: string;
  readonly nodes: ArrayLike<number>;
  /** The loaded edges or faces. By default, those on the body's surface that have all their nodes in `nodes`. */
  readonly facets?: readonly (readonly number[])[];
  /** By axis; `undefined` leaves that component free. */
  readonly displacement?: readonly (Field | undefined)[];
  /** Force per area. */
  readonly traction?: readonly Field[];
  /** Total force, spread evenly over the facets, or over the nodes if they span none. */
  readonly force?: readonly Field[];
  /** Force per area along the inward normal. */
  readonly pressure?: Field;
  /**
   * The nodes move as one body, like a pin or a platen. `displacement` and `force` are then those of its centroid,
   * and it rotates freely unless `rotation` is given.
   */
  readonly rigid?: boolean;
  /** Of a rigid entry, in degrees: one component in 2D, and those about x, y and z in 3D. `undefined` leaves one free. */
  readonly rotation?: readonly (Field | undefined)[];
  /** On a rigid entry, about its centroid, with the components of `rotation`. */
  readonly moment?: readonly Field[];
}

/** Measures the increase in the distance between two points of the body, which need not be nodes. */
export interface Gauge {
  readonly name: string;
  readonly points: readonly (readonly number[])[];
}

/** Cells of another material. Where regions overlap, the later one's values apply. */
export interface Region {
  readonly cells: ArrayLike<number>;
  /** E and nu make orthotropic cells isotropic. */
  readonly material: Partial<Material>;
  /** Values that replace those of `material`. */
  readonly materialFields?: MaterialFields;
}

/** A body, its supports and its loads, in any consistent units. */
export interface Problem {
  readonly mesh: Mesh;
  readonly analysis: Analysis;
  /** Plane strain and plane stress only; 1 by default. */
  readonly thickness?: number;
  readonly material: Material;
  /** Values that replace those of `material`. Regions override both. */
  readonly materialFields?: MaterialFields;
  readonly regions?: readonly Region[];
  readonly cracks?: readonly Crack[];
  readonly boundary: readonly Boundary[];
  /** Force per volume. */
  readonly bodyForce?: readonly Field[];
  /** The change from the stress-free state. Each cell takes its mean. */
  readonly temperature?: Field;
  readonly gauges?: readonly Gauge[];
  /** Refines the mesh where cracks are, to this cell size or to one that is chosen. Its cells become simplices. */
  readonly adapt?: boolean | { readonly size: number };
}
