import { getCellCentre, getNodePoint } from '../mesh/geometry.js';
import { getMeasureGradient } from '../mesh/measure-gradient.js';
import type { Mesh } from '../mesh/mesh.js';
import { Topology } from '../mesh/topology.js';
import * as vec from '../mesh/vector.js';
import type { BoundaryFacet } from './boundary-facets.js';
import type { CrackFace } from './sharp-crack.js';
import type { SolutionCache } from './solution-cache.js';
import type { Tip } from './tips.js';
import { VirtualExtension } from './virtual-extension.js';
import { WESTERGAARD_SIZE, writeWestergaard } from './westergaard.js';
import type { DomainWorkspace } from './workspace.js';

/** The number of crack face samples that suffices to determine on which side of the crack a cell lies. */
const MAX_FACE_SAMPLES = 60;
const NO_FACE_SAMPLES = new Float64Array(0);
/** The tip cells are those whose centres are within this many cell sizes of the tip. */
const TIP_RADIUS_CELLS = 1.5;
/** The singular fields are omitted within this many cell sizes of the crack front. */
const CUTOFF_RADIUS_CELLS = 0.25;

/**
 * The layout of the row of a cell or a facet: ∫ q dx; then ∫∇q dx for a cell, or −∫ q n ds for a facet; then the
 * Westergaard function. That function is continuous around the tip from one crack face to the other, and is set to 0
 * within the cutoff radius, where a point value does not represent the cell.
 */
export const VOLUME = 0;
export const WEIGHT_GRADIENT = 1;
export const SINGULAR_FIELD = 4;
export const ROW_SIZE = SINGULAR_FIELD + WESTERGAARD_SIZE;

/** A boundary facet of an integration domain. */
export interface DomainFacet {
  readonly boundary: BoundaryFacet;
  /** Set if the facet is a face of the tip's own crack. */
  readonly face?: CrackFace;
  /** The mean of the weight function q. */
  readonly weight: number;
}

/** The cells around a tip where the weight function q is positive, and that connect to it without crossing a crack. */
export class IntegrationDomain {
  readonly extension: VirtualExtension;
  /** The cells that contribute to the integrals. */
  readonly cells: number[];
  /** The cells within `TIP_RADIUS_CELLS` of the tip. */
  readonly tipCells: number[] = [];
  readonly facets: DomainFacet[] = [];
  /** One row per cell, followed by one row per facet. */
  readonly rows: Float64Array;
  /** Bit i is set if any facet is constrained along axis i. */
  readonly constrainedAxes: number = 0;
  /** The crack area that the virtual extension adds: ∫ q ds along the front. */
  readonly addedArea: number;
  /** The maximum angle between the crack normal at the tip and elsewhere in the domain. */
  readonly maxKinkAngle: number;
  /** Whether the cells with q = 1, most of a smeared crack's domain, are omitted. See `hasNoSourceTerms`. */
  readonly isAnnular: boolean;
  private readonly mesh: Mesh;
  /** For a non-planar crack: samples of its faces, each a point and the normal towards the upper side. */
  private faceSamples = NO_FACE_SAMPLES;
  private sweptVolumes?: Map<number, number>;

  constructor(
    private readonly workspace: DomainWorkspace,
    readonly tip: Tip,
    readonly clearance: number,
    solution: SolutionCache,
  ) {
    const { crack } = workspace;
    this.mesh = crack.body.mesh;
    this.extension = new VirtualExtension(crack, tip, clearance, solution);
    this.isAnnular = solution.hasNoSourceTerms && clearance > 0;
    const boundaries = this.floodFill().map((facet) => workspace.boundaryCache.get(facet));
    this.maxKinkAngle = this.sampleFaces(boundaries);
    this.cells = this.selectCells(this.isAnnular ? 1 - 1e-12 : Infinity);
    if (this.cells.length === 0) this.cells = this.selectCells(Infinity);
    this.rows = new Float64Array(ROW_SIZE * (this.cells.length + boundaries.length));
    for (let k = 0; k < this.cells.length; k++) this.writeCellRow(k);
    for (const boundary of boundaries) {
      this.facets.push(this.writeFacetRow(boundary, ROW_SIZE * (this.cells.length + this.facets.length)));
      this.constrainedAxes |= boundary.constrainedAxes;
    }
    let addedArea = 0;
    for (const { crack: segmentCrack, cell, nodes, direction } of crack.segments) {
      if (segmentCrack === tip.crack && (this.mesh.dimension === 3 || cell === tip.cells[0]))
        addedArea += this.getMeanWeight(nodes) * vec.dot(direction, tip.direction);
    }
    this.addedArea = addedArea;
  }

  /** The volume swept by an interior facet: ∫ q n · e ds, times the out-of-plane depth, for the direction e. */
  getSweptVolume(facet: number): number {
    const { mesh, extension, tip } = this;
    const cached = this.sweptVolumes?.get(facet);
    if (cached !== undefined) return cached;
    const nodes = Topology.of(mesh).getFacetNodes(facet);
    const corners = nodes.map((node) => getNodePoint(mesh, node));
    const weight = nodes.reduce((sum, node) => sum + extension.getWeight(node), 0);
    const depth = this.workspace.crack.body.depthAt(vec.mean(corners));
    const volume = (depth * weight * vec.dot(vec.area(corners), tip.direction)) / corners.length;
    return (this.sweptVolumes ??= new Map<number, number>()).getOrInsert(facet, volume);
  }

  /** Collects the cells and their weights in the workspace, and returns the facets that bound the intact material. */
  private floodFill(): number[] {
    const { cells, nodes } = this.workspace;
    const { facetStart, neighbour } = Topology.of(this.mesh);
    const boundaryFacets: number[] = [];
    cells.clear();
    nodes.clear();
    for (const cell of this.tip.cells) cells.add(cell);
    for (let k = 0; k < cells.size; k++) this.visitCell(k, facetStart, neighbour, boundaryFacets);
    return boundaryFacets;
  }

  private visitCell(k: number, facetStart: Int32Array, neighbour: Int32Array, boundary: number[]): void {
    const { cells, cellWeights, crack } = this.workspace;
    const { mesh, tip } = this;
    const { cellStart, cellNodes } = mesh;
    const cell = cells.members[k];
    let sum = 0;
    for (let a = cellStart[cell]; a < cellStart[cell + 1]; a++) sum += this.getCachedWeight(cellNodes[a]);
    cellWeights[k] = sum / (cellStart[cell + 1] - cellStart[cell]);
    if (sum === 0) return;
    if (vec.distance(getCellCentre(mesh, cell), tip.point) < TIP_RADIUS_CELLS * tip.cellSize)
      this.tipCells.push(cell);
    for (let facet = facetStart[cell]; facet < facetStart[cell + 1]; facet++) {
      const other = neighbour[facet];
      if (other >= 0 && !crack.has(other)) cells.add(other);
      else boundary.push(facet);
    }
  }

  /** The collected cells whose mean q is strictly between 0 and `maxWeight`. */
  private selectCells(maxWeight: number): number[] {
    const { cells, cellWeights } = this.workspace;
    const selected: number[] = [];
    for (let k = 0; k < cells.size; k++)
      if (cellWeights[k] > 0 && cellWeights[k] < maxWeight) selected.push(cells.members[k]);
    return selected;
  }

  private writeCellRow(k: number): void {
    const { mesh, rows } = this;
    const cell = this.cells[k];
    const row = ROW_SIZE * k;
    const first = mesh.cellStart[cell];
    const count = mesh.cellStart[cell + 1] - first;
    const gradients = getMeasureGradient(mesh, cell);
    let sum = 0;
    let x = 0;
    let y = 0;
    let z = 0;
    for (let a = 0; a < count; a++) {
      const weight = this.getCachedWeight(mesh.cellNodes[first + a]);
      sum += weight;
      x += weight * gradients[3 * a];
      y += weight * gradients[3 * a + 1];
      z += weight * gradients[3 * a + 2];
    }
    rows[row + VOLUME] = (this.workspace.crack.body.measures[cell] * sum) / count;
    rows[row + WEIGHT_GRADIENT] = x;
    rows[row + WEIGHT_GRADIENT + 1] = y;
    rows[row + WEIGHT_GRADIENT + 2] = z;
    if (!this.writeSingularField(cell, row + SINGULAR_FIELD))
      rows.fill(0, row + SINGULAR_FIELD, row + ROW_SIZE);
  }

  /**
   * Writes Z at a cell's centre, with the branch cut on the crack. Returns whether that is outside the cutoff radius.
   */
  private writeSingularField(cell: number, offset: number): boolean {
    const centre = getCellCentre(this.mesh, cell);
    const x = this.extension.getCoordinate(0, centre);
    const y = this.extension.getCoordinate(1, centre);
    const isAcrossBranchCut =
      x <= 0 && this.faceSamples.length > 0 && this.getSignedDistance(cell) * (y < 0 ? -1 : 1) < 0;
    writeWestergaard(x, y, isAcrossBranchCut ? -1 : 1, this.rows, offset);
    return Math.sqrt(x * x + y * y) >= CUTOFF_RADIUS_CELLS * this.tip.cellSize;
  }

  /** The signed distance of a cell's centre from the plane of the nearest face sample. */
  private getSignedDistance(cell: number): number {
    const { faceSamples } = this;
    const { 0: x, 1: y, 2: z } = getCellCentre(this.mesh, cell);
    let minSquared = Infinity;
    let distance = 0;
    for (let k = 0; k < faceSamples.length; k += 6) {
      const dx = x - faceSamples[k];
      const dy = y - faceSamples[k + 1];
      const dz = z - faceSamples[k + 2];
      const squared = dx * dx + dy * dy + dz * dz;
      if (squared >= minSquared) continue;
      minSquared = squared;
      distance = dx * faceSamples[k + 3] + dy * faceSamples[k + 4] + dz * faceSamples[k + 5];
    }
    return distance;
  }

  /** Writes a facet's row. Z is evaluated on the sharp crack face, on the branch closest to Z of the owner cell. */
  private writeFacetRow(boundary: BoundaryFacet, row: number): DomainFacet {
    const { extension, rows, tip } = this;
    const face = boundary.face?.crack === tip.crack ? boundary.face : undefined;
    const weight = this.getMeanWeight(boundary.nodes);
    for (let i = 0; i < 3; i++) rows[row + WEIGHT_GRADIENT + i] = -weight * boundary.area[i];
    const point = face ? face.point : boundary.centre;
    const x = extension.getCoordinate(0, point);
    const y = extension.getCoordinate(1, point);
    const cutoffRadius = CUTOFF_RADIUS_CELLS * tip.cellSize;
    if (face ? x <= -cutoffRadius : Math.sqrt(x * x + y * y) >= cutoffRadius) {
      const offset = row + SINGULAR_FIELD;
      this.writeSingularField(boundary.cell, offset);
      const re = rows[offset];
      const im = rows[offset + 1];
      writeWestergaard(x, y, 1, rows, offset);
      if (re * rows[offset] + im * rows[offset + 1] < 0) writeWestergaard(x, y, -1, rows, offset);
    }
    return { boundary, face, weight };
  }

  private getMeanWeight(nodes: readonly number[]): number {
    let sum = 0;
    for (let a = 0; a < nodes.length; a++) sum += this.getCachedWeight(nodes[a]);
    return sum / nodes.length;
  }

  /** q at a node. Valid only during construction, because the workspace is shared. */
  private getCachedWeight(node: number): number {
    const { nodes, nodeWeights } = this.workspace;
    const { size } = nodes;
    const index = nodes.add(node);
    if (index === size) nodeWeights[index] = this.extension.getWeight(node);
    return nodeWeights[index];
  }

  /** Sets `faceSamples`, and returns the maximum kink angle. */
  private sampleFaces(boundaries: readonly BoundaryFacet[]): number {
    const { crack, normal, cellSize } = this.tip;
    const faces: CrackFace[] = [];
    let minCosine = 1;
    let maxDeviation = 0;
    for (const { face } of boundaries) {
      if (face?.crack !== crack) continue;
      faces.push(face);
      minCosine = Math.min(minCosine, Math.abs(vec.dot(face.normal, normal)));
      maxDeviation = Math.max(maxDeviation, Math.abs(this.extension.getCoordinate(1, face.point)));
    }
    if (maxDeviation < cellSize / 8) return 0;
    const stride = Math.ceil(faces.length / MAX_FACE_SAMPLES);
    const faceSamples = (this.faceSamples = new Float64Array(6 * Math.ceil(faces.length / stride)));
    for (let k = 0, offset = 0; k < faces.length; k += stride, offset += 6) {
      const side = vec.dot(faces[k].normal, normal) < 0 ? -1 : 1;
      for (let i = 0; i < 3; i++) {
        faceSamples[offset + i] = faces[k].point[i];
        faceSamples[offset + 3 + i] = side * faces[k].normal[i];
      }
    }
    return Math.acos(minCosine);
  }
}
