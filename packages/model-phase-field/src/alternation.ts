import type { Bounds, Equilibrium, Outcome, RefinementRequest } from '@eigenfracture/core';
import { Accelerator } from './accelerator.js';
import type { DamageField } from './damage-field.js';
import { distance } from './energy/energy.js';
import type { Options } from './options.js';

/** How far each elastic solve reduces its error while the outer iteration is still under way. */
const INNER_REDUCTION = 0.02;
/** The field solver resolves no smaller change. */
const FINEST = 1e-7;
/** An iteration is settling once its change is within this many tolerances. */
const SETTLING = 50;

/** The half of an iteration that changes the damage. */
export interface Control {
  /** The iteration lowers this times the elastic potential, plus Eⁱ. */
  multiple: number;
  /** As `DamageEnergy.isQuadratic`. */
  readonly isQuadratic?: boolean;
  /** Takes in the displacement. */
  drive(equilibrium: Equilibrium): void;
  /** As `DamageEnergy.minimise`. */
  minimise(v: Float64Array, tolerance: number): boolean;
}

/** The damage takes its minimum at the present load. */
export function loadControl(field: DamageField): Control {
  return {
    multiple: 1,
    isQuadratic: field.energy.isQuadratic,
    drive(equilibrium) {
      equilibrium.drivingEnergy(field.driving);
      field.driveBy(field.driving);
    },
    minimise: (v, tolerance) => field.energy.minimise(v, field.bounds, tolerance),
  };
}

export interface Settings extends Pick<Options, 'tolerance' | 'maxIterations' | 'acceleration'> {
  /** Whether v is only a guess, so that a rough first solve will do. */
  readonly isGuess: boolean;
  /** Tightens the tolerance to this share of the step's largest growth. */
  readonly share?: number;
  /** Whether damage has left the fine cells, so that the iteration is to go on with a finer mesh. */
  readonly outgrows?: (v: Float64Array, isSettling: boolean) => boolean;
}

/** Minimises over u and over v in turn. It leaves the field at the last minimum over v, with u not yet solved for it. */
export function alternate(
  field: DamageField,
  equilibrium: Equilibrium,
  control: Control,
  settings: Settings,
): Outcome & Partial<RefinementRequest> {
  const { v, bounds, energy, history } = field;
  const { maxIterations, acceleration, isGuess, share } = settings;
  /** v after the last minimisation over it, before any extrapolation. */
  const image = v.slice();
  const end = (status: Outcome['status'], iterations: number): Outcome => {
    field.moveTo(image);
    return { status, iterations };
  };
  const accelerator = new Accelerator();
  let extrapolated = false;
  let last = { potential: Infinity, fracture: 0 };
  for (let iterations = 1; iterations <= maxIterations; iterations++) {
    const status = equilibrium.solve(iterations === 1 && !isGuess ? undefined : INNER_REDUCTION);
    // The plain iteration never raises the energy. A history field has no energy to check.
    const isChecked = acceleration && !history && iterations > 1;
    const now = isChecked ? { potential: equilibrium.potential(), fracture: field.fractureEnergy() } : last;
    const [lowest, total] = [last, now].map(
      ({ potential, fracture }) => control.multiple * potential + fracture,
    );
    if (extrapolated && (status !== 'converged' || total > lowest + 1e-11 * Math.abs(lowest))) {
      accelerator.restart();
      extrapolated = false;
      field.moveTo(image);
      continue;
    }
    if (status !== 'converged') return end(status, iterations);
    last = now;

    control.drive(equilibrium);
    image.set(v);
    if (!control.minimise(image, Infinity)) return end('not-converged', iterations);
    const change = distance(energy, image, v);
    if (settings.outgrows?.(image, change <= SETTLING * settings.tolerance))
      return { ...end('not-converged', iterations), paused: true };
    const resolved = share ? Math.max(FINEST, share * distance(energy, image, bounds.upper)) : Infinity;
    const tolerance = Math.min(settings.tolerance, resolved);
    if (control.isQuadratic && change <= tolerance / 20) return end('converged', iterations);
    if (change <= tolerance) {
      if (!control.minimise(image, tolerance / 20)) return end('not-converged', iterations);
      if (distance(energy, image, v) <= tolerance) return end('converged', iterations);
    }

    if (acceleration) extrapolated = accelerator.advance(v, image);
    else v.set(image);
    clamp(v, bounds);
    field.moveTo(v);
  }
  return end('not-converged', maxIterations);
}

function clamp(v: Float64Array, { lower, upper }: Bounds): void {
  for (let node = 0; node < v.length; node++) {
    const low = lower[node];
    const high = upper[node];
    v[node] = v[node] < low ? low : v[node] > high ? high : v[node];
  }
}
