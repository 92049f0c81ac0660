import {
  getBoundingBox,
  getNodePoint,
  Topology,
  vec,
  type Boundary,
  type Field,
  type Mesh,
  type Problem,
  type Region,
  type Vector,
} from '@eigenfracture/core';

/** Marks lie at least this part of the body's diagonal apart. */
const SPACING = { 2: 0.045, 3: 0.14 };
const MOST_MARKS = 24;
/** More edges between regions would be a blur, and would swell each checkpoint. */
const MOST_BORDER_EDGES = 5000;

/** What one boundary entry does at one of its points. */
export interface Mark {
  readonly at: Vector;
  /** Of unit length, away from the cells there; zero inside the body. */
  readonly outward: Vector;
  /** The axes along which the point stays where it is. */
  readonly held: readonly number[];
  readonly moved: Vector;
  /** In the entry's own measure: a force, or a force per area. */
  readonly load: Vector;
}

/** A problem's supports, loads, declared cracks and gauges, as plain data for a drawing. */
export interface Sketch {
  readonly entries: readonly {
    readonly name: string;
    readonly marks: readonly Mark[];
    /** Present for a rigid entry: its one mark is then at its centroid. */
    readonly turn?: 'free' | 'held' | 'driven';
  }[];
  readonly cracks: readonly (readonly Vector[])[];
  readonly gauges: readonly { readonly name: string; readonly points: readonly Vector[] }[];
  /** The ends of each edge between two regions of a plane body. */
  readonly borders?: readonly (readonly Vector[])[];
}

/** With the supports and loads as they are at the greatest of these values of t, or at 1 if none is known. */
export function sketchOf(
  { mesh, boundary, cracks = [], gauges = [], regions = [] }: Problem,
  loads: readonly number[],
): Sketch {
  const t = loads.reduce((most, load) => (Math.abs(load) > Math.abs(most) ? load : most), 0) || 1;
  return {
    entries: boundary.map((entry) => sketchEntry(mesh, entry, t)),
    cracks: cracks.map(({ points }) => points.map(vec.from)),
    gauges: gauges.map(({ name, points }) => ({ name, points: points.map(vec.from) })),
    ...(mesh.dimension === 2 && regions.length > 0 && { borders: bordersOf(mesh, regions) }),
  };
}

function bordersOf(mesh: Mesh, regions: readonly Region[]): Vector[][] {
  const regionOf = new Int32Array(mesh.cellCount).fill(-1);
  regions.forEach(({ cells }, region) => {
    for (let i = 0; i < cells.length; i++) regionOf[cells[i]] = region;
  });
  const { owner, neighbour, edgeEnd } = Topology.of(mesh);
  const edges: Vector[][] = [];
  for (let edge = 0; edge < owner.length; edge++) {
    if (neighbour[edge] < owner[edge] || regionOf[neighbour[edge]] === regionOf[owner[edge]]) continue;
    if (edges.length === MOST_BORDER_EDGES) return [];
    edges.push([getNodePoint(mesh, mesh.cellNodes[edge]), getNodePoint(mesh, edgeEnd[edge])]);
  }
  return edges;
}

function sketchEntry(mesh: Mesh, entry: Boundary, t: number): Sketch['entries'][number] {
  const { name, displacement = [], traction, force, pressure, rigid, rotation = [], moment = [] } = entry;
  const valueOf = (field: Field | undefined, at: Vector): number => {
    const value = typeof field === 'function' ? field(...at, t) : (field ?? 0);
    return Number.isFinite(value) ? value : 0;
  };
  const markAt = (at: Vector, outward: Vector): Mark => {
    const vector = (fields: readonly (Field | undefined)[] = []): Vector =>
      vec.from([0, 1, 2].map((axis) => valueOf(fields[axis], at)));
    const moved = vector(displacement);
    const held = [0, 1, 2].filter((axis) => displacement[axis] !== undefined && moved[axis] === 0);
    const load = vec.plus(vec.plus(vector(traction), vector(force)), outward, -valueOf(pressure, at));
    return { at, outward, held, moved, load };
  };
  const nodes = Array.from(entry.nodes);
  const points = nodes.map((node) => getNodePoint(mesh, node));
  const marks = spread(mesh, points).map((i) => markAt(points[i], outwardAt(mesh, nodes[i])));
  if (!rigid) return { name, marks };

  const centre = vec.mean(points);
  const isDriven = [...rotation, ...moment].some((field) => valueOf(field, centre) !== 0);
  const turn = isDriven ? 'driven' : rotation.some((field) => field !== undefined) ? 'held' : 'free';
  const outward = vec.mean(marks.map((mark) => mark.outward));
  // Around a hole the normals cancel.
  return { name, turn, marks: [markAt(centre, vec.norm(outward) > 0.4 ? outward : vec.ZERO)] };
}

/** Some of the points, each as far as can be from those before it. */
function spread(mesh: Mesh, points: readonly Vector[]): number[] {
  const { from, to } = getBoundingBox(mesh);
  const least = SPACING[mesh.dimension] * vec.distance(vec.from(from), vec.from(to));
  const centre = vec.mean(points);
  const gaps = Float64Array.from(points, (point) => vec.distance(point, centre));
  const farthest = (): number => gaps.reduce((best, gap, i) => (gap > gaps[best] ? i : best), 0);
  const chosen = [farthest()];
  gaps.fill(Infinity);
  while (chosen.length < MOST_MARKS) {
    const last = points[chosen[chosen.length - 1]];
    points.forEach((point, i) => (gaps[i] = Math.min(gaps[i], vec.distance(point, last))));
    if (gaps[farthest()] < least) break;
    chosen.push(farthest());
  }
  if (chosen.length > 1) return chosen;
  // A patch too small for two marks gets one in its middle.
  const distances = points.map((point) => vec.distance(point, centre));
  return [distances.indexOf(distances.reduce((a, b) => Math.min(a, b)))];
}

/** The mean normal of the facets at a node that no other cell shares. */
function outwardAt(mesh: Mesh, node: number): Vector {
  const topology = Topology.of(mesh);
  const { facetStart, neighbour } = topology;
  let sum = vec.ZERO;
  for (const cell of topology.getNodeCells(node)) {
    for (let facet = facetStart[cell]; facet < facetStart[cell + 1]; facet++) {
      const corners = topology.getFacetNodes(facet);
      if (neighbour[facet] < 0 && corners.includes(node))
        sum = vec.plus(sum, vec.unit(vec.area(corners.map((corner) => getNodePoint(mesh, corner)))));
    }
  }
  return vec.unit(sum);
}
