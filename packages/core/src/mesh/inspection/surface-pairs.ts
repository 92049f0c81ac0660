import { getEnclosingBox, BoxTree } from '../box-tree.js';
import { getSignedMeasure } from '../measure.js';
import { nodesOfCell, type Mesh } from '../mesh.js';
import { getCellShape } from '../shapes.js';
import { Topology } from '../topology.js';
import * as vec from '../vector.js';
import type { Vector } from '../vector.js';

/** Facets are in contact within this fraction of a cell size, which allows for chord error. Deeper, they overlap. */
export const CONTACT_TOLERANCE = 0.1;
/** Two facets oppose each other if the dot product of their normals is below this value. */
export const OPPOSING_COSINE = -0.9;
/** Weights of a ray's origin, by node count: near the facet centre, but irregular to avoid other facets' edges. */
const RAY_ORIGIN_WEIGHTS: Record<number, number[]> = {
  2: [0.5137, 0.4863],
  3: [0.3419, 0.3271, 0.331],
  4: [0.2711, 0.2577, 0.2356, 0.2356],
};

/** A boundary edge (2D) or face (3D). */
export interface SurfaceFacet {
  readonly facet: number;
  readonly cell: number;
  readonly nodes: readonly number[];
  /** The outward unit normal. */
  readonly normal: Vector;
  /** Its length or area. */
  readonly measure: number;
}

/** A boundary point, as a weighted mean of the nodes of its facet. */
export interface SurfacePoint {
  readonly face: SurfaceFacet;
  readonly weights: readonly number[];
}

/** A boundary point and the point on the opposing facet. */
export interface SurfacePair {
  readonly from: SurfacePoint;
  readonly to: SurfacePoint;
  readonly position: Vector;
  readonly gap: number;
  /** The size of the facet of `from`, or the depth of its cell if that is smaller. */
  readonly size: number;
}

export interface SurfaceScan {
  readonly pairs: SurfacePair[];
  /** The boundary points that lie inside another cell. */
  readonly overlaps: Vector[];
}

/**
 * Casts a ray outwards from each boundary facet. The first facet hit within `maxGap` is the opposing facet. The exits
 * minus the entries along the ray count the cells that cover its origin; a self-overlapping mesh has a boundary point
 * where that count exceeds 1.
 */
export function scanSurface(mesh: Mesh, maxGap: number): SurfaceScan {
  const topology = Topology.of(mesh);
  const facets = findExposedFacets(mesh);

  const createFace = (facet: number): SurfaceFacet => {
    const nodes = topology.getFacetNodes(facet);
    const area = vec.area(topology.getFacetCorners(facet));
    return { facet, cell: topology.owner[facet], nodes, normal: vec.unit(area), measure: vec.norm(area) };
  };
  const boxes = new Float64Array(6 * facets.length);
  facets.forEach((facet, i) => boxes.set(getEnclosingBox(topology.getFacetCorners(facet)), 6 * i));
  const tree = new BoxTree(boxes);

  const scan: SurfaceScan = { pairs: [], overlaps: [] };
  facets.forEach((facet, ownIndex) => {
    const face = createFace(facet);
    const { nodes, normal, measure, cell } = face;
    const weights = RAY_ORIGIN_WEIGHTS[nodes.length];
    const position = vec.weightedSum(topology.getFacetCorners(facet), weights);
    const depth = getSignedMeasure(mesh.dimension, mesh.coordinates, nodesOfCell(mesh, cell)) / measure;
    const size = Math.min(depth, mesh.dimension === 2 ? measure : Math.sqrt(measure));
    // The ray follows the coordinate axis closest to the normal, so it is a degenerate box.
    const axis = [1, 2].reduce((best, i) => (Math.abs(normal[i]) > Math.abs(normal[best]) ? i : best), 0);
    const ray = [...position, ...position];
    ray[axis + (normal[axis] > 0 ? 0 : 3)] -= (CONTACT_TOLERANCE * size) / normal[axis];
    ray[axis + (normal[axis] > 0 ? 3 : 0)] = normal[axis] * Infinity;

    let coverCount = 1;
    let nearest: { facet: number; weights: number[]; gap: number } | undefined;
    for (const index of tree.findIntersecting(ray)) {
      if (index === ownIndex) continue;
      const corners = topology.getFacetCorners(facets[index]);
      for (const hit of intersectFacet(corners, position, axis)) {
        const gap = (vec.weightedSum(corners, hit.weights)[axis] - position[axis]) * normal[axis];
        if (gap < -CONTACT_TOLERANCE * size) continue;
        const isExit = hit.orientation * normal[axis] > 0;
        coverCount += isExit ? 1 : -1;
        if (!isExit && topology.owner[facets[index]] !== cell && !(nearest && nearest.gap <= gap))
          nearest = { facet: facets[index], weights: hit.weights, gap };
      }
    }
    if (coverCount > 1) scan.overlaps.push(position);
    if (coverCount > 1 || !nearest || nearest.gap > Math.max(maxGap, CONTACT_TOLERANCE * size)) return;
    const to = { face: createFace(nearest.facet), weights: nearest.weights };
    if (vec.dot(normal, to.face.normal) < OPPOSING_COSINE)
      scan.pairs.push({ from: { face, weights }, to, position, gap: nearest.gap, size });
  });
  return scan;
}

/**
 * The boundary facets, corrected for hexahedra, whose faces `Topology` matches by three corners. Such a face is exposed
 * if only its fourth node is duplicated, and interior if two tetrahedra cover it along either diagonal.
 */
function findExposedFacets(mesh: Mesh): Int32Array {
  const { dimension, cellCount, cellStart, cellNodes } = mesh;
  const topology = Topology.of(mesh);
  if (dimension === 2 || cellNodes.length === 4 * cellCount) return topology.boundaryFacets;
  const { neighbour, facetStart } = topology;
  const isHexahedron = (cell: number): boolean => cellStart[cell + 1] - cellStart[cell] === 8;
  const hasNode = (cell: number, node: number): boolean => {
    for (let k = cellStart[cell]; k < cellStart[cell + 1]; k++) if (cellNodes[k] === node) return true;
    return false;
  };
  const isCovered = (nodes: number[]): boolean =>
    topology
      .getNodeCells(nodes[0])
      .some((cell) => !isHexahedron(cell) && nodes.filter((node) => hasNode(cell, node)).length > 2);
  const isMixed = cellNodes.length < 8 * cellCount;
  const exposed: number[] = [];
  for (let cell = 0; cell < cellCount; cell++) {
    const { facets } = getCellShape(mesh, cell);
    for (let side = 0, facet = facetStart[cell]; side < facets.length; side++, facet++) {
      const other = neighbour[facet];
      const isExposed =
        other < 0
          ? !(isMixed && isHexahedron(cell) && isCovered(topology.getFacetNodes(facet)))
          : isHexahedron(cell) &&
            isHexahedron(other) &&
            !hasNode(other, cellNodes[cellStart[cell] + facets[side][2]]);
      if (isExposed) exposed.push(facet);
    }
  }
  return Int32Array.from(exposed);
}

interface Intersection {
  readonly weights: number[];
  /** Has the sign of the facet normal's component along the ray's axis. */
  readonly orientation: number;
}

/** Intersects a facet with the line through `point` along `axis`. A quadrilateral is a fan of four triangles. */
function intersectFacet(corners: readonly Vector[], point: Vector, axis: number): Intersection[] {
  if (corners.length === 2) {
    const [a, b] = corners.map((corner) => corner[1 - axis] - point[1 - axis]);
    if (a > 0 === b > 0) return [];
    return [{ weights: [b / (b - a), a / (a - b)], orientation: axis === 0 ? b - a : a - b }];
  }
  if (corners.length === 4) {
    const centre = vec.mean(corners);
    return corners.flatMap((corner, a) =>
      intersectFacet([centre, corner, corners[(a + 1) % 4]], point, axis).map(
        ({ weights: [middle, ...ends], orientation }) => ({
          weights: corners.map((_, b) => middle / 4 + (ends[(b - a + 4) % 4] ?? 0)),
          orientation,
        }),
      ),
    );
  }
  const [i, j] = [(axis + 1) % 3, (axis + 2) % 3];
  const getSignedArea = (a: Vector, b: Vector): number =>
    (a[i] - point[i]) * (b[j] - point[j]) - (a[j] - point[j]) * (b[i] - point[i]);
  const areas = [1, 2, 0].map((k) => getSignedArea(corners[k], corners[(k + 1) % 3]));
  const orientation = areas[0] + areas[1] + areas[2];
  if (!areas.every((area) => area * orientation > 0)) return [];
  return [{ weights: areas.map((area) => area / orientation), orientation }];
}
