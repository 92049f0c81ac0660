import { vec, type Vector } from '@eigenfracture/core';
import { straightened } from './convex.js';
import { Journal } from './journal.js';
import { ScanLine, type Border, type Step } from './scan-line.js';

/** A point, a segment, or a convex polygon with its corners counter-clockwise. */
type Shape = readonly Vector[];

/** The lines' angle to the x axis, far from those that meshes favour: an edge along a line would be a jump. */
const TILT = 0.67;
const [COS, SIN] = [Math.cos(TILT), Math.sin(TILT)];
/** Lines are made in blocks, which share the search for the borders that they cross. */
const BLOCK = 64;

/**
 * The points within a radius of a growing set of shapes, and a weight's integral over them. The integral is exact along each of
 * a family of parallel lines, and by the midpoint rule across them. A shape touches only the lines near it.
 */
export class PlaneNeighbourhood {
  private readonly borders: { from: Vector; to: Vector; jump: number }[];
  private readonly origin: Vector;
  private readonly lineCount: number;
  private readonly blocks: ScanLine[][] = [];
  private readonly journal = new Journal();
  /** Where the chords of the last shape begin and end. */
  private lows = new Float64Array();
  private highs = new Float64Array();
  integral = 0;

  constructor(
    outline: readonly Border[],
    private readonly radius: number,
    private readonly spacing: number,
  ) {
    const level = ([x, y]: Vector): number => y * COS - x * SIN;
    this.origin = outline
      .map(({ corners }) => corners[0])
      .reduce((low, from) => (level(from) < level(low) ? from : low));
    this.borders = outline.map(({ corners, jump }) => ({
      from: this.turn(corners[0]),
      to: this.turn(corners[1]),
      jump,
    }));
    this.lineCount = Math.ceil(this.borders.reduce((top, { from }) => Math.max(top, from[1]), 0) / spacing);
  }

  add(shapes: readonly Shape[]): void {
    this.journal.begin(this.integral);
    this.cover(shapes, this.journal);
  }

  keep(shapes: readonly Shape[]): void {
    // A declared crack comes cell by cell, and each piece would cost a whole disc of lines.
    this.cover(straightened(shapes, 1e-10 * this.radius));
  }

  undo(): void {
    this.integral = this.journal.undo();
  }

  private cover(shapes: readonly Shape[], journal?: Journal): void {
    for (const shape of shapes) {
      const { first, count } = this.findChords(shape);
      const { lows, highs } = this;
      let sum = 0;
      for (let i = 0; i < count; i++) {
        const line = this.line(first + i);
        const gained = line.uncovered(lows[i], highs[i]);
        if (gained === 0) continue;
        journal?.record(line);
        line.cover(lows[i], highs[i]);
        sum += gained;
      }
      this.integral += sum * this.spacing;
    }
  }

  /** Coordinates along and across the lines. */
  private turn(point: Vector): Vector {
    const x = point[0] - this.origin[0];
    const y = point[1] - this.origin[1];
    return [x * COS + y * SIN, y * COS - x * SIN, 0];
  }

  /** Where the lines cut a shape's neighbourhood, whose rim is arcs about the corners and shifted edges. */
  private findChords(shape: Shape): { first: number; count: number } {
    const { radius, spacing } = this;
    const corners = shape.map((corner) => this.turn(corner));
    const levels = corners.map((corner) => corner[1]);
    const firstAbove = (t: number): number =>
      Math.min(Math.max(Math.ceil(t / spacing - 0.5), 0), this.lineCount);
    const first = firstAbove(Math.min(...levels) - radius);
    const count = firstAbove(Math.max(...levels) + radius) - first;
    if (count > this.lows.length)
      [this.lows, this.highs] = [new Float64Array(2 * count), new Float64Array(2 * count)];
    const lows = this.lows.fill(Infinity, 0, count);
    const highs = this.highs.fill(-Infinity, 0, count);
    corners.forEach((corner, a) => {
      const [s, t] = corner;
      for (let k = firstAbove(t - radius), end = firstAbove(t + radius); k < end; k++) {
        const half = Math.sqrt(Math.max(radius ** 2 - ((k + 0.5) * spacing - t) ** 2, 0));
        lows[k - first] = Math.min(lows[k - first], s - half);
        highs[k - first] = Math.max(highs[k - first], s + half);
      }
      const next = corners[(a + 1) % corners.length];
      const [ds, dt] = [next[0] - s, next[1] - t];
      if (dt === 0) return;
      const shift = radius / vec.distance(corner, next);
      const [s0, t0] = [s + shift * dt, t - shift * ds];
      const end = Math.min(firstAbove(Math.max(t0, t0 + dt)), first + count);
      for (let k = Math.max(firstAbove(Math.min(t0, t0 + dt)), first); k < end; k++) {
        const crossing = s0 + (((k + 0.5) * spacing - t0) * ds) / dt;
        lows[k - first] = Math.min(lows[k - first], crossing);
        highs[k - first] = Math.max(highs[k - first], crossing);
      }
    });
    return { first, count };
  }

  private line(index: number): ScanLine {
    const block = Math.floor(index / BLOCK);
    return (this.blocks[block] ??= this.makeBlock(block * BLOCK))[index % BLOCK];
  }

  private makeBlock(first: number): ScanLine[] {
    const [bottom, top] = [first * this.spacing, (first + BLOCK) * this.spacing];
    const near = this.borders.filter(
      ({ from, to }) => Math.max(from[1], to[1]) >= bottom && Math.min(from[1], to[1]) <= top,
    );
    return Array.from({ length: BLOCK }, (_, i) => {
      const t = (first + i + 0.5) * this.spacing;
      const steps: Step[] = [];
      for (let k = 0; k < near.length; k++) {
        const { from, to, jump } = near[k];
        if (from[1] < t === to[1] < t) continue;
        const position = from[0] + ((t - from[1]) * (to[0] - from[0])) / (to[1] - from[1]);
        steps.push({ position, jump: to[1] < from[1] ? jump : -jump });
      }
      return new ScanLine(steps);
    });
  }
}
