import type { Body } from '../fem/body.js';
import { getCellSize, getCellCentre } from '../mesh/geometry.js';
import { nodesOfCell } from '../mesh/mesh.js';
import { Topology } from '../mesh/topology.js';
import * as vec from '../mesh/vector.js';
import type { Eigendeformation } from '../fem/model.js';
import type { Damage } from '../fem/results.js';
import { getMaxPrincipalStress } from './cell-state.js';
import { EnergyRelease } from './energy-release.js';
import type { Extension } from './extension.js';
import { findConnectedCells } from '../mesh/flood-fill.js';
import { SharpCrack } from './sharp-crack.js';
import type { Tip } from './tips.js';
import { LOOKAHEAD_CELLS, findKinkCandidates, type KinkCandidate } from './kink-candidates.js';

/** A cell is broken if its damage, or that of one of its nodes, is at least this value. */
const CRACK_DAMAGE = 0.95;
/** The process zone extends about twice as far as the damage exceeds this value. */
const PROCESS_ZONE_DAMAGE = 0.3;
/** In cells: the distance within which broken cells belong to a crack, and the maximum length of a process zone. */
const BAND_CELLS = 6;
const MAX_PROCESS_ZONE_CELLS = 15;

/** The cached search region of a tip, valid while the crack has `sliceCount` added slices. */
interface TipSearch {
  readonly sliceCount: number;
  readonly nearbyCells: Set<number>;
  candidates?: KinkCandidate[];
}

/** Extracts a sharp crack along the ridge of a model's damage field. */
export class DamageRidge {
  readonly crack: SharpCrack;
  /** The nodes of the declared cracks, which are damaged in the initial state. */
  private readonly isInitialCrackNode: Uint8Array;
  private damage!: Damage;
  /** The broken cells that have been assigned to a crack. */
  private readonly assignedCells = new Set<number>();
  /** The cells on the flanks of the meshed notches. */
  private notchCells?: Set<number>;
  private readonly searches = new WeakMap<Tip, TipSearch>();
  /** Reused between steps: it caches its integration domains while the tips and the clearance are unchanged. */
  private readonly energyRelease: EnergyRelease;
  private readonly options = { clearance: 0, getIntegrity: this.getMeanIntegrity.bind(this) };

  constructor(
    private readonly body: Body,
    private readonly state: Eigendeformation,
  ) {
    this.crack = new SharpCrack(body, (h) => BAND_CELLS * h);
    this.energyRelease = new EnergyRelease(this.crack, this.options);
    this.isInitialCrackNode = new Uint8Array(body.mesh.nodeCount);
    for (const cell of body.crackedCells)
      for (const node of nodesOfCell(body.mesh, cell)) this.isInitialCrackNode[node] = 1;
  }

  /** Extends the crack through the current damage field. */
  update(): EnergyRelease {
    const { crack } = this;
    this.damage = this.state.damage();
    do while (crack.fronts.filter((front) => this.advanceFront(front)).length > 0);
    while (this.nucleateCrack());
    const zoneLengths = crack.fronts.flat().map((tip) => this.getProcessZoneLength(tip));
    this.options.clearance = Math.max(0, ...zoneLengths);
    return this.energyRelease;
  }

  private advanceFront(front: readonly Tip[]): boolean {
    const extensions = front.map((tip) => this.findExtension(tip));
    const slices = this.crack.createExtensionSlices(extensions);
    for (const slice of slices) this.crack.add(slice);
    return slices.length > 0;
  }

  /** One cell along the broken path with the highest damage, or two cells in 2D if the entire path is broken. */
  private findExtension(tip: Tip): Extension {
    const { crack } = this;
    const { mesh } = this.body;
    const sliceCount = crack.addedSlices.length;
    let search = this.searches.get(tip);
    if (search?.sliceCount !== sliceCount) {
      const radius = Math.hypot(LOOKAHEAD_CELLS * tip.cellSize, tip.cellLength / 2);
      const nearbyCells = findConnectedCells(mesh, tip.cells, tip.point, radius);
      this.searches.set(tip, (search = { sliceCount, nearbyCells, candidates: undefined }));
    }
    let best = { tip, kink: 0, length: 0, damage: 0 };
    if (!search.nearbyCells.values().some((cell) => !crack.has(cell) && this.isBroken(cell))) return best;
    search.candidates ??= findKinkCandidates(crack, tip, search.nearbyCells);
    for (const { kink, cells } of search.candidates) {
      const damage = this.getPathDamage(cells);
      if (!(damage > best.damage + 1e-3)) continue;
      const cellCount = mesh.dimension === 2 && cells.every((cell) => this.isBroken(cell)) ? 2 : 1;
      best = { tip, kink, length: cellCount * getCellSize(mesh, tip.cells[0]), damage };
    }
    return best;
  }

  /**
   * The mean damage, or 0 unless at least half of the cells are broken, including the last: else an arrested tip
   * drifts.
   */
  private getPathDamage(cells: readonly number[]): number {
    if (cells.length === 0 || !this.isBroken(cells[cells.length - 1])) return 0;
    if (2 * cells.filter((cell) => this.isBroken(cell)).length < cells.length) return 0;
    return cells.reduce((sum, cell) => sum + this.getMeanDamage(cell), 0) / cells.length;
  }

  /**
   * Nucleates a crack at the first fully broken cell far from all cracks, normal to the cluster's thinnest direction.
   */
  private nucleateCrack(): boolean {
    const { crack, body } = this;
    const { mesh } = body;
    const brokenCells = this.findUnassignedCells();
    if (brokenCells.length === 0) return false;
    const { owner } = Topology.of(mesh);
    const notchCells = (this.notchCells ??= new Set(
      crack.notches.flatMap(({ upper, lower }) => [...upper, ...lower].map((facet) => owner[facet])),
    ));
    const isOnCrack = (cell: number): boolean => crack.has(cell) || notchCells.has(cell);
    const nearbyCrackCells = [...this.expandLayers(brokenCells, isOnCrack)].filter(isOnCrack);
    const reached = this.expandLayers(nearbyCrackCells, () => false);
    for (const cell of brokenCells) if (reached.has(cell)) this.assignedCells.add(cell);
    const seed = brokenCells.find((cell) => !reached.has(cell));
    if (seed === undefined) return false;

    const h = getCellSize(mesh, seed);
    const isBroken = (cell: number): boolean => this.isBroken(cell);
    const cluster = findConnectedCells(mesh, [seed], getCellCentre(mesh, seed), BAND_CELLS * h);
    const points = [...cluster].filter(isBroken).map((cell) => getCellCentre(mesh, cell));
    const centre = vec.mean(points);
    const offsets = points.map((point) => vec.minus(point, centre));
    const negatedMoments = Array.from({ length: 9 }, (_, k) =>
      offsets.reduce((sum, r) => sum - r[k % 3] * r[Math.floor(k / 3)], 0),
    );
    const normal = getMaxPrincipalStress(negatedMoments, mesh.dimension).axis;
    for (const slice of crack.createNucleusSlices(seed, normal, LOOKAHEAD_CELLS * h, isBroken))
      crack.add(slice);
    return true;
  }

  /**
   * Expands `seeds` by `BAND_CELLS` layers of broken cells. Terminal cells, broken or not, are added but not expanded.
   */
  private expandLayers(seeds: readonly number[], isTerminal: (cell: number) => boolean): Set<number> {
    const { cellStart, cellNodes } = this.body.mesh;
    const { nodeCells, nodeCellStart } = Topology.of(this.body.mesh);
    const reached = new Set(seeds);
    const visitedNodes = new Set<number>();
    for (let layer = 0, frontier = seeds; layer < BAND_CELLS; layer++) {
      const next: number[] = [];
      for (const cell of frontier) {
        for (let i = cellStart[cell]; i < cellStart[cell + 1]; i++) {
          const node = cellNodes[i];
          if (visitedNodes.has(node)) continue;
          visitedNodes.add(node);
          for (let k = nodeCellStart[node]; k < nodeCellStart[node + 1]; k++) {
            const other = nodeCells[k];
            if (reached.has(other)) continue;
            if (isTerminal(other)) reached.add(other);
            else if (this.isBroken(other) && reached.add(other)) next.push(other);
          }
        }
      }
      frontier = next;
    }
    return reached;
  }

  /** The fully broken cells that are not yet assigned to a crack, ascending. */
  private findUnassignedCells(): number[] {
    const { location, values } = this.damage;
    const { nodeCells, nodeCellStart } = Topology.of(this.body.mesh);
    const cells = new Set<number>();
    const addIfBroken = (cell: number): void => {
      if (this.assignedCells.has(cell) || this.crack.has(cell)) return;
      // At a kink of a declared band, the initial damage alone gives a cell a high mean.
      if (this.getMeanDamage(cell) >= CRACK_DAMAGE && this.isBroken(cell)) cells.add(cell);
    };
    for (let i = findNextBroken(values, 0); i < values.length; i = findNextBroken(values, i + 1)) {
      if (location === 'cells') addIfBroken(i);
      else for (let k = nodeCellStart[i]; k < nodeCellStart[i + 1]; k++) addIfBroken(nodeCells[k]);
    }
    return [...cells].sort((a, b) => a - b);
  }

  /** The length of the process zone ahead of a tip. */
  private getProcessZoneLength({ cells, point, direction, cellSize: h }: Tip): number {
    const getDistanceAhead = (cell: number): number =>
      vec.dot(vec.minus(getCellCentre(this.body.mesh, cell), point), direction);
    const isDamaged = (cell: number): boolean =>
      this.getMeanDamage(cell) > PROCESS_ZONE_DAMAGE && getDistanceAhead(cell) > 0;
    const zone = findConnectedCells(this.body.mesh, cells, point, MAX_PROCESS_ZONE_CELLS * h, isDamaged);
    return 2 * zone.values().reduce((max, cell) => Math.max(max, getDistanceAhead(cell)), 0);
  }

  private isBroken(cell: number): boolean {
    const { location, values } = this.damage;
    if (location === 'cells') return values[cell] >= CRACK_DAMAGE;
    const { cellStart, cellNodes } = this.body.mesh;
    for (let k = cellStart[cell]; k < cellStart[cell + 1]; k++)
      if (values[cellNodes[k]] >= CRACK_DAMAGE && !this.isInitialCrackNode[cellNodes[k]]) return true;
    return false;
  }

  private getMeanDamage(cell: number): number {
    const { location, values } = this.damage;
    if (location === 'cells') return values[cell];
    const { cellStart, cellNodes } = this.body.mesh;
    let sum = 0;
    for (let k = cellStart[cell]; k < cellStart[cell + 1]; k++) sum += values[cellNodes[k]];
    return sum / (cellStart[cell + 1] - cellStart[cell]);
  }

  private getMeanIntegrity(cell: number): number {
    const { integrity, quadrature } = this.state;
    if (!quadrature) return integrity[cell];
    const { start } = quadrature;
    let sum = 0;
    for (let k = start[cell]; k < start[cell + 1]; k++) sum += integrity[k];
    return sum / (start[cell + 1] - start[cell]);
  }
}

function findNextBroken(values: ArrayLike<number>, from: number): number {
  while (from < values.length && !(values[from] >= CRACK_DAMAGE)) from++;
  return from;
}
