import { getCellSize, getCellCentre, Topology, vec, type Body, type Vector } from '@eigenfracture/core';
import { findNotches } from '../crack/notches.js';
import { declaredSections, griffithPrice, runningCost, type CrackCost, type Section } from './cost.js';
import { neighbourhoodOf, type Neighbourhood } from './neighbourhood.js';

/** The direction of a band that comes without sections is that of its last so many cells. */
const CHORD_CELLS = 12;

/**
 * The cost of the neighbourhood of a crack's own surface, which has no width. By Steiner's formula that is Gc times
 * the surface, plus a rim of order ε along its front. A declared or a new crack pays for its whole neighbourhood. One
 * that grows pays Gc for the surface that it adds, so neither its rim, the body's surface nor other material counts.
 */
export function surfaceCost(body: Body, epsilon: number): CrackCost {
  const { mesh, crackedCells } = body;
  const declared = declaredSections(body);
  const broken = new Set(crackedCells);
  const notchTips = new Set(findNotches(body, epsilon).flatMap(({ tips }) => tips));
  /** The first `measured` of them are in the neighbourhood, which is brought up to date only for a new crack. */
  const added: { cell: number; section: Section }[] = [];
  let measured = 0;
  const starts: { point: Vector; index: number }[] = [];
  let known: Neighbourhood | undefined;
  const neighbourhood = (): Neighbourhood => (known ??= neighbourhoodOf(body, epsilon, () => 1));
  const wholePrice = (cell: number, section: Section): number =>
    (body.material(cell).Gc * body.depthAt(vec.mean(section))) / (2 * epsilon);

  const continues = (cell: number): boolean => {
    const { nodeCells, nodeCellStart } = Topology.of(mesh);
    for (let a = mesh.cellStart[cell]; a < mesh.cellStart[cell + 1]; a++) {
      const node = mesh.cellNodes[a];
      if (notchTips.has(node)) return true;
      for (let k = nodeCellStart[node]; k < nodeCellStart[node + 1]; k++)
        if (broken.has(nodeCells[k])) return true;
    }
    return false;
  };

  const add = (cell: number, given?: Section): number => {
    const section = given ?? guessedSection(body, cell, broken, continues(cell));
    const centre = vec.mean(section);
    if (!continues(cell)) starts.push({ point: centre, index: added.length });
    broken.add(cell);
    added.push({ cell, section });
    const isNew = starts.some(({ point }) => vec.distance(point, centre) < epsilon);
    if (!isNew && section.length > 1) return griffithPrice(body, cell, section) * vec.measure(section);
    let before = 0;
    for (; measured < added.length; measured++) {
      before = neighbourhood().integral;
      neighbourhood().add([added[measured].section]);
    }
    return wholePrice(cell, section) * (neighbourhood().integral - before);
  };

  const undo = (): void => {
    broken.delete(added.pop()?.cell ?? -1);
    if (starts.at(-1)?.index === added.length) starts.pop();
    for (; measured > added.length; measured--) neighbourhood().undo();
  };

  if (declared.length === 0) return runningCost(0, add, undo);
  const paid = neighbourhood().integral;
  neighbourhood().keep(declared.map(({ section }) => section));
  let [price, size] = [0, 0];
  for (const { cell, section } of declared) {
    const weight = vec.measure(section) || Number.MIN_VALUE ** 0.5;
    price += weight * wholePrice(cell, section);
    size += weight;
  }
  return runningCost((price / size) * (neighbourhood().integral - paid), add, undo);
}

/** In 3D the cell's centre. In 2D the advance of the centre along the band's chord, which ignores the mesh's zigzag. */
function guessedSection(
  { mesh }: Body,
  cell: number,
  broken: ReadonlySet<number>,
  continues: boolean,
): Section {
  const centre = getCellCentre(mesh, cell);
  if (mesh.dimension === 3) return [centre];
  const topology = Topology.of(mesh);
  const open = topology.getCellNeighbours(cell).indexOf(-1);
  if (!continues)
    return open < 0
      ? [centre]
      : [vec.mean(topology.getFacetCorners(topology.facetStart[cell] + open)), centre];
  const band = new Set([cell]);
  for (const member of band) {
    for (const other of topology.getCellNeighbours(member))
      if (broken.has(other) && band.size <= CHORD_CELLS) band.add(other);
  }
  const behind = [...band].slice(1).map((other) => getCellCentre(mesh, other));
  if (behind.length === 0) return [centre, vec.plus(centre, [getCellSize(mesh, cell) / 2, 0, 0])];
  const way = vec.unit(vec.minus(centre, vec.mean(behind)));
  return [vec.plus(centre, way, -Math.max(vec.dot(vec.minus(centre, behind[0]), way), 0)), centre];
}
