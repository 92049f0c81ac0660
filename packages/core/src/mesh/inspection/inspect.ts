import { DisjointSets } from '../disjoint-sets.js';
import { getCellCentre, getMeshDiameter, getNodePoint } from '../geometry.js';
import type { Mesh } from '../mesh.js';
import { Topology } from '../topology.js';
import * as vec from '../vector.js';
import type { Vector } from '../vector.js';
import { groupIntoSlits } from './slits.js';
import { scanSurface, type SurfacePair, type SurfaceScan } from './surface-pairs.js';
import { findInterfaces, type MeshInterface } from './interfaces.js';
import { formatCount, formatPoint } from '../format.js';

/** The maximum gap of a slit, relative to the mesh diameter. Faces with a larger gap bound a hole. */
const MAX_SLIT_WIDTH = 0.02;
const MERGE_HINT =
  'In Gmsh, use BooleanFragments, or "Coherence Mesh" where nodes coincide; in Abaqus, merge the instances.';

/** A mesh defect that is likely to invalidate the result. */
export interface MeshFinding {
  /** A simulation throws for `hanging` nodes, and warns for the other kinds. */
  readonly kind: 'hanging' | 'pieces' | 'overlap' | 'unmerged';
  /** The coordinates of one occurrence. */
  readonly position: readonly number[];
  /** The defect, its location and its fix. */
  readonly message: string;
}

interface Inspection {
  readonly findings: readonly MeshFinding[];
  /** The opposing surface points of each slit or thin notch. */
  readonly slits: readonly (readonly SurfacePair[])[];
}

type Finding = readonly [kind: MeshFinding['kind'], position: Vector, message: string];

const cache = new WeakMap<Mesh, Inspection>();

/** Detects hanging nodes, disconnected components, overlapping cells, and coincident nodes that form no slit. */
export function inspectMesh(mesh: Mesh): readonly MeshFinding[] {
  return getInspection(mesh).findings;
}

export function getInspection(mesh: Mesh): Inspection {
  return mesh.grid ? { findings: [], slits: [] } : cache.getOrInsertComputed(mesh, runInspection);
}

function runInspection(mesh: Mesh): Inspection {
  const scan = scanSurface(mesh, MAX_SLIT_WIDTH * getMeshDiameter(mesh));
  const interfaces = findInterfaces(mesh, scan.pairs);

  const { neighbour, owner } = Topology.of(mesh);
  const components = new DisjointSets(mesh.cellCount);
  for (let facet = 0; facet < neighbour.length; facet++)
    if (neighbour[facet] >= 0) components.union(owner[facet], neighbour[facet]);
  // These interfaces are reported separately, so they count as connections here.
  for (const { pairs, hangingNodes, isMismatched } of interfaces)
    if (hangingNodes.length > 0 || isMismatched)
      for (const pair of pairs) components.union(pair.from.face.cell, pair.to.face.cell);
  const isWithinComponent = (pair: SurfacePair): boolean =>
    components.find(pair.from.face.cell) === components.find(pair.to.face.cell);

  const contact = interfaces.flatMap(({ pairs }) => pairs).find((pair) => !isWithinComponent(pair));
  const internal = interfaces.filter(
    ({ hangingNodes, pairs }) => hangingNodes.length === 0 && pairs.every(isWithinComponent),
  );
  const findings = [
    checkHangingNodes(mesh, interfaces),
    checkConnectivity(mesh, components, scan, contact) ?? checkOverlap(mesh, scan),
    checkUnmergedNodes(mesh, internal),
  ];
  return {
    findings: findings
      .filter((finding) => finding !== undefined)
      .map(([kind, position, message]) => ({ kind, position: position.slice(0, mesh.dimension), message })),
    slits: groupIntoSlits(mesh, scan.pairs.filter(isWithinComponent)),
  };
}

function checkHangingNodes(mesh: Mesh, interfaces: readonly MeshInterface[]): Finding | undefined {
  const nodes = [...new Set(interfaces.flatMap(({ hangingNodes }) => hangingNodes))].sort((a, b) => a - b);
  if (nodes.length === 0) return undefined;
  const position = getNodePoint(mesh, nodes[0]);
  return [
    'hanging',
    position,
    `The mesh has ${formatCount(nodes.length, 'hanging node')}${nodes.length > 1 ? ', the first' : ''} at ${formatPoint(mesh, position)}. ` +
      `It lies on ${mesh.dimension === 2 ? 'an edge' : 'a face'} of a cell that does not reference it, so the displacement is discontinuous there. ` +
      `Use a conforming transition, such as graded ${mesh.dimension === 2 ? 'triangles' : 'tetrahedra'}.`,
  ];
}

function checkConnectivity(
  mesh: Mesh,
  components: DisjointSets,
  { overlaps }: SurfaceScan,
  contact?: SurfacePair,
): Finding | undefined {
  const sizes = new Int32Array(mesh.cellCount);
  for (let cell = 0; cell < mesh.cellCount; cell++) sizes[components.find(cell)]++;
  const roots: number[] = [];
  for (let cell = 0; cell < mesh.cellCount; cell++) if (sizes[cell] > 0) roots.push(cell);
  if (roots.length === 1) return undefined;

  const smallest = roots.reduce((best, root) => (sizes[root] <= sizes[best] ? root : best));
  const isInSmallest = (cell: number): boolean => components.find(cell) === smallest;
  let centre = vec.ZERO;
  for (let cell = smallest; cell < mesh.cellCount; cell++)
    if (isInSmallest(cell)) centre = vec.plus(centre, getCellCentre(mesh, cell), 1 / sizes[smallest]);
  const group = mesh.groups.find(
    ({ cells }) => cells.length === sizes[smallest] && cells.every(isInSmallest),
  );
  const summary =
    `The mesh is in ${roots.length === 2 ? 'two' : roots.length} separate pieces. The ${roots.length === 2 ? 'smaller' : 'smallest'}` +
    `${group ? `, group "${group.name ?? group.number}",` : ''} has ${formatCount(sizes[smallest], 'cell')} around ${formatPoint(mesh, centre)}.`;
  const createFinding = (position: Vector, cause: string, effect: string): Finding => {
    const detail = `${cause} ${formatPoint(mesh, position)}, but ${effect}`;
    return ['pieces', position, `${summary} ${detail} ${MERGE_HINT}`];
  };
  const noForce = 'their nodes are not merged, so they transmit no force.';
  if (overlaps[0])
    return createFinding(overlaps[0], 'Cells overlap at', `${noForce} Unite the parts before meshing.`);
  if (contact) return createFinding(contact.position, 'Pieces touch at', `${noForce} Merge the nodes.`);
  const topology = Topology.of(mesh);
  for (let node = 0; node < mesh.nodeCount; node++) {
    const cells = topology.getNodeCells(node);
    if (cells.every((cell) => components.find(cell) === components.find(cells[0]))) continue;
    const effect = `share no ${mesh.dimension === 2 ? 'edge' : 'face'}, which forms a hinge. Connect them.`;
    return createFinding(getNodePoint(mesh, node), 'Pieces meet at the node', effect);
  }
  const gap =
    'The pieces transmit no force to each other. If they are one body, close the gap and merge them.';
  return ['pieces', centre, `${summary} ${gap} ${MERGE_HINT}`];
}

function checkOverlap(mesh: Mesh, { overlaps }: SurfaceScan): Finding | undefined {
  const [position] = overlaps;
  if (!position) return undefined;
  return [
    'overlap',
    position,
    `Cells of the mesh overlap at ${formatPoint(mesh, position)}, so the material there is duplicated and not connected. ` +
      `A region is meshed twice, or parts intersect. ${MERGE_HINT}`,
  ];
}

function checkUnmergedNodes(mesh: Mesh, interfaces: readonly MeshInterface[]): Finding | undefined {
  const defective = interfaces.filter(
    ({ pinnedNodes, unmergedNodes, isMismatched }) =>
      pinnedNodes.length + unmergedNodes.length > 0 || isMismatched,
  );
  if (defective.length === 0) return undefined;
  const [{ pinnedNodes, unmergedNodes, isMismatched, pairs }] = defective;
  const position = isMismatched ? pairs[0].position : getNodePoint(mesh, unmergedNodes[0] ?? pinnedNodes[0]);
  const location = `${formatPoint(mesh, position)}${defective.length > 1 ? ', and likewise elsewhere' : ''}`;
  const message = isMismatched
    ? `Cells share their nodes but not their faces at ${location}, so the displacement is discontinuous there. ` +
      'Split adjacent cells along the same diagonals.'
    : unmergedNodes.length > 0
      ? `Coincident nodes are not merged at ${location}. They are too few for a slit, but the body opens there ` +
        `and a crack may nucleate. Merge them. ${MERGE_HINT}`
      : `The faces of a slit are pinned together by a shared node at ${location}. If the slit is intended, duplicate that ` +
        `node too (for Gmsh's Crack plugin, set OpenBoundaryPhysicalGroup). If not, merge its coincident nodes. ${MERGE_HINT}`;
  return ['unmerged', position, message];
}
