import { findSurfaceFacets, type Facet } from '../../mesh/surface-facets.js';
import { type Group, type Mesh } from '../../mesh/mesh.js';
import type { Boundary, MaterialField, MaterialFields, Problem } from '../../fem/problem.js';
import type { Bisection } from '../../mesh/refinement/bisection.js';
import { triangulateFacet } from '../../mesh/refinement/simplices.js';

/** The same problem on the bisected mesh. Supports, loads, regions and groups cover the same geometry. */
export function refineProblem(problem: Problem, bisection: Bisection): Problem {
  const { baseMesh, rootCells } = bisection;
  const refinedMesh = bisection.createMesh();
  const getDescendants = (cells: ArrayLike<number>): Int32Array => {
    const isSelected = new Uint8Array(baseMesh.cellCount);
    for (let k = 0; k < cells.length; k++) isSelected[cells[k]] = 1;
    return filterIndices(rootCells.length, (cell) => isSelected[rootCells[cell]]);
  };
  const refineField = (value: MaterialField | MaterialFields['orthotropic']): unknown => {
    if (typeof value !== 'object') return value;
    return 'length' in value ? Float64Array.from(rootCells, (root) => value[root]) : refineFields(value);
  };
  const refineFields = (
    values?: MaterialFields | MaterialFields['orthotropic'],
  ): MaterialFields | undefined =>
    values && Object.fromEntries(Object.entries(values).map(([name, value]) => [name, refineField(value)]));

  const groups = baseMesh.groups.map((group): Group => {
    if (group.cells.length === 0)
      return group.dimension === 0 && group.nodes.length < 2
        ? group
        : { ...group, ...refineSelection(group, bisection) };
    const cells = getDescendants(group.cells);
    return { ...group, cells, nodes: collectNodes(refinedMesh, cells) };
  });
  return {
    ...problem,
    mesh: { ...refinedMesh, groups, ...(baseMesh.axisymmetric && { axisymmetric: true }) },
    materialFields: refineFields(problem.materialFields),
    regions: problem.regions?.map((region) => ({
      ...region,
      cells: getDescendants(region.cells),
      materialFields: refineFields(region.materialFields),
    })),
    boundary: problem.boundary.map((entry) => {
      const isUnchanged = isPointForce(baseMesh, entry) && !entry.displacement;
      return isUnchanged ? entry : { ...entry, ...refineSelection(entry, bisection) };
    }),
  };
}

type Selection = Pick<Boundary, 'nodes' | 'facets'>;
const facetCache = new WeakMap<Selection, readonly Facet[]>();

/** The edges or faces that a selection consists of, or none if it has other nodes too. */
export function getSelectedFacets(mesh: Mesh, selected: Selection): readonly Facet[] {
  let facets = facetCache.get(selected);
  if (facets) return facets;
  const nodes = new Set(Array.from(selected.nodes));
  facets = selected.facets?.length
    ? selected.facets
    : [...findSurfaceFacets(mesh, Int32Array.from(nodes), false).values()];
  if (new Set(facets.flat()).size < nodes.size) facets = [];
  facetCache.set(selected, facets);
  return facets;
}

/** Such a force is divided equally among the nodes, so added nodes would shift its resultant. */
function isPointForce(mesh: Mesh, entry: Boundary): boolean {
  return entry.force !== undefined && !entry.rigid && getSelectedFacets(mesh, entry).length === 0;
}

/** A new node joins a surface if it bisects one of its edges, and any other selection that contains both ends of its edge. */
function refineSelection(
  selected: Selection,
  { baseMesh, splits }: Bisection,
): { nodes: Int32Array; facets?: number[][] } {
  const initialFacets = getSelectedFacets(baseMesh, selected);
  const nodes = new Set(Array.from(selected.nodes));
  const facets = (selected.facets?.length ? selected.facets : initialFacets).flatMap(triangulateFacet);
  const facetsByNode = new Map<number, number[][]>();
  const registerFacet = (facet: number[], node: number): void => {
    facetsByNode.getOrInsert(node, []).push(facet);
  };
  for (const facet of facets) for (const node of facet) registerFacet(facet, node);
  for (let k = 0, midpoint = baseMesh.nodeCount; k < splits.length; k += 2, midpoint++) {
    const [a, b] = [splits[k], splits[k + 1]];
    if (!nodes.has(a) || !nodes.has(b)) continue;
    const splitFacets = facetsByNode.get(a)?.filter((facet) => facet.includes(a) && facet.includes(b)) ?? [];
    if (splitFacets.length > 0 || initialFacets.length === 0) nodes.add(midpoint);
    for (const facet of splitFacets) {
      const other = facet.with(facet.indexOf(a), midpoint);
      facet[facet.indexOf(b)] = midpoint;
      facets.push(other);
      registerFacet(facet, midpoint);
      for (const node of other) registerFacet(other, node);
    }
  }
  return { nodes: Int32Array.from(nodes).sort(), ...(selected.facets?.length && { facets }) };
}

function collectNodes(mesh: Mesh, cells: Int32Array): Int32Array {
  const isSelected = new Uint8Array(mesh.nodeCount);
  const { cellStart, cellNodes } = mesh;
  for (let k = 0; k < cells.length; k++)
    for (let i = cellStart[cells[k]]; i < cellStart[cells[k] + 1]; i++) isSelected[cellNodes[i]] = 1;
  return filterIndices(isSelected.length, (node) => isSelected[node]);
}

function filterIndices(count: number, isSelected: (index: number) => number): Int32Array {
  const found = new Int32Array(count);
  let length = 0;
  for (let index = 0; index < count; index++) if (isSelected(index)) found[length++] = index;
  return found.slice(0, length);
}
