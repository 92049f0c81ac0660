import { createMesh, gridMesh, nodesOfCell, type Mesh, type Problem } from '@eigenfracture/core';

/** A plane problem as a slab from z = 0 to `thickness`, whose two faces slide, which is plane strain. */
export function extrudeProblem(problem: Problem, thickness: number, layers: number): Problem {
  const { mesh, cracks = [], boundary, material } = problem;
  const replicateNodes = (nodes: ArrayLike<number>, levels: readonly number[]): number[] =>
    levels.flatMap((k) => Array.from(nodes, (node) => node + k * mesh.nodeCount));
  const allLevels = Array.from({ length: layers + 1 }, (_, k) => k);
  const planeNodes = Array.from({ length: mesh.nodeCount }, (_, node) => node);
  return {
    mesh: extrudeMesh(mesh, thickness, layers),
    analysis: 'solid',
    material,
    cracks: cracks.map(({ points: [a, b] }) => ({
      points: [
        [...a, 0],
        [...b, 0],
        [...b, thickness],
        [...a, thickness],
      ],
    })),
    boundary: [
      ...boundary.map(({ name, nodes, displacement = [] }) => ({
        name,
        nodes: replicateNodes(nodes, allLevels),
        displacement: [displacement[0], displacement[1], undefined],
      })),
      {
        name: 'faces',
        nodes: replicateNodes(planeNodes, [0, layers]),
        displacement: [undefined, undefined, 0],
      },
    ],
  };
}

/** Quadrilaterals become hexahedra, and triangles three tetrahedra each. */
function extrudeMesh(mesh: Mesh, thickness: number, layers: number): Mesh {
  const { grid, nodeCount, cellCount } = mesh;
  if (grid)
    return gridMesh({ from: [...grid.from, 0], to: [...grid.to, thickness], cells: [...grid.cells, layers] });
  const coordinates: number[] = [];
  const cells: number[][] = [];
  for (let k = 0; k <= layers; k++) {
    for (let node = 0; node < nodeCount; node++) {
      coordinates.push(mesh.coordinates[2 * node], mesh.coordinates[2 * node + 1], (thickness * k) / layers);
    }
    for (let cell = 0; k < layers && cell < cellCount; cell++) {
      const baseNodes = Array.from(nodesOfCell(mesh, cell), (node) => node + k * nodeCount);
      // Sorted by index, so that adjacent prisms split their shared face along the same diagonal.
      if (baseNodes.length === 3) baseNodes.sort((a, b) => a - b);
      const prism = [...baseNodes, ...baseNodes.map((node) => node + nodeCount)];
      cells.push(
        ...(baseNodes.length === 4 ? [prism] : [0, 1, 2].map((first) => prism.slice(first, first + 4))),
      );
    }
  }
  return createMesh({ dimension: 3, coordinates, cells });
}
