import { getCellCentre, getNodePoint } from '../geometry.js';
import { findCorner, nodesOfCell } from '../mesh.js';
import * as vec from '../vector.js';
import type { Vector } from '../vector.js';
import type { DeclaredCut } from './crack.js';
import { REFERENCE_NORMAL } from './crack-patch.js';
import type { Barrier, CornerGraph } from './corner-graph.js';

/** The cells incident to a node that are connected there without crossing a crack. */
interface Sector {
  readonly cells: number[];
  /** The barriers that separate it from the other sectors of the node. */
  readonly barriers: Barrier[];
}

/**
 * Finds the cells that would still connect the two faces of a crack: those that barriers divide, and those that share a
 * node with an intact cell across a barrier. Once they are cracked, any two intact cells that share a node are
 * connected by a short path that crosses no crack.
 */
export class BridgingCells {
  /** The nodes whose incident cells the cracks disconnect. All other nodes are at a tip or away from the cracks. */
  readonly sectorsByNode = new Map<number, Sector[]>();
  readonly cells: number[] = [];
  /** For each cell that barriers divide, the connected component of each corner. */
  private readonly cornerLabels = new Map<number, number[]>();

  /** @param crackedCells The bridging cells are added to this set. */
  constructor(
    private readonly graph: CornerGraph,
    private readonly crackedCells: Set<number>,
  ) {
    const connectedCells = new Set<number>();
    for (const node of graph.nodes) this.findSectors(node, connectedCells);
    for (const cell of connectedCells) this.cornerLabels.delete(cell);
    for (const cell of this.cornerLabels.keys()) this.markCracked(cell);

    // Breadth-first order keeps the band on one side of a crack that follows facets.
    const assignedNodes = new Set<number>();
    for (const first of this.sectorsByNode.keys()) {
      const queue = new Set([first]);
      for (const node of queue) {
        if (assignedNodes.has(node)) continue;
        assignedNodes.add(node);
        for (const cell of this.assignNode(this.sectorsByNode.get(node) ?? [])) {
          this.markCracked(cell);
          for (const next of nodesOfCell(graph.mesh, cell)) queue.add(next);
        }
      }
    }
  }

  /** The cut through a bridging cell. `crackNodes` holds the nodes of the cracks that follow facets. */
  createCut(cell: number, crackNodes: ReadonlySet<number>): DeclaredCut {
    const { mesh } = this.graph;
    const barriers = this.getCellBarriers(cell);
    const sum = sumNormals(barriers);
    const normal = vec.norm(sum) > 1e-6 ? vec.unit(sum) : barriers[0].normal;
    const centreLevel = vec.dot(getCellCentre(mesh, cell), normal);
    const ahead =
      this.findFirstSideNodes(cell, crackNodes) ??
      [...nodesOfCell(mesh, cell)].filter((node) => vec.dot(getNodePoint(mesh, node), normal) > centreLevel);
    return { cell, normal: normal.slice(0, mesh.dimension), ahead, crack: barriers[0].crack };
  }

  /** Corrects `cut.ahead` near a kink, where the plane of a single patch may put a node on the wrong side. */
  correctCut(cut: DeclaredCut, crackNodes: ReadonlySet<number>): DeclaredCut {
    const { graph, sectorsByNode } = this;
    const { mesh } = graph;
    const normal = vec.from(cut.normal);
    const nodes = [...nodesOfCell(mesh, cut.cell)];
    const isKinked = nodes
      .flatMap((node, a) => [
        ...graph.getBarriers(mesh.cellStart[cut.cell] + a),
        ...(sectorsByNode.get(node) ?? []).flatMap((sector) => sector.barriers),
      ])
      .some((barrier) => Math.abs(vec.dot(barrier.normal, normal)) < 1 - 1e-9);
    const first = isKinked && this.findFirstSideNodes(cut.cell, crackNodes);
    if (!first) return cut;
    const second = nodes.filter((node) => !first.includes(node));
    const getLevel = (side: number[]): number =>
      vec.dot(vec.mean(side.map((node) => getNodePoint(mesh, node))), normal);
    return { ...cut, ahead: getLevel(first) > getLevel(second) ? first : second };
  }

  /** The nodes on the same side of the crack as the cell's first corner; undefined if that is all or none of them. */
  private findFirstSideNodes(cell: number, crackNodes: ReadonlySet<number>): number[] | undefined {
    const nodes = [...nodesOfCell(this.graph.mesh, cell)];
    const labels = this.cornerLabels.get(cell) ?? [];
    const side = nodes.filter(
      (node, a) =>
        (labels[a] === labels[0]) !==
        (this.isAcrossCrack(node, cell) || (crackNodes.has(node) && !this.sectorsByNode.has(node))),
    );
    return side.length > 0 && side.length < nodes.length ? side : undefined;
  }

  /** A node belongs to its first sector, so it is across the crack from a cell of any other sector. */
  private isAcrossCrack(node: number, cell: number): boolean {
    return this.sectorsByNode.get(node)?.[0].cells.includes(cell) === false;
  }

  /** The barriers of the component of the cell's first corner, or else those between the cell and its nodes. */
  private getCellBarriers(cell: number): Barrier[] {
    const { graph, sectorsByNode } = this;
    const nodes = [...nodesOfCell(graph.mesh, cell)];
    const labels = this.cornerLabels.get(cell) ?? [];
    const barriers = nodes.flatMap((_, a) =>
      labels[a] === labels[0] ? graph.getBarriers(graph.mesh.cellStart[cell] + a) : [],
    );
    if (barriers.length > 0) return barriers;
    return nodes
      .filter((node) => this.isAcrossCrack(node, cell))
      .flatMap((node) => sectorsByNode.get(node)?.find(({ cells }) => cells.includes(cell))?.barriers ?? []);
  }

  private findSectors(node: number, connectedCells: Set<number>): void {
    const { graph } = this;
    const { cellStart } = graph.mesh;
    const getLabel = graph.labelComponents(node);
    const sectors = new Map<number, Sector>();
    for (const cell of graph.topology.getNodeCells(node)) {
      const labels = Array.from(nodesOfCell(graph.mesh, cell), (_, a) => getLabel(cellStart[cell] + a));
      if (labels.every((label) => label === labels[0])) connectedCells.add(cell);
      else this.cornerLabels.set(cell, labels);
      const corner = findCorner(graph.mesh, cell, node);
      const sector = sectors.getOrInsert(getLabel(corner), { cells: [], barriers: [] });
      sector.cells.push(cell);
      sector.barriers.push(...graph.getBarriers(corner));
    }
    // Cells that share only this node are disconnected even without a barrier.
    const separated = [...sectors.values()].filter((sector) => sector.barriers.length > 0);
    if (separated.length > 1) this.sectorsByNode.set(node, separated);
  }

  /** Assigns a node to its most intact sector, or on a tie to the negative side. Returns the other intact cells. */
  private assignNode(sectors: Sector[]): number[] {
    const isIntact = (cell: number): boolean => !this.crackedCells.has(cell);
    const getIntactFraction = ({ cells }: Sector): number => cells.filter(isIntact).length / cells.length;
    const getSide = ({ barriers }: Sector): number => vec.dot(sumNormals(barriers), REFERENCE_NORMAL);
    sectors.sort((a, b) => getIntactFraction(b) - getIntactFraction(a) || getSide(a) - getSide(b));
    return sectors.slice(1).flatMap(({ cells }) => cells.filter(isIntact));
  }

  private markCracked(cell: number): void {
    if (!this.crackedCells.has(cell)) this.cells.push(cell);
    this.crackedCells.add(cell);
  }
}

function sumNormals(barriers: readonly Barrier[]): Vector {
  return barriers.reduce((sum, { normal }) => vec.plus(sum, normal), vec.ZERO);
}
