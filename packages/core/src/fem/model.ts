import type { z } from 'zod';
import type { Anisotropy, Body, Loads, Quadrature } from './body.js';
import type { Cut } from '../mesh/cracks/crack.js';
import { InputError } from '../base/errors.js';
import type { Problem } from './problem.js';
import type { FieldTransfer, Zone } from './adaptation.js';
import type { Damage, Fields, Outcome, StepResult, TipResult } from './results.js';

/**
 * The energy density of fully broken material: the minimum of W(ε − ε*) over the ε* that a model allows. It must be
 * convex. Where it is not below W, the driving energy is zero. Returns the density, and writes its gradient to
 * `stress` and its Hessian to `tangent` (6 × 6), if that is given.
 * Components are xx, yy, zz, xy, yz, xz, with engineering shear strains.
 */
export type CrackedLaw = ((
  strain: Float64Array,
  lambda: number,
  mu: number,
  stress: Float64Array,
  tangent?: Float64Array,
  anisotropy?: Anisotropy,
) => number) & {
  /** Whether it uses `anisotropy` instead of λ and μ. If not, a body with orthotropic cells is refused. */
  readonly anisotropic?: boolean;
  /** For a law whose stress is approximate: the relative tolerance of a solve, instead of 10⁻⁹. */
  readonly accuracy?: number;
  /**
   * Declares that the law is ½ (aλ + bμ) ⟨tr ε⟩₋² + cμ Σ ⟨ε_k⟩₋², over the principal strains ε_k, by giving a, b and c.
   * In plane strain the engine then evaluates it in its own kernel, which is several times faster.
   */
  readonly compressive?: readonly [number, number, number];
};

/**
 * A model's state on one body. The total energy is
 *
 *     E(u, ε*) = ∫ g W(ε) + (1 − g) W_cracked(ε) dx + Eⁱ,
 *
 * where the integral is ∫W(ε − ε*), with the integrity g falling from 1 (ε* = 0) to 0 (broken).
 */
export interface Eigendeformation {
  /** g, at each point of `quadrature`, or else in each cell. The engine reads it at each solve. */
  readonly integrity: Float64Array;
  readonly quadrature?: Quadrature;
  /**
   * Without one, ε* is unconstrained and broken material has no stress. With one, declared cracks close too, but by
   * the engine's law of frictionless contact along their known normal.
   */
  readonly crackedLaw?: CrackedLaw;
  /** With a cracked law: the cells broken since the start whose normal is known. They close as declared cracks do. */
  cuts?(): readonly Cut[];
  /** The values chosen for options that the user left unset. */
  readonly settings?: Readonly<Record<string, unknown>>;
  /** Eⁱ, over the body's whole thickness. */
  fractureEnergy(): number;
  /** Minimises the total energy at the current load, ending on a solve. The damage is permanent. */
  minimise(equilibrium: Equilibrium): Outcome & Partial<RefinementRequest>;
  /**
   * Required for `follow`. Grows the crack that is nearest to critical until Eⁱ is about `fractureEnergy`, whether
   * or not the current load is critical, and ends on a solve. The driver then scales the load by the returned factor,
   * and calls again with the same energy until the factor is 1. The first call on a path passes the current Eⁱ, to
   * find the end of the elastic stage.
   */
  advanceCrack?(equilibrium: Equilibrium, fractureEnergy: number): Advance;
  /**
   * With this, `advanceCrack` is provisional: the driver may request a lower energy, to resolve a peak.
   * It makes the state permanent. Omit it if cracks grow in jumps, as by whole cells.
   */
  commitAdvance?(equilibrium: Equilibrium): void;
  /**
   * For a model that tracks its cracks: their surfaces, with G and K at their tips. Without it, the engine
   * finds the cracks from the damage.
   */
  energyRelease?(): CrackReport;
  /** The values need to stay valid only until the next call. */
  damage(): Damage;
  /**
   * Copies of all that later steps depend on, for a checkpoint. `restore` puts them into a state that has just
   * been started. A model without the two is resumed by repeating its steps.
   */
  save?(): SerializedState;
  /** @param version The `savedVersion` of the release that saved it. An older state is to be migrated. */
  restore?(saved: SerializedState, version?: number): void;
  /** 1 by default. Raise it when the arrays of `save` change their meaning. */
  readonly savedVersion?: number;
  /** For `adapt`: where the state needs fine cells. A step after which some are coarse is repeated on a finer mesh. */
  indicator?(): readonly Zone[];
  /** For `adapt`: as `restore`, but from what `save` gave on a coarser mesh. No crack may heal, and Eⁱ must stay. */
  transfer?(saved: SerializedState, carry: FieldTransfer): void;
  /** For `adapt: true`: the cell size that the model's lengths require. */
  readonly cellSize?: number;
}

/** The cracks of a model's current state. `EnergyRelease` implements it. */
export interface CrackReport {
  /** The crack length in 2D, or the crack area in 3D, that was added since the start. */
  getCrackGrowth(): number;
  /** Each tip with the index of its crack. G and K are present if a solved `equilibrium` is given. */
  getTips(equilibrium?: Equilibrium): (Omit<TipResult, 'tip'> & { readonly crack: number })[];
}

/**
 * On a mesh that adapts, `minimise` may stop as soon as its `indicator` is not covered, which avoids repeating the
 * step. The engine refines, transfers what `save` gives at that moment, and calls `minimise` at the same load again.
 */
export interface RefinementRequest extends Outcome {
  readonly paused: true;
}

/** How a crack's advance by a given energy ended. */
export interface Advance extends Outcome {
  /** The multiplier of all loads that makes the crack critical: √(Gc/G). May be infinite. */
  readonly factor: number;
}

/** Named arrays of numbers. */
export type SerializedState = Readonly<Record<string, Float64Array>>;

/** The elastic problem at the current load. Everything refers to the integrity at the last `solve`. */
export interface Equilibrium {
  /** The load parameter. */
  readonly t: number;
  readonly loads: Loads;
  /** Component i of node a is unknown number `dimension * a + i`. */
  readonly displacement: Readonly<Float64Array>;
  /**
   * Minimises over the displacement, starting from the last one. With `reduction`, stops as soon as the error
   * has been reduced by that factor, which suffices inside an outer iteration.
   */
  solve(reduction?: number): Outcome['status'];
  /** ∫W(ε − ε*) over the whole body. */
  elasticEnergy(): number;
  /** The elastic energy, less the applied forces times the displacement. */
  potential(): number;
  /** The density W − W_cracked, which fracture would release at this displacement, in the layout of `integrity`. */
  drivingEnergy(out: Float64Array): void;
  /** The stiffness matrix that a cell has when intact, over the unknowns of its nodes. */
  cellStiffness(cell: number): Float64Array;
}

/** About this many steps along the equilibrium path, until the body separates. t is an unknown. */
export interface Follow {
  readonly follow: number;
}

/** The methods of a `Simulation` that a model with its own discretisation implements. Fields are on the body's mesh. */
export interface Simulator {
  readonly initialFracture: number;
  step(t: number | Follow): StepResult & { readonly pathEnded?: true };
  crackGrowth(): number;
  tips(): TipResult[];
  damage(): Damage;
  fields(): Fields;
}

/** A model with its options set. */
export interface Model {
  readonly name: string;
  readonly options: Readonly<Record<string, unknown>>;
  start(body: Body): Eigendeformation;
  /** For a model with a discretisation of its own. A `Simulation` then checks the problem, and calls this instead of `start`. */
  simulate?(problem: Problem, body: Body): Simulator;
}

/** How a model approaches a sharp crack as the cells shrink. A convergence study follows it. */
export interface ConvergenceLaw {
  /** The options that set its length, of which one may be given. By default, `epsilon`. */
  readonly lengths?: readonly string[];
  /** The length is proportional to this power of h. By default ½, as in Pandolfi, Weinberg and Ortiz. */
  readonly exponent?: number;
  /** The error of a peak force is then proportional to this power of h. Without it, the rate is fitted. */
  readonly rate?: number;
  /** The first of `lengths` in cells at the crack, for the benchmark's graded meshes. By default, the model chooses. */
  readonly cells?: number;
  /** Options without which the limit is not a sharp crack's. They are set unless the case gives them, or fixes the length. */
  readonly options?: Readonly<Record<string, unknown>>;
}

/** A plug-in. Call it with options to get a model. */
export interface ModelDefinition<Options extends z.ZodObject = z.ZodObject> {
  (options?: z.input<Options>): Model;
  readonly name: string;
  readonly summary: string;
  readonly options: Options;
  readonly convergence?: ConvergenceLaw;
}

/** Defines a plug-in. Every option should have a default or be optional, and carry a description. */
export function defineModel<Options extends z.ZodObject>(plugin: {
  readonly name: string;
  readonly summary: string;
  readonly options: Options;
  readonly convergence?: ConvergenceLaw;
  start(body: Body, options: z.output<Options>): Eigendeformation;
  simulate?(problem: Problem, body: Body, options: z.output<Options>): Simulator;
}): ModelDefinition<Options> {
  const { name, summary, simulate } = plugin;
  const factory = (options?: z.input<Options>): Model => {
    const parsed = plugin.options.safeParse(options ?? {});
    if (!parsed.success) {
      const messages = parsed.error.issues.map(({ path, message }) => [...path, message].join(': '));
      throw new InputError(`The options of ${name} are not valid. ${messages.join('; ')}`);
    }
    return {
      name,
      options: parsed.data,
      start: (body) => plugin.start(body, parsed.data),
      ...(simulate && { simulate: (problem, body) => simulate(problem, body, parsed.data) }),
    };
  };
  Object.defineProperty(factory, 'name', { value: name });
  return Object.assign(factory, { summary, options: plugin.options, convergence: plugin.convergence });
}
