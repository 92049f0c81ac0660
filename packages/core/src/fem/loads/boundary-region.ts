import type { LoadedFacet } from '../body.js';
import type { Discretization } from '../discretization.js';
import type { DofMap, ElementFacet } from '../elements/dof-map.js';
import { formatPoint } from '../../mesh/format.js';
import { InputError } from '../../base/errors.js';
import * as vec from '../../mesh/vector.js';
import type { Vector } from '../../mesh/vector.js';
import type { Boundary } from '../problem.js';
import type { BoundaryResult } from '../results.js';
import { findSurfaceFacets, getFacetKey, type Facet } from '../../mesh/surface-facets.js';
import { FacetIntegrator, computeNodalAreas, VALUES_PER_NODE, type SurfaceField } from './facets.js';
import { checkComponentCount, evaluateField } from './field-evaluation.js';

/** Where a boundary entry acts on a `DofMap`. It replaces the entry's `nodes` and `facets`. */
export interface BoundarySelection {
  /** The nodes that the entry constrains. There may be none. */
  readonly nodes: readonly number[];
  /** The loaded facets, by their vertices, ordered so that the normal points outward. */
  readonly facets: readonly Facet[];
  /** Each node's weight in the entry's force, centroid and mean displacement; by default its area on `facets`. */
  readonly weights?: ReadonlyMap<number, number>;
}

const sumValues = (map: ReadonlyMap<number, number>): number =>
  map.values().reduce((sum, value) => sum + value, 0);

/** A discretized boundary entry: its nodes and facets, and its distributed loads. */
export class BoundaryRegion {
  readonly nodes: Int32Array;
  readonly path: string[];
  readonly facets: readonly Facet[];
  /** The source of `weights`. It is `uniform` if the facets have no area, or do not include every node. */
  readonly weighting: 'area' | 'uniform' | 'explicit';
  private readonly dofMap: DofMap;
  private readonly elementFacets: readonly ElementFacet[];
  /** Includes the body's depth. */
  private readonly area: number;
  /** Each node's weight in a mean, and their sum. */
  private readonly weights: ReadonlyMap<number, number>;
  private readonly totalWeight: number;
  /** Undefined for a rigid entry, whose force acts at its centroid. */
  private readonly force: Boundary['force'];

  constructor(
    private readonly body: Discretization,
    readonly entry: Boundary,
    selection?: BoundarySelection,
  ) {
    const { name, traction, force, pressure, rigid } = entry;
    const { mesh, dofMap } = body;
    this.dofMap = dofMap;
    this.path = ['boundary', name];
    this.force = rigid ? undefined : force;
    this.validateEntry();
    const { nodes, facets, weights } = selection ?? this.selectFromEntry();
    this.nodes = Int32Array.from(nodes);
    this.facets = facets;
    this.elementFacets = facets.map((facet) => dofMap.getFacet(facet));

    const areas = computeNodalAreas(body, this.elementFacets);
    this.area = sumValues(areas);
    const isCovered = this.area > 0 && (selection !== undefined || areas.size >= nodes.length);
    this.weighting = weights ? 'explicit' : isCovered ? 'area' : 'uniform';
    const weightedNodes = isCovered ? [...nodes, ...areas.keys()] : nodes;
    this.weights =
      weights ?? new Map(weightedNodes.map((node) => [node, isCovered ? (areas.get(node) ?? 0) : 1]));
    this.totalWeight = this.weighting === 'area' ? this.area : sumValues(this.weights);

    if (selection || (!traction && pressure === undefined)) return;
    if (!(this.area > 0))
      this.throwInputError(
        'has no edge or face on the surface to carry a traction or pressure. Widen it, or give a force',
      );
    const unloadedNodes = this.nodes.filter((node) => !areas.has(node));
    if (unloadedNodes.length === 0) return;
    const facet = mesh.dimension === 2 ? 'edge' : 'face';
    body.warn(
      `The boundary entry "${name}" selects ${unloadedNodes.length} of ${this.nodes.length} nodes, first at ` +
        `${formatPoint(mesh, dofMap.getNodePoint(unloadedNodes[0]))}, that lie on no ${facet} of the surface within the selection, ` +
        `so its ${traction ? 'traction' : 'pressure'} omits them. Select whole ${facet}s, or give a force, ` +
        'which is distributed over all the nodes.',
    );
  }

  get isLoaded(): boolean {
    const { traction, pressure } = this.entry;
    return traction !== undefined || this.force !== undefined || pressure !== undefined;
  }

  /** Adds the nodal forces at t to `loads`, and returns their total. */
  addLoads(t: number, loads: Float64Array): number[] {
    const { dofMap, body, force } = this;
    const { dimension } = dofMap;
    const { traction, pressure } = this.entry;
    const total = new Array<number>(dimension).fill(0);
    if (!this.isLoaded) return total;
    const addForce = (node: number, values: ArrayLike<number>, first = 0): void => {
      for (let i = 0; i < dimension; i++) {
        loads[node * dimension + i] += values[first + i];
        total[i] += values[first + i];
      }
    };
    for (const node of this.pointLoadNodes)
      addForce(node, this.getNodalForce(node, dofMap.getNodePoint(node).slice(0, dimension), t));
    const fields = [...(traction ?? []), ...(force ?? []), pressure];
    const isNonUniform = fields.some((field) => typeof field === 'function');
    const integrator = new FacetIntegrator(body, this.createTractionField(t), isNonUniform);
    for (const facet of this.tractionFacets) {
      const sums = integrator.integrateFacet(facet);
      for (let a = 0; a < facet.nodes.length; a++) addForce(facet.nodes[a], sums, VALUES_PER_NODE * a);
    }
    return total;
  }

  getLoadedFacets(t: number): LoadedFacet[] {
    const tractionField = this.createTractionField(t);
    const values = new Float64Array(VALUES_PER_NODE);
    return [
      ...Array.from(this.pointLoadNodes, (node) => ({
        nodes: [node],
        traction: (point: Vector) => vec.from(this.getNodalForce(node, point, t)),
      })),
      ...this.tractionFacets.map(({ element, nodes }) => {
        const vertices = nodes.slice(0, element.vertices.length);
        const normal = vec.unit(vec.area(vertices.map((node) => this.dofMap.getNodePoint(node))));
        const traction = (point: Vector): Vector => {
          tractionField(point, normal, values);
          return vec.from(values);
        };
        return { nodes: vertices, traction };
      }),
    ];
  }

  /** The resultant and the mean normal displacement of the entry's pressure, if it has one. */
  computeNormalResult(t: number, displacement: Float64Array): Pick<BoundaryResult, 'normal'> {
    const { body, path, area } = this;
    const { dimension } = this.dofMap;
    const { pressure } = this.entry;
    if (pressure === undefined) return {};
    const field: SurfaceField = (position, normal, values) => {
      for (let i = 0; i < 3; i++) values[i] = normal[i];
      values[3] = evaluateField(pressure, position, t, path);
    };
    const integrator = new FacetIntegrator(body, field, typeof pressure === 'function');
    let [force, sweptVolume] = [0, 0];
    for (const facet of this.elementFacets) {
      const sums = integrator.integrateFacet(facet);
      facet.nodes.forEach((node, a) => {
        force += sums[VALUES_PER_NODE * a + 3];
        for (let i = 0; i < dimension; i++)
          sweptVolume -= sums[VALUES_PER_NODE * a + i] * displacement[dimension * node + i];
      });
    }
    return { normal: { pressure: force / area, force, displacement: sweptVolume / area } };
  }

  /** The weighted mean of a field with `dimension` values per node. */
  computeMean(field: Float64Array): number[] {
    const { dimension } = this.dofMap;
    const [firstNode] = this.weights.keys();
    return Array.from({ length: dimension }, (_, i) => {
      // Relative to one node, so that the mean of a uniform displacement is exact.
      const first = field[firstNode * dimension + i];
      let sum = 0;
      for (const [node, weight] of this.weights)
        sum += (weight / this.totalWeight) * (field[node * dimension + i] - first);
      return first + sum;
    });
  }

  throwInputError(reason: string): never {
    throw new InputError(`The boundary entry "${this.entry.name}" ${reason}.`, this.path);
  }

  /** The nodes that receive the force as point loads, unless it is distributed by area. */
  private get pointLoadNodes(): Iterable<number> {
    return this.force && this.weighting !== 'area' ? this.weights.keys() : [];
  }

  private get tractionFacets(): readonly ElementFacet[] {
    const { traction, pressure } = this.entry;
    const hasTraction = traction || pressure !== undefined || (this.force && this.weighting === 'area');
    return hasTraction ? this.elementFacets : [];
  }

  private getNodalForce(node: number, position: readonly number[], t: number): number[] {
    const weight = this.weights.get(node) ?? 0;
    return (this.force ?? []).map(
      (field) => (weight * evaluateField(field, position, t, this.path)) / this.totalWeight,
    );
  }

  private createTractionField(t: number): SurfaceField {
    const { dofMap, path, area } = this;
    const { traction, pressure } = this.entry;
    const force = this.weighting === 'area' ? this.force : undefined;
    return (position, normal, values) => {
      const pressureValue = pressure === undefined ? 0 : evaluateField(pressure, position, t, path);
      for (let i = 0; i < dofMap.dimension; i++) {
        values[i] = traction ? evaluateField(traction[i] ?? 0, position, t, path) : 0;
        if (force) values[i] += evaluateField(force[i] ?? 0, position, t, path) / area;
        values[i] -= pressureValue * normal[i];
      }
    };
  }

  private validateEntry(): void {
    const { dimension } = this.dofMap;
    const { traction, force, displacement = [], rigid, rotation, moment } = this.entry;
    if (displacement.slice(dimension).some((field) => field !== undefined))
      this.throwInputError(`prescribes more displacements than a ${dimension}D body has`);
    if (!rigid && (moment || rotation?.some((field) => field !== undefined)))
      this.throwInputError(
        `has a ${moment ? 'moment' : 'rotation'}, which only a rigid entry can have. Add "rigid: true"`,
      );
    checkComponentCount(traction, dimension, [...this.path, 'traction']);
    checkComponentCount(force, dimension, [...this.path, 'force']);
  }

  /** The entry's vertices, and the other nodes of its facets, or of the entities between its vertices. */
  private selectFromEntry(): BoundarySelection {
    const { entry, dofMap } = this;
    const { mesh } = dofMap;
    const vertices = new Set(Array.from(entry.nodes));
    const vertexList = Int32Array.from(vertices);
    if (vertices.size === 0) this.throwInputError('selects no node');
    if (vertexList.some((node) => node < 0 || node >= mesh.nodeCount))
      this.throwInputError(`lists a node index outside the range 0 to ${mesh.nodeCount - 1}`);
    const surface = findSurfaceFacets(mesh, vertexList, dofMap.isLinear && !this.isLoaded && !entry.facets);
    const facets = entry.facets?.length
      ? entry.facets.map((facet) => surface.get(getFacetKey(facet)) ?? this.acceptInteriorFacet(facet))
      : [...surface.values()];
    if (dofMap.isLinear) return { nodes: [...vertices], facets };
    // A selection that lies on facets excludes an inner edge that merely joins two of its vertices.
    const liesOnFacets = vertices.isSubsetOf(new Set(facets.flat()));
    const others = liesOnFacets
      ? facets.flatMap((facet) => dofMap.getFacet(facet).nodes)
      : dofMap.getSpannedNodes(vertices);
    return { nodes: [...vertices.union(new Set(others))], facets };
  }

  private acceptInteriorFacet(facet: Facet): Facet {
    if (this.entry.pressure !== undefined)
      this.throwInputError('lies inside the body, where a pressure has no direction');
    return facet;
  }
}
