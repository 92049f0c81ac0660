import { InputError } from '../../base/errors.js';
import { writeCellBox, BoxTree } from '../box-tree.js';
import { getCellCentre, getCellCorners, getMeshDiameter, getNodePoint } from '../geometry.js';
import { findCandidateCells } from '../grid.js';
import { nodesOfCell, type Mesh } from '../mesh.js';
import { getCellShape } from '../shapes.js';
import { Topology } from '../topology.js';
import * as vec from '../vector.js';
import type { Vector } from '../vector.js';
import type { Crack, DeclaredCut } from './crack.js';
import { BridgingCells } from './bridging-cells.js';
import { connectPatches, createNonPlanarError, createPatches, type CrackPatch } from './crack-patch.js';
import { extractSubmesh, type Submesh } from './submesh.js';
import { CornerGraph } from './corner-graph.js';

/** Relative to the mesh diameter; large enough for coordinates stored in single precision. */
const RELATIVE_TOLERANCE = 1e-7;

/** Intersects the declared cracks with a mesh. */
export class CrackLocator {
  /** The mesh that is searched: the full mesh, or that of `submesh` for a grid. */
  private readonly mesh: Mesh;
  private readonly submesh?: Submesh;
  private readonly tolerance: number = 0;
  /** The cells that intersect the bounding box of each patch, ascending. */
  private readonly candidateCells = new Map<CrackPatch, number[]>();
  /** For the cracks that consist of mesh facets: the half-facets that coincide with each patch. */
  private readonly conformingFacets = new Map<CrackPatch, number[]>();
  /** The connected component of each crack. */
  private readonly crackComponents: number[] = [];

  constructor(fullMesh: Mesh, cracks: readonly Crack[]) {
    this.mesh = fullMesh;
    if (cracks.length === 0) return;
    this.tolerance = RELATIVE_TOLERANCE * getMeshDiameter(fullMesh);
    const patches = createPatches(cracks, fullMesh.dimension, this.tolerance);
    if (fullMesh.grid && patches.length > 1) this.submesh = extractSubmesh(fullMesh, fullMesh.grid, patches);
    const mesh = (this.mesh = this.submesh?.mesh ?? fullMesh);
    const tree = new BoxTree(patches.map(({ box }) => box));
    const components = connectPatches(patches, tree, this.tolerance);
    this.crackComponents = cracks.map((_, crack) => components.find(crack));

    const candidates = patches.map((): number[] => []);
    const box = [0, 0, 0, 0, 0, 0];
    const corners = patches.flatMap((patch) => patch.corners);
    for (const cell of findCandidateCells(mesh, corners))
      for (const index of tree.findIntersecting(writeCellBox(mesh, cell, box))) candidates[index].push(cell);
    patches.forEach((patch, index) => this.candidateCells.set(patch, candidates[index]));

    const facets = patches.map((patch, index) =>
      this.isSinglePatchOnGrid ? [] : this.findCoincidentFacets(patch, candidates[index]),
    );
    const nonconformingCracks = new Set(
      patches.filter((_, index) => facets[index].length === 0).map(({ crack }) => crack),
    );
    patches.forEach((patch, index) => {
      if (!nonconformingCracks.has(patch.crack)) this.conformingFacets.set(patch, facets[index]);
      else if (!patch.isPlanar) throw createNonPlanarError(patch.crack);
    });
  }

  /** The cuts of a band one cell wide, such that no intact cell connects the faces of a crack. */
  findCuts(): DeclaredCut[] {
    const nonconforming = new Set(this.candidateCells.keys()).difference(this.conformingFacets);
    let cuts = [...nonconforming].flatMap((patch) => this.findPatchCuts(patch));
    if (!this.isSinglePatchOnGrid) cuts = this.addBridgingCuts(cuts, nonconforming);

    const cutComponents = new Set(cuts.map(({ crack }) => this.crackComponents[crack]));
    const missedCrack = this.crackComponents.findIndex((component) => !cutComponents.has(component));
    if (missedCrack < 0) return cuts.sort((a, b) => a.crack - b.crack).map((cut) => this.mapToFullMesh(cut));
    throw new InputError(
      `Crack ${missedCrack + 1} cuts no cell: it lies outside the body, or is shorter than a cell. ` +
        'Check its points and their units, or refine the mesh.',
      ['cracks', missedCrack],
    );
  }

  /** The nodes that lie on a crack, ascending. */
  findCrackNodes(): Int32Array {
    const { mesh } = this;
    const crackNodes = this.getConformingNodes();
    for (const [patch, cells] of this.candidateCells) {
      for (const cell of this.conformingFacets.has(patch) ? [] : cells) {
        for (const node of nodesOfCell(mesh, cell)) {
          if (patch.getSignedDistance(mesh, node) === 0 && patch.coversCell([getNodePoint(mesh, node)]))
            crackNodes.add(node);
        }
      }
    }
    return Int32Array.from(crackNodes, (node) => this.submesh?.nodes[node] ?? node).sort();
  }

  private mapToFullMesh(cut: DeclaredCut): DeclaredCut {
    if (!this.submesh) return cut;
    const { cells, nodes } = this.submesh;
    return { ...cut, cell: cells[cut.cell], ahead: cut.ahead.map((node) => nodes[node]) };
  }

  /** A single patch in a grid has no junction and intersects no notch, so it has no bridging cells. */
  private get isSinglePatchOnGrid(): boolean {
    return this.candidateCells.size <= (this.mesh.grid ? 1 : 0);
  }

  private findCoincidentFacets({ corners }: CrackPatch, cells: readonly number[]): number[] {
    const { mesh, tolerance } = this;
    const { cellStart, cellNodes } = mesh;
    const { facetStart } = Topology.of(mesh);
    const isCorner = (node: number): boolean => {
      const x = mesh.coordinates[mesh.dimension * node];
      return corners.some(
        (corner) =>
          Math.abs(corner[0] - x) <= tolerance && vec.distance(corner, getNodePoint(mesh, node)) <= tolerance,
      );
    };
    return cells.flatMap((cell) => {
      const side = getCellShape(mesh, cell).facets.findIndex(
        (facet) =>
          facet.length === corners.length && facet.every((a) => isCorner(cellNodes[cellStart[cell] + a])),
      );
      return side < 0 ? [] : [facetStart[cell] + side];
    });
  }

  private getConformingNodes(): Set<number> {
    const facets = [...this.conformingFacets.values()].flat();
    return new Set(facets.flatMap((facet) => Topology.of(this.mesh).getFacetNodes(facet)));
  }

  /** The cells with nodes on both sides of a patch. Nodes on it count as negative, unless no cell is then cut. */
  private findPatchCuts(patch: CrackPatch, side = 1): DeclaredCut[] {
    const { mesh } = this;
    const { cellStart, cellNodes } = mesh;
    const getDistance = (node: number): number => side * patch.getSignedDistance(mesh, node);
    const normal = vec.scaled(patch.normal, side).slice(0, mesh.dimension);
    const cuts: DeclaredCut[] = [];
    let isInside = false;
    for (const cell of this.candidateCells.get(patch) ?? []) {
      let positiveCount = 0;
      for (let i = cellStart[cell]; i < cellStart[cell + 1]; i++)
        if (getDistance(cellNodes[i]) > 0) positiveCount++;
      if (positiveCount === 0 || positiveCount === cellStart[cell + 1] - cellStart[cell]) continue;
      isInside = true;
      if (!patch.coversCell(this.findIntersections(cell, getDistance))) continue;
      const ahead = [...nodesOfCell(mesh, cell)].filter((node) => getDistance(node) > 0);
      cuts.push({ cell, normal, ahead, crack: patch.crack });
    }
    // A small patch of a larger crack may cover no cell.
    const isInteriorPatch = isInside && patch.isSharedCorner.every(Boolean);
    return cuts.length > 0 || side < 0 || isInteriorPatch ? cuts : this.findPatchCuts(patch, -1);
  }

  /** The points where the distance is zero, on the segments between a cell's negative and positive nodes. */
  private findIntersections(cell: number, getDistance: (node: number) => number): Vector[] {
    const points = getCellCorners(this.mesh, cell);
    const distances = Array.from(nodesOfCell(this.mesh, cell), getDistance);
    return distances.flatMap((high, b) =>
      distances.flatMap((low, a) => (high > 0 && low <= 0 ? [vec.findZero(points, distances, a, b)] : [])),
    );
  }

  /** Adds the cuts that no single patch produces: at junctions, at notches, and along cracks that follow facets. */
  private addBridgingCuts(patchCuts: readonly DeclaredCut[], nonconforming: Set<CrackPatch>): DeclaredCut[] {
    const crackedCells = new Set(patchCuts.map(({ cell }) => cell));
    const graph = new CornerGraph(this.mesh);
    for (const patch of nonconforming)
      for (const cell of this.candidateCells.get(patch) ?? []) graph.addPatch(patch, cell);
    for (const [patch, [facet]] of this.conformingFacets)
      graph.addFacet(facet, patch.crack, this.getInwardNormal(patch, facet));
    const bridging = new BridgingCells(graph, crackedCells);
    const crackNodes = this.getConformingNodes();
    const cuts = [
      ...patchCuts.map((cut) => bridging.correctCut(cut, crackNodes)),
      ...bridging.cells.map((cell) => bridging.createCut(cell, crackNodes)),
    ];
    const isTip = (node: number): boolean => !bridging.sectorsByNode.has(node);
    for (const [patch, facets] of this.conformingFacets)
      cuts.push(...this.findTipCuts(patch, facets, isTip, crackNodes, crackedCells));
    return cuts;
  }

  /**
   * Ends a band along facets as `findPatchCuts` would: with the cells at the tip that are entirely on the band's side.
   */
  private findTipCuts(
    patch: CrackPatch,
    facets: readonly number[],
    isTip: (node: number) => boolean,
    crackNodes: ReadonlySet<number>,
    crackedCells: Set<number>,
  ): DeclaredCut[] {
    const { mesh } = this;
    const topology = Topology.of(mesh);
    const facet =
      facets.find((candidate) => crackedCells.has(topology.owner[candidate])) ??
      facets.find((candidate) => vec.dot(this.getInwardNormal(patch, candidate), patch.normal) > 0) ??
      facets[0];
    const normal = this.getInwardNormal(patch, facet);
    const facetNodes = topology.getFacetNodes(facet);
    const isOnBandSide = (node: number): boolean =>
      !facetNodes.includes(node) && vec.dot(normal, patch.normal) * patch.getSignedDistance(mesh, node) > 0;
    const cuts: DeclaredCut[] = [];
    for (const cell of facetNodes.filter(isTip).flatMap((node) => topology.getNodeCells(node))) {
      if (crackedCells.has(cell)) continue;
      const nodes = [...nodesOfCell(mesh, cell)];
      const isOwner = cell === topology.owner[facet];
      const ahead = nodes.filter((node) => (isOwner ? !facetNodes.includes(node) : isOnBandSide(node)));
      const isTipCell = nodes.every((node) => isTip(node) && (crackNodes.has(node) || isOnBandSide(node)));
      if (!isOwner && !(isTipCell && ahead.length > 0)) continue;
      crackedCells.add(cell);
      cuts.push({ cell, normal: normal.slice(0, mesh.dimension), ahead, crack: patch.crack });
    }
    return cuts;
  }

  /** The normal of a patch, oriented into the owner cell of `facet`. */
  private getInwardNormal({ normal, corners }: CrackPatch, facet: number): Vector {
    const centre = getCellCentre(this.mesh, Topology.of(this.mesh).owner[facet]);
    return vec.scaled(normal, Math.sign(vec.dot(vec.minus(centre, vec.mean(corners)), normal)));
  }
}
