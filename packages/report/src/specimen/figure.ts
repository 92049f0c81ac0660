import { vec, type Mesh, type Vector } from '@eigenfracture/core';
import { INK } from '../page/figure.js';
import { markup, shortened, type Content, type Markup } from '../page/markup.js';
import { DECLARED } from '../picture/colours.js';
import { bodyEdges, triad } from '../picture/crack-surface.js';
import { Camera } from '../picture/oblique.js';
import { meshPath, outlinePath } from '../picture/outline.js';
import { extentOf, framed, TOP, WIDTH } from '../picture/picture.js';
import { viewOf, wholeBody } from '../picture/view.js';
import type { Mark, Sketch } from './sketch.js';

/** The body is drawn smaller than in other pictures, to leave room for arrows and names. */
const SHRINK = 0.7;
const ROOM = 76;
/** More would be a grey blur. */
const MOST_DRAWN_CELLS = 40_000;
const ARROW = 38;
const BORDER = '#8a7f68';
const [MOVED, LOADED, CRACKED] = ['#0072b2', '#d55e00', `rgb(${DECLARED})`];

interface Body {
  readonly height: number;
  readonly drawing: Markup;
  /** A point's place in the figure, with z = 0. */
  readonly place: (point: Vector) => Vector;
}

export interface SpecimenPicture {
  readonly svg: string;
  readonly width: number;
  readonly height: number;
  /** Of a plane body: where its origin lies in the picture, and the pixels in a unit of length. Its y runs upwards. */
  readonly plane?: { readonly origin: readonly number[]; readonly scale: number };
}

/** A body with its supports and loads. `length` names the unit, and `cells` shows those of a plane mesh. */
export function specimenPicture(
  mesh: Mesh,
  sketch: Sketch,
  { length, cells = false }: { readonly length?: string; readonly cells?: boolean } = {},
): SpecimenPicture {
  const { height, drawing, place } = bodyOf(mesh, cells && mesh.cellCount <= MOST_DRAWN_CELLS);
  const origin = place(vec.ZERO);
  const direction = (vector: Vector): Vector => vec.unit(vec.minus(place(vector), origin));
  const closed = mesh.dimension === 3;
  const names = new Names();

  const entries = sketch.entries.map(({ name, marks, turn }) => {
    const largest = (key: 'moved' | 'load'): number => Math.max(...marks.map((mark) => vec.norm(mark[key])));
    const signs = marks.map((mark) => {
      const at = place(mark.at);
      const arrows = (['moved', 'load'] as const).map((key) => {
        const size = vec.norm(mark[key]) / largest(key);
        const isPush = vec.dot(mark[key], mark.outward) < 0;
        const vector = vec.scaled(direction(mark[key]), ARROW * Math.max(size, 0.35));
        return size > 0.02 && arrow(at, vector, isPush, key === 'moved' ? MOVED : LOADED);
      });
      const supports = mark.held.map((axis) => support(at, direction(sideOf(mark, axis))));
      return [supports, arrows, (turn || (supports.length === 0 && !arrows.some(Boolean))) && dot(at, turn)];
    });
    const outward = vec.mean(marks.map((mark) => direction(mark.outward)));
    const hasArrows = largest('moved') + largest('load') > 0;
    const centre = vec.mean(marks.map((mark) => place(mark.at)));
    // Around a hole the normals cancel, and the name then stands in it, or beside a pin.
    const away: Vector =
      vec.norm(outward) > 0.4 ? vec.unit(outward) : marks.length > 1 ? vec.ZERO : [1, 0, 0];
    const label = shortened(name, 20) + (turn === 'driven' ? ' (turned)' : '');
    names.add(label, vec.plus(centre, away, hasArrows ? ARROW + 6 : 24), away);
    return signs;
  });
  const cracks = sketch.cracks.map(
    (points) =>
      markup`<path d="${path(points.map(place))}${closed && 'Z'}" fill="${closed ? CRACKED : 'none'}" fill-opacity="0.35" stroke="${CRACKED}" stroke-width="3"/>`,
  );
  const gauges = sketch.gauges.map(({ name, points }) => {
    const ends = points.map(place);
    names.add(`${shortened(name, 20)} (gauge)`, vec.plus(vec.mean(ends), [10, 16, 0]), [1, 0, 0]);
    return [
      markup`<path d="${path(ends)}" stroke="${INK}" stroke-dasharray="3 3"/>`,
      ends.map((end) => dot(end)),
    ];
  });

  const edges = (sketch.borders ?? []).map((ends) => path(ends.map(place))).join('');
  const borders =
    edges && markup`<path d="${edges}" stroke="${BORDER}" stroke-width="1.6" stroke-linecap="round"/>`;

  const foot = TOP + height + 2 * ROOM;
  const all = markup`${drawing}${borders}${cracks}${entries}${gauges}${names.drawn}${legend(sketch, foot + 14)}`;
  const plane = closed ? undefined : { origin: origin.slice(0, 2), scale: place([1, 0, 0])[0] - origin[0] };
  const svg = framed('Supports and loads', foot + 64, all, extentOf(mesh, length));
  return { svg, width: WIDTH, height: foot + 64, plane };
}

function bodyOf(mesh: Mesh, withCells: boolean): Body {
  const fitted = (
    size: { width: number; height: number },
    shape: Content,
    project: (point: Vector) => Vector,
    beside?: Content,
  ): Body => {
    const corner: Vector = [(WIDTH - SHRINK * size.width) / 2, TOP + ROOM, 0];
    return {
      height: Math.round(SHRINK * size.height),
      drawing: markup`<g transform="translate(${corner[0]} ${corner[1]}) scale(${SHRINK})" fill="none" stroke="${INK}" stroke-width="2" stroke-linejoin="round">${shape}</g>${beside}`,
      place: (point) => vec.plus(corner, vec.from(project(point).slice(0, 2)), SHRINK),
    };
  };
  if (mesh.dimension === 3) {
    const camera = new Camera(mesh, 0.55);
    const { near, far } = bodyEdges(camera, mesh);
    const shape = markup`<path d="${far}" stroke-opacity="0.3"/><path d="${near}"/>`;
    const axes = markup`<g transform="translate(50 ${TOP + 70})">${triad(camera)}</g>`;
    return fitted(camera, shape, (point) => camera.project(point), axes);
  }
  const view = viewOf(mesh, wholeBody(mesh));
  const { window, scale } = view;
  const shape = markup`<path d="${outlinePath(view)}" fill="#eeece6"/>${withCells && markup`<path d="${meshPath(view)}" stroke-opacity="0.25" stroke-width="0.8"/>`}`;
  return fitted(view, shape, ([x, y]) => [scale * (x - window.from[0]), scale * (window.to[1] - y), 0]);
}

/** Along an axis, out of the body if that is to one side. */
function sideOf({ outward }: Mark, axis: number): Vector {
  return vec.from([0, 1, 2].map((other) => (other !== axis ? 0 : outward[axis] > 0.1 ? 1 : -1)));
}

function path(points: readonly Vector[]): string {
  return `M${points.map(([x, y]) => `${x.toFixed(1)} ${y.toFixed(1)}`).join('L')}`;
}

/** A triangle with its apex at a point, and its base some way along a unit vector. */
function wedge(apex: Vector, along: Vector, length: number, width: number): string {
  const base = vec.plus(apex, along, length);
  const side: Vector = [-along[1], along[0], 0];
  return `${path([apex, vec.plus(base, side, width / 2), vec.plus(base, side, -width / 2)])}Z`;
}

function support(at: Vector, side: Vector): Markup {
  return markup`<path d="${wedge(at, side, 13, 11)}" fill="white" stroke="${INK}" stroke-width="1.4"/>`;
}

/** An arrow that pushes has its head at the point, and one that pulls its tail. */
function arrow(at: Vector, vector: Vector, isPush: boolean, colour: string): Markup {
  const [tail, tip] = isPush ? [vec.minus(at, vector), at] : [at, vec.plus(at, vector)];
  const back = vec.scaled(vec.unit(vector), -1);
  return markup`<path d="${path([tail, vec.plus(tip, back, 10)])}${wedge(tip, back, 10, 8)}" fill="${colour === MOVED ? 'white' : colour}" stroke="${colour}" stroke-width="1.8"/>`;
}

function dot([x, y]: Vector, turn?: string): Markup {
  return markup`<circle cx="${x.toFixed(1)}" cy="${y.toFixed(1)}" r="${turn ? 5 : 2.5}" fill="${turn === 'free' ? 'white' : INK}" stroke="${INK}" stroke-width="1.4"/>`;
}

/** Names, each moved on until it is clear of those before it. */
class Names {
  readonly drawn: Markup[] = [];
  private readonly taken: { x: number; y: number; half: number }[] = [];

  add(text: string, [atX, atY]: Vector, away: Vector): void {
    const half = 4.8 * text.length;
    const x = Math.max(half, Math.min(WIDTH - half, atX + away[0] * half));
    let y = atY + 9 * away[1];
    while (
      this.taken.some((other) => Math.abs(other.x - x) < other.half + half && Math.abs(other.y - y) < 19)
    )
      y += away[1] < 0 ? -4 : 4;
    this.taken.push({ x, y, half });
    this.drawn.push(
      markup`<text x="${x.toFixed(1)}" y="${(y + 6).toFixed(1)}" text-anchor="middle" font-size="17" stroke="white" stroke-width="4" stroke-linejoin="round" paint-order="stroke">${text}</text>`,
    );
  }
}

function legend({ entries, cracks, borders = [] }: Sketch, y: number): Content {
  const marks = entries.flatMap((entry) => entry.marks);
  const keys: [boolean, string, Markup][] = [
    [marks.some(({ held }) => held.length > 0), 'Held', support([26, 0, 0], [-1, 0, 0])],
    [marks.some(({ moved }) => vec.norm(moved) > 0), 'Moved', arrow(vec.ZERO, [26, 0, 0], false, MOVED)],
    [marks.some(({ load }) => vec.norm(load) > 0), 'Loaded', arrow(vec.ZERO, [26, 0, 0], false, LOADED)],
    [entries.some(({ turn }) => turn === 'free'), 'Pin', dot([20, 0, 0], 'free')],
    [borders.length > 0, 'Region', markup`<path d="M0 0h26" stroke="${BORDER}" stroke-width="1.6"/>`],
    [cracks.length > 0, 'Declared crack', markup`<path d="M0 0h26" stroke="${CRACKED}" stroke-width="3"/>`],
  ];
  const used = keys.filter(([isUsed]) => isUsed);
  const spacing = Math.min(120, (WIDTH - 60) / used.length);
  return used.map(
    ([, label, sign], i) =>
      markup`<g transform="translate(${WIDTH / 2 + spacing * (i - used.length / 2) - 15} ${y})">${sign}<text x="34" y="6">${label}</text></g>`,
  );
}
