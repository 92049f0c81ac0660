import { createBody, Simulation, type Damage, type Model } from '@eigenfracture/core';
import { extrapolatedLength, optimalEpsilon } from './eroded-row.js';
import { findMinimum } from './minimum.js';
import { meshPanel, type CrackPlacement, type MeshedPanel } from './panel.js';
import type { CrackSnapshot, Curve, Energies, Failure, Panel, Row } from './study.js';
import { criticalGc, farFieldDensity } from './westergaard.js';

/** A model, as the study runs it. */
export interface PanelMethod {
  readonly name: string;
  /**
   * `cells`: the crack is a row of eroded cells, so ε changes the fracture energy alone, and ε_h and the Richardson
   * extrapolation follow the paper's closed forms. `nodes`: ε_h is searched for, by the least stored energy.
   */
  readonly crack: CrackPlacement;
  /**
   * For `cells` priced otherwise than in the paper. Such a cost may fall below Gc·2a, so its least value means
   * nothing. It is taken at the paper's ε_h all the same, and has no Richardson row.
   */
  readonly ownCost?: boolean;
  /** The model at this ε, with a crack that does not grow. */
  model(epsilon: number): Model;
}

export const extrapolatedName = (name: string): string => `${name}+richardson`;

/** One method on one mesh. */
export interface MeshResult {
  readonly rows: Row[];
  readonly failure?: Failure;
  readonly curve: Curve;
  readonly crack?: CrackSnapshot;
}

interface Solution extends Energies {
  readonly epsilon: number;
  readonly seconds: number;
  readonly damage: Damage;
}

/** Multiples of ε_h at which the energies are drawn, beyond those that the search visits. */
const ERODED_CURVE = [1 / 8, 1 / 4, 0.35, 1 / 2, 0.7, 1, 1.4, 2, 2.8, 4, 8];
const SMEARED_CURVE_END = 3.5;

/** Runs one method on one mesh. */
export class MeshStudy {
  private readonly meshed: MeshedPanel;
  private readonly meshSeconds: number;
  private readonly h: number;
  private readonly solutions = new Map<number, Solution | Failure['status']>();

  /** @param onSolve Hears of each solution before it starts. */
  constructor(
    private readonly panel: Panel,
    private readonly method: PanelMethod,
    private readonly n: number,
    private readonly onSolve: (epsilon: number) => void,
    private readonly threads?: number,
  ) {
    const start = performance.now();
    this.meshed = meshPanel(panel, n, method.crack);
    this.meshSeconds = (performance.now() - start) / 1000;
    this.h = panel.size / n;
  }

  eroded(given?: number): MeshResult {
    const { panel, method, h } = this;
    const best = optimalEpsilon(panel.crackLength, h);
    const solution = this.solve(given ?? best);
    if (typeof solution === 'string') return this.result(given ?? best, []);
    const { elastic, potential, fracture } = solution;
    const costing = (cost: number): Energies => this.energies(elastic, cost, potential - fracture + cost);

    const body = createBody(this.meshed.problem);
    const epsilons = ERODED_CURVE.map((factor) => factor * best);
    const points = epsilons
      .filter((epsilon) => !method.ownCost || epsilon >= h / 2)
      .map((epsilon) => ({ epsilon, ...costing(method.model(epsilon).start(body).fractureEnergy()) }));
    const result = this.result(solution.epsilon, points);
    if (method.ownCost) return result;
    const extrapolated = costing(criticalGc(panel) * extrapolatedLength(panel.crackLength, h));
    const model = extrapolatedName(method.name);
    result.rows.push({ ...result.rows[0], model, epsilon: best, ...extrapolated });
    return result;
  }

  /** @param coarser The rows that this method gave on coarser meshes, from which ε_h is first guessed. */
  smeared(coarser: readonly Row[], given?: number): MeshResult {
    const stored = (epsilon: number): number => {
      const solution = this.solve(epsilon);
      return typeof solution === 'string' ? Infinity : solution.elastic + solution.fracture;
    };
    const guess = this.guess(coarser);
    const best = given ?? findMinimum(stored, guess);
    if (best !== undefined) this.solve(best);
    if (best !== undefined && given === undefined) this.solve(SMEARED_CURVE_END * best);
    const points = [...this.solutions.values()]
      .filter((solution) => typeof solution !== 'string')
      .map(({ epsilon, elastic, fracture, potential }) => ({
        epsilon,
        ...this.energies(elastic, fracture, potential),
      }))
      .sort((a, b) => a.epsilon - b.epsilon);
    return best === undefined ? this.createFailure(guess, 'no-minimum', points) : this.result(best, points);
  }

  /**
   * The unresolved crack costs about Gc·2a·h/ε too much, and the softening of the whole panel ε W₀² D²/Gc,
   * so they balance at an ε of the order of (Gc/W₀) √(2a h)/D.
   */
  private guess(coarser: readonly Row[]): number {
    const { panel, h } = this;
    const [last, before] = coarser.toReversed();
    if (!last)
      return (
        ((0.1 * criticalGc(panel)) / farFieldDensity(panel) / panel.size) * Math.sqrt(panel.crackLength * h)
      );
    const power = before ? Math.log(last.epsilon / before.epsilon) / Math.log(last.h / before.h) : 0.5;
    return last.epsilon * (h / last.h) ** Math.max(0, Math.min(1, power));
  }

  private solve(epsilon: number): Solution | Failure['status'] {
    const known = this.solutions.get(epsilon);
    if (known) return known;
    this.onSolve(epsilon);
    const start = performance.now();
    const simulation = new Simulation(this.meshed.problem, this.method.model(epsilon), {
      threads: this.threads,
    });
    const { status, elastic, fracture, potential } = simulation.step(1);
    const seconds = this.meshSeconds + (performance.now() - start) / 1000;
    const solution =
      status === 'converged'
        ? { epsilon, ...this.energies(elastic, fracture, potential), seconds, damage: simulation.damage() }
        : status;
    this.solutions.set(epsilon, solution);
    return solution;
  }

  /** The exact elastic energy is the negative of the elastic potential, by Clapeyron's theorem. */
  private energies(elastic: number, fracture: number, potential: number): Energies {
    const exact = this.meshed.exactElasticPotential;
    const griffith = criticalGc(this.panel) * this.panel.crackLength;
    const storedError = elastic + exact + (fracture - griffith);
    return { elastic, fracture, potential, potentialError: potential - exact - griffith, storedError };
  }

  private result(epsilon: number, points: Curve['points']): MeshResult {
    const { n, h } = this;
    const model = this.method.name;
    const solution = this.solve(epsilon);
    if (typeof solution === 'string') return this.createFailure(epsilon, solution, points);
    const { damage, ...numbers } = solution;
    const crack = { model, mesh: this.meshed.problem.mesh, damage };
    return { rows: [{ model, n, h, ...numbers }], curve: { model, n, points }, crack };
  }

  private createFailure(epsilon: number, status: Failure['status'], points: Curve['points']): MeshResult {
    const key = { model: this.method.name, n: this.n };
    return { rows: [], failure: { ...key, epsilon, status }, curve: { ...key, points } };
  }
}
