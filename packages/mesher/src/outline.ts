import { InputError, type Group, type Mesh } from '@eigenfracture/core';
import { arrange, type Curve, type Piece } from './arrangement.js';
import { assemble, cellGroup, edgeGroup } from './assemble.js';
import { checkNumbers, checkSurface, type Part } from './check.js';
import { constrain } from './constrain.js';
import { edgesAcrossEnds } from './crack-ends.js';
import { divide, smallFeatures, trace } from './divide.js';
import { advanceFront } from './frontal.js';
import { refine } from './refine.js';
import { boundsOf, distance, encloses, type Bounds, type Point, type Shape } from './shapes.js';
import { SizeField, type Size, type Spot } from './size.js';
import { smooth } from './smooth.js';

/** Points this close, relative to the outline's extent, are one: the rounding of single precision. */
const TOLERANCE = 1e-7;

/** A plane body. Every corner of its curves becomes a node. Regions, lines and slits may cross anything. */
export interface Outline {
  readonly outline: Shape;
  /** Inside the outline, and apart. Each becomes a group of edges. */
  readonly holes?: Readonly<Record<string, Shape>>;
  /** Edges follow their borders. Each becomes a group of cells. */
  readonly regions?: Readonly<Record<string, Shape>>;
  /** Polylines that edges follow. Each becomes a group of edges. */
  readonly lines?: Readonly<Record<string, readonly Point[]>>;
  /** Lines along which the body is cut: but for a tip, each face has its own nodes. The group has both faces. */
  readonly slits?: Readonly<Record<string, readonly Point[]>>;
  /** Cracks that will be declared. Edges do not follow them, but one lies across each tip. */
  readonly cracks?: readonly (readonly Point[])[];
  readonly size: Size;
  /** Points to grade the mesh towards, such as tips. */
  readonly spots?: readonly Spot[];
}

/**
 * Triangles with no angle below 25°, except in a corner that is sharper. The same input gives the same mesh.
 * Besides the named groups there are `outline`, and `left`, `right`, `bottom` and `top` where it has such edges.
 * An InputError has the `path` of the part at fault, such as `['holes', 'upper']`.
 */
export function meshOutline(body: Outline): Mesh {
  const { outline, holes = {}, regions = {}, lines = {}, slits = {}, cracks = [], size, spots = [] } = body;
  const named = <Kind extends Curve>(kind: string, curves: [string, Kind][]): Part<Kind>[] =>
    curves.map(([name, curve]) => ({ path: [kind, name], curve }));
  const polylines = (given: typeof lines): [string, Curve][] =>
    Object.entries(given).map(([name, polyline]) => [name, { polyline }]);
  const surface = [{ path: ['outline'], curve: outline }, ...named('holes', Object.entries(holes))];
  const parts: Part[] = [
    ...surface,
    ...named('slits', polylines(slits)),
    ...named('lines', polylines(lines)),
    ...named('regions', Object.entries(regions)),
  ];
  parts.forEach(checkNumbers);
  const bounds = boundsOf(outline);
  const tolerance = TOLERANCE * distance(bounds.from, bounds.to) || Number.EPSILON;
  const floor = 10 * tolerance;
  const tooFine = spots.find((spot) => !(spot.size >= floor));
  if (tooFine) throw new InputError(`A spot has the size ${tooFine.size}; the least is ${floor}.`, ['spots']);

  const isInside = ([x, y]: Point): boolean =>
    surface.every(({ curve }, i) => encloses(curve, x, y) === (i === 0));
  const drawn = parts.map(({ curve }) => curve);
  const ends = edgesAcrossEnds(cracks, drawn, new SizeField(size, floor, spots), isInside);
  const whole = arrange([...drawn, ...ends.map((polyline) => ({ polyline }))], tolerance);
  checkSurface(surface, whole);
  const isSurface = ({ curves }: Piece): boolean => curves[0] < surface.length;
  const pieces = whole.pieces.filter(
    (piece) => isSurface(piece) || isInside(trace(piece, whole.vertices).at(0.5)),
  );
  const arrangement = { vertices: whole.vertices, pieces };

  const features = smallFeatures(arrangement, new SizeField(size, floor));
  const field = new SizeField(size, floor, [...spots, ...features]);
  const skeleton = divide(arrangement, field);
  const triangulation = constrain(skeleton, pieces, (piece) => isSurface(pieces[piece]));
  advanceFront(triangulation, field);
  refine(triangulation, pieces, skeleton, field);
  smooth(triangulation);

  const isSlit = pieces.map(({ curves }) => curves.some((curve) => parts[curve]?.path[0] === 'slits'));
  const { mesh, facets } = assemble(triangulation, isSlit, bounds);
  const edgesOf = parts.map((): number[][][] => []);
  pieces.forEach(({ curves }, piece) => new Set(curves).forEach((one) => edgesOf[one]?.push(facets[piece])));
  const given = parts.slice(1).map(({ path: [kind, name] }, i) => {
    return kind === 'regions' ? cellGroup(name, mesh, regions[name]) : edgeGroup(name, edgesOf[i + 1].flat());
  });
  const isFree = ({ name }: Group): boolean => !given.some((one) => one.name === name && one.dimension === 1);
  const arcs = parts.flatMap(({ curve }, i) =>
    'circle' in curve ? { circle: curve.circle, edges: edgesOf[i].flat() } : [],
  );
  return {
    ...mesh,
    arcs,
    groups: [...outerGroups(mesh, edgesOf[0].flat(), bounds).filter(isFree), ...given],
  };
}

function outerGroups({ coordinates }: Mesh, facets: number[][], { from, to }: Bounds): Group[] {
  const sides = [
    ['left', 0, from],
    ['right', 0, to],
    ['bottom', 1, from],
    ['top', 1, to],
  ] as const;
  const tolerance = TOLERANCE * distance(from, to);
  const groups = sides.map(([name, axis, corner]) => {
    const isOnSide = (node: number): boolean =>
      Math.abs(coordinates[2 * node + axis] - corner[axis]) <= tolerance;
    const sideFacets = facets.filter((facet) => facet.every(isOnSide));
    return edgeGroup(name, sideFacets);
  });
  return [edgeGroup('outline', facets), ...groups.filter(({ nodes }) => nodes.length > 0)];
}
