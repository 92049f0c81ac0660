import { InputError } from '../../base/errors.js';
import type { Load, LoadAssembler } from '../loads/load-assembler.js';
import type { DiscretizedBody } from '../discretized-body.js';
import { addScaled } from '../../base/arrays.js';
import { findConnectedComponents } from './connected-components.js';
import { RigidBodyModes } from './rigid-body-modes.js';
import { VoidTracker } from './void-tracker.js';

/** The connected components of a body without its void cells, and their constraints. */
export class ConstraintState {
  readonly modes: RigidBodyModes;
  /** The target amplitude of each mode, which keeps a floating component at its position. */
  amplitudes: number[];
  /** 1 for each degree of freedom that the solver must not change. */
  readonly fixed: Uint8Array;
  private readonly isolatedNodes: Set<number>;
  private readonly voidTracker: VoidTracker;
  private readonly hasAuxiliaryConstraints: boolean = false;

  /** @param needsPins Whether `fixed` must also constrain the rigid-body modes. */
  constructor(
    private readonly body: DiscretizedBody,
    private readonly loadAssembler: LoadAssembler,
    cellStates: Uint8Array,
    displacement: Float64Array,
    needsPins: boolean,
  ) {
    const { links, fixed } = loadAssembler;
    const { components, isolatedNodes } = findConnectedComponents(body.dofMap, cellStates, links);
    this.isolatedNodes = new Set(isolatedNodes);
    this.voidTracker = new VoidTracker(body.mesh, cellStates);
    this.modes = new RigidBodyModes(body, components, body.held, links);
    this.amplitudes = this.modes.getAmplitudes(displacement);
    this.fixed = fixed.slice();
    if (!needsPins) return;
    const solverModes = links.length > 0 ? new RigidBodyModes(body, components, fixed, []) : this.modes;
    for (const dof of solverModes.selectAuxiliaryDofs()) this.fixed[dof] = 1;
    this.hasAuxiliaryConstraints = solverModes.floatingCount > 0;
  }

  /**
   * Updates the state for a new set of void cells, if a local search suffices. If it returns false, the state is
   * invalid and must be rebuilt.
   */
  tryUpdate(cellStates: Uint8Array, displacement: Float64Array): boolean {
    const { modes, isolatedNodes, fixed } = this;
    const { dimension } = this.body.dofMap;
    // The order of floating components, in which their amplitudes are serialized, depends on every cell.
    const toggledNodes = modes.floatingCount < 2 && this.voidTracker.update(cellStates);
    if (!toggledNodes) return false;
    for (const node of toggledNodes) {
      const isFixed = fixed.subarray(dimension * node, dimension * (node + 1)).includes(1);
      if (isFixed || this.hasAuxiliaryConstraints || modes.floatingCount > 0) return false;
      if (!isolatedNodes.delete(node)) isolatedNodes.add(node);
    }
    this.amplitudes = modes.getAmplitudes(displacement);
    return true;
  }

  /** Writes the forces of `load` without their rigid-body components. Returns false if those exceed round-off. */
  writeBalancedForces(load: Load, forces: Float64Array): boolean {
    const { body, loadAssembler, modes } = this;
    const { dofMap, held } = body;
    sumForces(load, forces);
    if (!load.surfaceForces && !load.bodyForces) return true;

    // A node whose cells are all void can carry neither a body force nor a surface load.
    let hasIsolatedLoad = false;
    for (const node of this.isolatedNodes) {
      for (let i = node * dofMap.dimension; i < (node + 1) * dofMap.dimension; i++) {
        hasIsolatedLoad ||= Boolean(load.surfaceForces?.[i]) && !held[i];
        forces[i] = 0;
      }
    }
    if (!hasIsolatedLoad && !modes.findDrivenMode(forces)) {
      modes.setAmplitudes(forces);
      return true;
    }
    const { components } = findConnectedComponents(dofMap, undefined, loadAssembler.links);
    const intactModes = new RigidBodyModes(body, components, held, loadAssembler.links);
    const drivenMode = intactModes.findDrivenMode(sumForces(load, forces));
    if (!drivenMode) return false;
    const subject =
      components.length > 1 ? `one of the mesh's ${components.length} connected components` : 'the body';
    throw new InputError(
      `The supports leave ${subject} free to ${drivenMode}, and the loads at t = ${load.t} are not balanced in that ` +
        'direction. Prescribe a displacement that constrains it.',
      ['boundary'],
    );
  }
}

function sumForces({ surfaceForces, bodyForces }: Load, out: Float64Array): Float64Array {
  if (surfaceForces) out.set(surfaceForces);
  else out.fill(0);
  if (bodyForces) addScaled(out, 1, bodyForces);
  return out;
}
