import { Topology, type Mesh } from '@eigenfracture/core';

/** Nodes, anticlockwise from outside. */
export type Face = readonly number[];

/** The faces that only one of the chosen cells of a solid has. */
export function skinOf(mesh: Mesh, isChosen: (cell: number) => boolean = () => true): Face[] {
  const topology = Topology.of(mesh);
  const { owner, neighbour } = topology;
  const chosen = new Uint8Array(mesh.cellCount).map((_, cell) => Number(isChosen(cell)));
  const skin: Face[] = [];
  for (let facet = 0; facet < owner.length; facet++) {
    if (chosen[owner[facet]] && !(neighbour[facet] >= 0 && chosen[neighbour[facet]]))
      skin.push(topology.getFacetNodes(facet));
  }
  return skin;
}
