import type { Body, LoadedFacet, Loads } from '../fem/body.js';
import { Topology } from '../mesh/topology.js';
import * as vec from '../mesh/vector.js';
import type { Vector } from '../mesh/vector.js';
import { getConstrainedAxes, type BoundaryFacet } from './boundary-facets.js';
import { GRADIENT, STATE_SIZE, writeGradient, writeStressState, type Deformation } from './cell-state.js';
import { SparseSet } from '../base/sparse-set.js';
import type { CrackFace, SharpCrack } from './sharp-crack.js';

export interface EnergyReleaseOptions {
  /** Whether the faces of the crack band transmit contact pressure. */
  readonly hasContact?: boolean;
  /** For a smeared crack: the radius of the damaged zone around a tip, and the integrity of each cell. */
  readonly clearance?: number;
  readonly getIntegrity?: (cell: number) => number;
}

/** The latest solution as the domain integrals read it. Cell states are computed on demand. */
export class SolutionCache {
  readonly body: Body;
  displacement: Readonly<Float64Array>;
  loads: Loads;
  /** The packed states of the requested cells. `getStateOffset` may reallocate this array. */
  states = new Float64Array(1024 * STATE_SIZE);
  private readonly cachedCells: SparseSet;
  private readonly isMultiMaterial: boolean;
  /** The loaded facets, keyed by their lowest node index. */
  private loadsByNode: Map<number, LoadedFacet[]>;

  constructor(
    private readonly crack: SharpCrack,
    private readonly options: EnergyReleaseOptions,
    { displacement, loads }: Deformation,
  ) {
    this.body = crack.body;
    this.displacement = displacement;
    this.loads = loads;
    this.cachedCells = new SparseSet(crack.body.mesh.cellCount);
    this.isMultiMaterial = hasMultipleMaterials(crack.body);
    this.loadsByNode = groupByLowestNode(loads);
  }

  update({ displacement, loads }: Deformation): void {
    if (loads !== this.loads) this.loadsByNode = groupByLowestNode(loads);
    this.displacement = displacement;
    this.loads = loads;
    this.cachedCells.clear();
  }

  /** Whether adjacent cells may differ in elastic law or thermal strain. */
  get isHeterogeneous(): boolean {
    return this.isMultiMaterial || this.loads.temperature !== undefined;
  }

  /** Whether div P = 0 in every cell, so that the cells with uniform q contribute nothing to the integrals. */
  get hasNoSourceTerms(): boolean {
    return !(this.loads.bodyForce || this.isHeterogeneous || this.body.analysis === 'axisymmetric');
  }

  /** The offset of a cell's row in `states`. */
  getStateOffset(cell: number): number {
    const { body, cachedCells } = this;
    const end = STATE_SIZE * cachedCells.size;
    const offset = STATE_SIZE * cachedCells.add(cell);
    if (offset < end) return offset;
    if (offset === this.states.length) {
      const previous = this.states;
      (this.states = new Float64Array(2 * offset)).set(previous);
    }
    writeGradient(body, this.displacement, cell, this.states, offset);
    writeStressState(body.elasticLaw(cell), this.loads.temperature?.ofCells[cell] ?? 0, this.states, offset);
    return offset;
  }

  /** The remaining fraction of a cell's stiffness. */
  getIntegrity(cell: number): number {
    return this.crack.has(cell) ? 0 : (this.options.getIntegrity?.(cell) ?? 1);
  }

  /**
   * The traction on a boundary facet, from applied loads and from contact with the opposite face of the tip's crack.
   */
  getTraction(boundary: BoundaryFacet, face?: CrackFace): Vector {
    const { nodes, centre, neighbour } = boundary;
    const isInContact = this.options.hasContact && face && neighbour >= 0;
    let sum = isInContact ? this.getContactTraction(boundary, face.normal) : vec.ZERO;
    if (this.loadsByNode.size === 0) return sum;
    for (const load of this.loadsByNode.get(Math.min(...nodes)) ?? []) {
      if (load.nodes.length === nodes.length && load.nodes.every((node) => nodes.includes(node)))
        sum = vec.plus(sum, load.traction(centre));
    }
    return sum;
  }

  /** Whether a load or a support applies a concentrated force to a node. */
  hasPointForce(node: number): boolean {
    const isLoaded = this.loadsByNode.size > 0 && this.loadsByNode.get(node)?.some(isPointForce);
    return isLoaded || (getConstrainedAxes(this.body, node) !== 0 && isPointConstraint(this.body, node));
  }

  /** σ_nn = E ⟨ε_nn⟩₋ in the band, as in the contact law. */
  private getContactTraction({ neighbour, normal }: BoundaryFacet, n: Vector): Vector {
    const H = this.getStateOffset(neighbour) + GRADIENT;
    let strain = 0;
    for (let i = 0; i < 3; i++)
      for (let j = 0; j < 3; j++) strain += this.states[H + 3 * i + j] * n[i] * n[j];
    return vec.scaled(n, this.body.material(neighbour).E * Math.min(strain, 0) * vec.dot(n, normal));
  }
}

const isPointForce = ({ nodes }: LoadedFacet): boolean => nodes.length === 1;

const groupByLowestNode = (loads: Loads): Map<number, LoadedFacet[]> =>
  Map.groupBy(loads.facets(), ({ nodes }) => Math.min(...nodes));

function hasMultipleMaterials(body: Body): boolean {
  const first = body.material(0);
  for (let cell = 1; cell < body.mesh.cellCount; cell++) {
    const { E, nu, orthotropic } = body.material(cell);
    if (E !== first.E || nu !== first.nu || orthotropic !== first.orthotropic) return true;
  }
  return false;
}

/** Whether a node is constrained along an axis along which none of its adjacent nodes is. */
function isPointConstraint(body: Body, node: number): boolean {
  const { cellStart, cellNodes } = body.mesh;
  const { nodeCells, nodeCellStart } = Topology.of(body.mesh);
  let isolatedAxes = getConstrainedAxes(body, node);
  for (let k = nodeCellStart[node]; isolatedAxes !== 0 && k < nodeCellStart[node + 1]; k++)
    for (let a = cellStart[nodeCells[k]]; a < cellStart[nodeCells[k] + 1]; a++)
      if (cellNodes[a] !== node) isolatedAxes &= ~getConstrainedAxes(body, cellNodes[a]);
  return isolatedAxes !== 0;
}
