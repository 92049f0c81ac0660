import type { Body } from '../fem/body.js';
import { getCellCorners } from '../mesh/geometry.js';
import { getCellShape } from '../mesh/shapes.js';
import { Topology } from '../mesh/topology.js';
import type { NotchPlane } from './notch-plane.js';
import { intersectWithFacet, hasSignChange, getSliceNormal, type Slice } from './slices.js';
import { createFronts, type FrontSegment, type Tip } from './tips.js';

/** With two states, rolling back a trial extension restores the identical `Tip` objects and the data cached on them. */
const CACHED_STATE_COUNT = 2;

/** The members of `SharpCrack` that a `FrontFinder` reads. */
interface CrackBand {
  readonly body: Body;
  readonly slices: readonly Slice[];
  readonly notchPlanes: readonly NotchPlane[];
  readonly arrestedCells: ReadonlySet<number>;
  has(cell: number): boolean;
  getSlice(cell: number): Slice | undefined;
  getSliceNumber(cell: number): number;
}

interface FrontState {
  readonly sliceCount: number;
  readonly segments: readonly FrontSegment[];
  readonly fronts: readonly (readonly Tip[])[];
}

/** Finds the fronts of a crack incrementally: only the changed cells and their neighbours are re-examined. */
export class FrontFinder {
  private readonly dirtyCells = new Set<number>();
  /** The front segments of each cracked cell that the crack exits towards an intact cell. */
  private readonly segmentsByCell = new Map<number, FrontSegment[]>();
  /** The most recent states in the growth history of the current crack. */
  private states: FrontState[] = [];

  constructor(private readonly crack: CrackBand) {}

  /** Must be called for each cell that gains or loses a slice. */
  markDirty(cell: number): void {
    this.dirtyCells.add(cell);
  }

  /** Must be called after slices are removed. */
  discardStaleStates(): void {
    this.states = this.states.filter(({ sliceCount }) => sliceCount <= this.crack.slices.length);
  }

  getState(): FrontState {
    const { crack, states } = this;
    const sliceCount = crack.slices.length;
    const last = states.at(-1);
    if (last?.sliceCount === sliceCount) return last;
    this.updateDirtyCells();
    const notchSegments = crack.notchPlanes.flatMap((plane) => plane.segments);
    const segments = notchSegments.filter((segment) => this.isActiveNotchSegment(segment));
    const exits = [...this.segmentsByCell].filter(({ 0: cell }) => !crack.arrestedCells.has(cell));
    exits.sort((a, b) => crack.getSliceNumber(a[0]) - crack.getSliceNumber(b[0]));
    for (const { 1: cellSegments } of exits) segments.push(...cellSegments);

    const segmentsByCrack = Map.groupBy(segments, (segment) => segment.crack);
    const fronts = [...segmentsByCrack.values()].flatMap((group) => createFronts(crack.body, group));
    const state = { sliceCount, segments, fronts };
    if (states.push(state) > CACHED_STATE_COUNT) states.shift();
    return state;
  }

  private updateDirtyCells(): void {
    const { crack, dirtyCells, segmentsByCell } = this;
    const { neighbour, facetStart } = Topology.of(crack.body.mesh);
    for (const cell of [...dirtyCells]) {
      for (let facet = facetStart[cell]; facet < facetStart[cell + 1]; facet++)
        if (crack.has(neighbour[facet])) dirtyCells.add(neighbour[facet]);
    }
    for (const cell of dirtyCells) {
      const slice = crack.getSlice(cell);
      const segments = slice ? this.findExitSegments(slice) : [];
      if (segments.length > 0) segmentsByCell.set(cell, segments);
      else segmentsByCell.delete(cell);
    }
    dirtyCells.clear();
  }

  /** A notch segment is inactive once its cell is cracked, or another crack has reached one of its nodes. */
  private isActiveNotchSegment({ cell, nodes, crack: id }: FrontSegment): boolean {
    const { crack } = this;
    if (crack.has(cell)) return false;
    const topology = Topology.of(crack.body.mesh);
    const isSameOrIntact = (other: number): boolean => (crack.getSlice(other)?.crack ?? id) === id;
    return nodes.every((node) => topology.getNodeCells(node).every(isSameOrIntact));
  }

  private findExitSegments(slice: Slice): FrontSegment[] {
    const { crack } = this;
    const { mesh } = crack.body;
    const topology = Topology.of(mesh);
    const { facets } = getCellShape(mesh, slice.cell);
    const segments: FrontSegment[] = [];
    for (let side = 0, facet = topology.facetStart[slice.cell]; side < facets.length; side++, facet++) {
      const cell = topology.neighbour[facet];
      if (cell < 0 || crack.has(cell) || !hasSignChange(facets[side], slice.levelSet)) continue;
      if (mesh.dimension === 2 && this.isInteriorSlice(slice)) break;
      const normal = getSliceNormal(mesh, slice);
      const nodes = topology.getFacetNodes(facet);
      const corners = getCellCorners(mesh, slice.cell);
      const { point, direction } = intersectWithFacet(facets[side], corners, slice.levelSet, normal);
      segments.push({ crack: slice.crack, cell, nodes, point, direction, normal, normalOffset: 0 });
    }
    return segments;
  }

  /**
   * In 2D, a cell connected to two cracked cells is in the interior of a band or at a junction. A neighbour that the
   * band only touches, where it winds around a node, does not count as connected.
   */
  private isInteriorSlice(slice: Slice): boolean {
    let connectionCount = 0;
    for (const adjacentCell of Topology.of(this.crack.body.mesh).getCellNeighbours(slice.cell)) {
      const other = this.crack.getSlice(adjacentCell);
      if (!other) continue;
      if (other.crack !== slice.crack || this.continuesInto(slice, other) || this.continuesInto(other, slice))
        connectionCount++;
    }
    return connectionCount > 1;
  }

  private continuesInto({ cell, levelSet }: Slice, to: Slice): boolean {
    const { mesh } = this.crack.body;
    const { neighbour, facetStart } = Topology.of(mesh);
    const side = neighbour.indexOf(to.cell, facetStart[cell]) - facetStart[cell];
    return hasSignChange(getCellShape(mesh, cell).facets[side], levelSet);
  }
}
