import { expect, it } from 'vitest';
import { cellMeasures, createMesh, inspectMesh, nodesOfCell, subdivideMesh, Topology } from '../src/index.js';
import { SHAPES, side, unitMesh } from './specimens.js';

it.each(SHAPES)('subdivides %s into a conforming mesh of the same volume', (shape) => {
  const coarse = unitMesh(shape, 2);
  const fine = subdivideMesh(subdivideMesh(coarse));
  const [before, after] = [coarse, fine].map(cellMeasures);
  expect(fine.cellCount).toBe(coarse.cellCount * 4 ** coarse.dimension);
  expect(after.reduce((sum, measure) => sum + measure)).toBeCloseTo(1, 12);
  expect(Topology.of(fine).boundaryFacets.length).toBe(
    Topology.of(coarse).boundaryFacets.length * 4 ** (coarse.dimension - 1),
  );
  expect(Math.min(...after)).toBeGreaterThan((0.5 * Math.min(...before)) / 4 ** coarse.dimension);
  expect([inspectMesh(fine), Boolean(fine.grid)]).toEqual([[], Boolean(coarse.grid)]);
});

it.each(SHAPES.filter((shape) => !shape.startsWith('grid')))('transfers the groups of %s', (shape) => {
  const coarse = unitMesh(shape, 2);
  const topology = Topology.of(coarse);
  const top = side(coarse, 1, 1);
  const facets = [...topology.boundaryFacets]
    .map((facet) => topology.getFacetNodes(facet))
    .filter((nodes) => nodes.every((node) => top.includes(node)));
  const cells = Array.from({ length: coarse.cellCount }, (_, cell) => nodesOfCell(coarse, cell));
  const groups = [
    { name: 'nodes', nodes: top },
    { name: 'facets', facets },
    { number: 3, cells: [1] },
  ];
  const fine = subdivideMesh(createMesh({ ...coarse, cells, groups }));
  const [byNodes, byFacets, region] = fine.groups;
  expect([[...byNodes.nodes], [...byFacets.nodes]]).toEqual([side(fine, 1, 1), side(fine, 1, 1)]);
  expect(byFacets.facets).toHaveLength(facets.length * 2 ** (coarse.dimension - 1));
  expect([...region.cells].reduce((sum, cell) => sum + cellMeasures(fine)[cell], 0)).toBeCloseTo(
    cellMeasures(coarse)[1],
    12,
  );
});
