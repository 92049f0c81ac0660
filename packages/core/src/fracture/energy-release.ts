import type { CrackReport, Equilibrium } from '../fem/model.js';
import { REFERENCE_NORMAL } from '../mesh/cracks/crack-patch.js';
import * as vec from '../mesh/vector.js';
import type { Vector } from '../mesh/vector.js';
import { areEqual } from '../base/arrays.js';
import { getModeIIDeficit } from './band-correction.js';
import { MODULUS, type Deformation } from './cell-state.js';
import { IntegrationDomain } from './integration-domain.js';
import { computeDomainIntegrals } from './integrals.js';
import type { SharpCrack } from './sharp-crack.js';
import { SolutionCache, type EnergyReleaseOptions } from './solution-cache.js';
import type { Tip } from './tips.js';
import { AuxiliaryFields } from './westergaard.js';
import { DomainWorkspace } from './workspace.js';

/** J requires a planar crack: it omits the configurational force on a kink. Above this angle, G is computed from K. */
const MAX_KINK_ANGLE = Math.PI / 12;
/** In mode II, J includes the material missing from the band. G is blended from J to K, fully so at this K_II/|K|. */
const MODE_II_BLEND_RATIO = 0.15;
/** Below this K_II/K_I, the band correction, a few per cent of K_II, is smaller than the discretisation error. */
const MIN_MODE_II_RATIO = 0.02;
/** K is undefined if the stiffness of the tip cells differs by more than this fraction. */
const MAX_STIFFNESS_CONTRAST = 0.2;

/** The energy release rate and the stress intensity factors at one tip. */
export interface TipIntensity {
  readonly tip: Tip;
  /** The energy release rate for straight-ahead growth. On a symmetry plane it is that of the full body. */
  readonly G: number;
  /** √G_I, √G_II and √G_III, each with the sign of its K. */
  readonly modes: Vector;
  /** K_I, K_II and K_III. Undefined in orthotropic material, on a material interface, and at a clamped boundary. */
  readonly K?: Vector;
}

/** The data of a tip that remain valid while the crack geometry is unchanged. */
interface TipCache {
  readonly domain: IntegrationDomain;
  readonly fields: AuxiliaryFields;
  readonly hasK: boolean;
  modeIIDeficit?: number;
}

/** Computes G and K at the tips of a crack by domain integrals. */
export class EnergyRelease implements CrackReport {
  private readonly tipCaches = new WeakMap<Tip, TipCache>();
  private workspace?: DomainWorkspace;
  private solution?: SolutionCache;
  private last?: { fronts: SharpCrack['fronts']; t: number; u: Float64Array; intensities: TipIntensity[][] };

  constructor(
    readonly crack: SharpCrack,
    private readonly options: EnergyReleaseOptions = {},
  ) {}

  /** Evaluates each tip of each front for a solved equilibrium. */
  computeIntensities(
    equilibrium: Deformation & { readonly t: number },
  ): readonly (readonly TipIntensity[])[] {
    const { crack, last } = this;
    const { fronts } = crack;
    const { t, displacement: u } = equilibrium;
    if (fronts.length === 0) return [];
    if (last?.fronts === fronts && last.t === t && areEqual(last.u, u)) return last.intensities;

    const solution = (this.solution ??= new SolutionCache(crack, this.options, equilibrium));
    solution.update(equilibrium);
    if (last?.fronts !== fronts) this.workspace?.boundaryCache.evictUnused();
    const intensities = fronts.map((tips) =>
      tips.map((tip) => this.computeIntensity(this.getTipCache(tip, solution), solution)),
    );
    const copy = last?.u ?? new Float64Array(u.length);
    copy.set(u);
    this.last = { fronts, t, u: copy, intensities };
    return intensities;
  }

  getCrackGrowth(): number {
    return this.crack.getGrowth();
  }

  getTips(equilibrium?: Equilibrium): ReturnType<CrackReport['getTips']> {
    const isPlane = this.crack.body.mesh.dimension === 2;
    const tips = this.crack.fronts.flat();
    const intensities = equilibrium && this.computeIntensities(equilibrium).flat();
    return tips.map(({ crack, point: position, direction, normal }, index) => {
      const { G, K } = intensities?.[index] ?? {};
      // The sign of K_II depends on which face is the upper one.
      const sign = Math.sign(isPlane ? vec.cross(direction, normal)[2] : vec.dot(normal, REFERENCE_NORMAL));
      return { crack, position, G, KI: K?.[0], KII: K && sign * K[1], KIII: isPlane ? undefined : K?.[2] };
    });
  }

  private getTipCache(tip: Tip, solution: SolutionCache): TipCache {
    const { clearance = 0 } = this.options;
    const { body } = this.crack;
    const cached = this.tipCaches.get(tip);
    if (cached?.domain.clearance === clearance && (!cached.domain.isAnnular || solution.hasNoSourceTerms))
      return cached;
    this.workspace ??= new DomainWorkspace(this.crack);
    const domain = new IntegrationDomain(this.workspace, tip, clearance, solution);
    const { E, nu, orthotropic } = body.material(tip.cells[0]);
    const fields = new AuxiliaryFields(E, nu, body.analysis === 'plane-stress');
    const hasK = !orthotropic && isHomogeneousAtTip(domain, solution);
    const cache: TipCache = { domain, fields, hasK, modeIIDeficit: undefined };
    this.tipCaches.set(tip, cache);
    return cache;
  }

  private computeIntensity(cache: TipCache, solution: SolutionCache): TipIntensity {
    const { domain, fields, hasK } = cache;
    const { tip } = domain;
    if (!(domain.addedArea > 0)) return { tip, G: 0, modes: vec.ZERO };
    const { J, M } = computeDomainIntegrals(domain, solution, fields);
    const hasModeII = Math.abs(M[1]) > MIN_MODE_II_RATIO * Math.abs(M[0]);
    const deficit = hasModeII ? (cache.modeIIDeficit ??= getModeIIDeficit(this.crack, domain)) : 0;
    // M = 2K/E′. A half model contains half of each symmetric integral.
    const factors = tip.isOnSymmetryPlane ? [1, 0, 0] : [0.5, 0.5 / (1 - deficit), 0.5];
    const amplitudes = vec.from(M.map((value, i) => factors[i] * value * Math.sqrt(fields.moduli[i])));
    const gFromK = vec.dot(amplitudes, amplitudes);
    const gFromJ = Math.max(tip.isOnSymmetryPlane ? 2 * J : J, 0);
    // The auxiliary fields assume a straight front, so J is more accurate than K on a curved front.
    const modeIIRatio = solution.body.analysis.startsWith('plane') ? Math.abs(vec.unit(amplitudes)[1]) : 0;
    const isKinked = domain.maxKinkAngle > MAX_KINK_ANGLE && (hasK || gFromK > J);
    const blend = isKinked ? 1 : hasK ? Math.min(modeIIRatio / MODE_II_BLEND_RATIO, 1) : 0;
    const G = blend * gFromK + (1 - blend) * gFromJ;
    const modes = vec.scaled(vec.unit(amplitudes), Math.sqrt(G));
    const K = vec.from(modes.map((value, mode) => value * Math.sqrt(fields.moduli[mode])));
    return { tip, G, modes, K: hasK ? K : undefined };
  }
}

/** Whether the tip cells have nearly equal stiffness, and none has a clamped facet. */
function isHomogeneousAtTip({ tipCells, facets }: IntegrationDomain, solution: SolutionCache): boolean {
  const allAxes = 2 ** solution.body.mesh.dimension - 1;
  if (facets.some(({ boundary }) => boundary.constrainedAxes === allAxes && tipCells.includes(boundary.cell)))
    return false;
  const offsets = tipCells.map((cell) => solution.getStateOffset(cell));
  const moduli = offsets.map((offset) => solution.states[offset + MODULUS]);
  return Math.max(...moduli) <= (1 + MAX_STIFFNESS_CONTRAST) * Math.min(...moduli);
}
