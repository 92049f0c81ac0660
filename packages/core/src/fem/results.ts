import type { Vector } from '../mesh/vector.js';

/** One entry of `Problem.boundary` at the end of a step. */
export interface BoundaryResult {
  readonly name: string;
  /** The total force that its loads and supports exert on the body, by axis. */
  readonly force: readonly number[];
  /** Its mean displacement, by axis. */
  readonly displacement: readonly number[];
  /** Of a rigid entry, about its centroid: one component in 2D, and those about x, y and z in 3D. */
  readonly moment?: readonly number[];
  /** Of a rigid entry, in degrees, with the components of `moment`. */
  readonly rotation?: readonly number[];
  /** Of an entry with a pressure: its mean, ∫p dA, and the mean displacement in the direction in which it pushes. */
  readonly normal?: { readonly pressure: number; readonly force: number; readonly displacement: number };
}

/** One entry of `Problem.gauges` at the end of a step. */
export interface GaugeResult {
  readonly name: string;
  /** The increase in its length. */
  readonly opening: number;
}

/** How a model's minimisation at one load ended. */
export interface Outcome {
  /** `runaway`: the energy has no minimum at this load. Unless `converged`, the energies are not a solution. */
  readonly status: 'converged' | 'not-converged' | 'runaway';
  readonly iterations: number;
}

export interface StepResult extends Outcome {
  readonly t: number;
  /** ∫W(ε − ε*) */
  readonly elastic: number;
  /** Eⁱ(ε*), declared cracks included. */
  readonly fracture: number;
  /** Elastic plus fracture energy, less the applied forces times the displacement. */
  readonly potential: number;
  /** Done on the body by loads, supports and thermal strain over all steps so far, by the trapezoidal rule. */
  readonly work: number;
  readonly boundary: readonly BoundaryResult[];
  /** Present if the problem has gauges. */
  readonly gauges?: readonly GaugeResult[];
}

/** A crack's tip in 2D, or a point of its front in 3D, after a step. */
export interface TipResult {
  /** From 1. A tip keeps its number from step to step. */
  readonly tip: number;
  readonly position: Vector;
  /** The energy release rate for growth straight ahead. Absent after a runaway. */
  readonly G?: number;
  /** Absent too in orthotropic material, on a material interface, and at a clamp. K_III is for 3D. */
  readonly KI?: number;
  readonly KII?: number;
  readonly KIII?: number;
  /** The vertices of its path during the step, in order, if the model tracks them. */
  readonly passed?: readonly Vector[];
}

/** 0 is intact and 1 is broken. */
export interface Damage {
  readonly location: 'nodes' | 'cells';
  readonly values: Float64Array;
}

export interface Fields {
  /** `mesh.dimension` numbers for each node. */
  readonly displacement: Float64Array;
  readonly damage: Damage;
  /** Each cell's mean, as xx, yy, zz, xy, yz, xz. */
  readonly stress: Float64Array;
}
