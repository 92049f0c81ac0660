import type { Body } from '../fem/body.js';
import { getCellCentre, getNodePoint } from '../mesh/geometry.js';
import { findCorner, nodesOfCell, type Mesh } from '../mesh/mesh.js';
import { getCellShape } from '../mesh/shapes.js';
import { Topology } from '../mesh/topology.js';
import * as vec from '../mesh/vector.js';
import type { Vector } from '../mesh/vector.js';
import { getDeclaredSlices } from './declared-slices.js';
import { ExtensionSurface, type Extension } from './extension.js';
import { findCoplanarSymmetryPlane } from '../fem/symmetry-planes.js';
import { NotchPlane } from './notch-plane.js';
import { findMeshedNotches, type MeshedNotch } from './notches.js';
import { hasSignChange, getSliceNormal, getSliceSection, type Slice } from './slices.js';
import { FrontFinder } from './front-finder.js';
import type { FrontSegment, Tip } from './tips.js';

type CellFilter = (cell: number) => boolean;

/** The point and the normal of the sharp crack surface that a facet of a band or a notch approximates. */
export interface CrackFace {
  readonly crack: number;
  readonly point: Vector;
  readonly normal: Vector;
}

/**
 * The cracks of a body as zero-width surfaces: the declared cracks, the meshed notches, and their extensions. Each is a
 * level set in a band of cells, so it has sub-cell resolution. Declared cracks are numbered first, then notches; a
 * crack that nucleates in cell c has the number −1 − c.
 */
export class SharpCrack {
  /** In insertion order. */
  readonly addedSlices: Slice[] = [];
  readonly declared: readonly Slice[];
  /** The cells that have no tip, although the crack exits them towards an intact cell. */
  readonly arrestedCells = new Set<number>();
  /** @internal The declared slices, one per cell, followed by the added slices. */
  readonly slices: Slice[] = [];
  /** For each cell, its one-based index in `slices`, or 0. */
  private readonly sliceNumbers: Int32Array;
  /** The prefix sums of the measures of the added slices, computed on demand. */
  private readonly cumulativeGrowth = [0];
  private cachedNotchPlanes?: NotchPlane[];
  private readonly frontFinder: FrontFinder;

  /** @param getNotchRadius Maps the cell size to the distance at which a notch must resemble a crack. */
  constructor(
    readonly body: Body,
    private readonly getNotchRadius: (cellSize: number) => number,
  ) {
    this.declared = getDeclaredSlices(body);
    this.sliceNumbers = new Int32Array(body.mesh.cellCount);
    this.frontFinder = new FrontFinder(this);
    for (const slice of this.declared) {
      this.slices[(this.sliceNumbers[slice.cell] ||= this.slices.length + 1) - 1] = slice;
      this.frontFinder.markDirty(slice.cell);
    }
  }

  get notches(): MeshedNotch[] {
    return this.notchPlanes.map(({ notch }) => notch);
  }

  /** The same arrays are returned until a slice is added or removed. In 2D each front is a single tip. */
  get fronts(): readonly (readonly Tip[])[] {
    return this.frontFinder.getState().fronts;
  }

  /** @internal */
  get segments(): readonly FrontSegment[] {
    return this.frontFinder.getState().segments;
  }

  has(cell: number): boolean {
    return cell >= 0 && this.sliceNumbers[cell] > 0;
  }

  /** @internal */
  getSlice(cell: number): Slice | undefined {
    return this.has(cell) ? this.slices[this.sliceNumbers[cell] - 1] : undefined;
  }

  /** @internal The one-based position of a cracked cell in the order of cracking. */
  getSliceNumber(cell: number): number {
    return this.sliceNumbers[cell];
  }

  add(slice: Slice): void {
    this.sliceNumbers[slice.cell] = this.slices.push(slice);
    this.addedSlices.push(slice);
    this.frontFinder.markDirty(slice.cell);
  }

  /** Removes all but the first `count` added slices. */
  truncate(count: number): void {
    for (const { cell } of this.addedSlices.splice(count)) {
      this.slices.pop();
      this.sliceNumbers[cell] = 0;
      this.frontFinder.markDirty(cell);
    }
    this.cumulativeGrowth.splice(count + 1);
    this.frontFinder.discardStaleStates();
  }

  /** Serializes the added slices: the cell, the crack number and the level-set values of each. */
  serializeSlices(): Float64Array {
    const rows: number[] = [];
    for (const { cell, crack, levelSet } of this.addedSlices) rows.push(cell, crack, ...levelSet);
    return new Float64Array(rows);
  }

  deserializeSlices(rows: Float64Array): Slice[] {
    const slices: Slice[] = [];
    for (let k = 0; k < rows.length;) {
      const [cell, crack] = [rows[k++], rows[k++]];
      slices.push({ cell, crack, levelSet: Array.from(nodesOfCell(this.body.mesh, cell), () => rows[k++]) });
    }
    return slices;
  }

  /** The added crack length (2D) or area (3D). */
  getGrowth(): number {
    const { addedSlices, cumulativeGrowth } = this;
    for (let k = cumulativeGrowth.length - 1; k < addedSlices.length; k++)
      cumulativeGrowth.push(cumulativeGrowth[k] + vec.measure(this.getNewSurface(addedSlices[k])));
    return cumulativeGrowth[addedSlices.length];
  }

  /** The new crack surface in a slice's cell. In a flank cell of a notch it degenerates to a point. */
  getNewSurface(slice: Slice): Vector[] {
    const section = getSliceSection(this.body.mesh, slice);
    const isFlankCell = this.findNotchPlane(slice.crack)?.flankCells.has(slice.cell);
    return isFlankCell ? section.fill(vec.mean(section)) : section;
  }

  /**
   * The slices that would extend the tips of one front, nearest first. An advancing tip gains at least its own cells.
   * @param isAllowed Whether the crack may enter a cell within the extension.
   */
  createExtensionSlices(extensions: readonly Extension[], isAllowed: CellFilter = () => true): Slice[] {
    const { mesh, mirrors } = this.body;
    const { crack, point, normal } = extensions[0].tip;
    const surface = new ExtensionSurface(extensions);
    const symmetryPlane = findCoplanarSymmetryPlane(mirrors, point, normal);
    const getDistance = symmetryPlane?.getDistance ?? ((x: Vector) => surface.getSignedDistance(x));
    const seeds = new Set<number>();
    for (const { tip, length } of extensions) if (length > 0) for (const cell of tip.cells) seeds.add(cell);
    const isInRange = (cell: number): boolean =>
      (seeds.has(cell) || surface.getRemainingLength(getCellCentre(mesh, cell)) > 0) && isAllowed(cell);
    return this.propagateSlices(crack, seeds, getDistance, isInRange);
  }

  /** The slices of a new crack through a cell's centre: a segment in 2D, a disc in 3D. */
  createNucleusSlices(
    cell: number,
    normal: Vector,
    radius: number,
    isAllowed: CellFilter = () => true,
  ): Slice[] {
    const { mesh } = this.body;
    const centre = getCellCentre(mesh, cell);
    return this.propagateSlices(
      -1 - cell,
      [cell],
      (point) => vec.dot(vec.minus(point, centre), normal),
      (other) =>
        other === cell || (vec.distance(getCellCentre(mesh, other), centre) < radius && isAllowed(other)),
    );
  }

  /** @internal The crack face that a facet approximates, if any. `centre` is the mean of the facet's `nodes`. */
  findFace(facet: number, nodes: readonly number[], centre: Vector): CrackFace | undefined {
    const { mesh } = this.body;
    const slice = this.getSlice(Topology.of(mesh).neighbour[facet]);
    if (!slice) {
      const plane = this.notchPlanes.find(({ facets }) => facets.has(facet));
      return plane && { crack: plane.crack, point: plane.projectPoint(centre), normal: plane.notch.normal };
    }
    const normal = getSliceNormal(mesh, slice);
    const sum = nodes.reduce((total, node) => total + getLevelSetValue(mesh, slice, node), 0);
    return { crack: slice.crack, point: vec.plus(centre, normal, -sum / nodes.length), normal };
  }

  /** @internal */
  get notchPlanes(): readonly NotchPlane[] {
    const { body } = this;
    return (this.cachedNotchPlanes ??= findMeshedNotches(body, this.getNotchRadius).map(
      (notch, k) => new NotchPlane(body, notch, body.cracks.length + k),
    ));
  }

  private findNotchPlane(crack: number): NotchPlane | undefined {
    const k = crack - this.body.cracks.length;
    return k >= 0 && k < this.notchPlanes.length ? this.notchPlanes[k] : undefined;
  }

  /** Flood fill through the facets where the level set changes sign. A node keeps the first value assigned to it. */
  private propagateSlices(
    crack: number,
    seeds: Iterable<number>,
    getDistance: (point: Vector) => number,
    isInRange: CellFilter,
  ): Slice[] {
    const { mesh } = this.body;
    const topology = Topology.of(mesh);
    const nodeValues = new Map<number, number>();
    const slices: Slice[] = [];
    const queue = new Set(seeds);
    queue.forEach((cell) => {
      if (cell < 0 || this.has(cell) || !isInRange(cell)) return;
      const levelSet: number[] = [];
      for (let k = mesh.cellStart[cell]; k < mesh.cellStart[cell + 1]; k++) {
        const node = mesh.cellNodes[k];
        let value = nodeValues.get(node);
        if (value === undefined) {
          value = this.findLevelSetValue(topology, crack, node) ?? getDistance(getNodePoint(mesh, node));
          nodeValues.set(node, value);
        }
        levelSet.push(value);
      }
      slices.push({ cell, crack, levelSet });
      const { facets } = getCellShape(mesh, cell);
      for (let side = 0; side < facets.length; side++)
        if (hasSignChange(facets[side], levelSet))
          queue.add(topology.neighbour[topology.facetStart[cell] + side]);
    });
    return slices;
  }

  private findLevelSetValue(topology: Topology, crack: number, node: number): number | undefined {
    const { nodeCells, nodeCellStart } = topology;
    for (let k = nodeCellStart[node]; k < nodeCellStart[node + 1]; k++) {
      const slice = this.getSlice(nodeCells[k]);
      if (slice?.crack === crack) return getLevelSetValue(this.body.mesh, slice, node);
    }
    return this.findNotchPlane(crack)?.levelSet.get(node);
  }
}

function getLevelSetValue(mesh: Mesh, { cell, levelSet }: Slice, node: number): number {
  return levelSet[findCorner(mesh, cell, node) - mesh.cellStart[cell]];
}
