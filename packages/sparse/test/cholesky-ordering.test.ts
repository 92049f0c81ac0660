import { describe, expect, it } from 'vitest';
import { getEliminationTree } from '../src/cholesky/elimination-tree.js';
import type { Connectivity } from '../src/index.js';
import { createGrid, createMesh, getCellNodes } from './cholesky-helpers.js';

/** The entries of L, for one unknown per node. */
const countFill = (mesh: Connectivity) =>
  getEliminationTree(mesh).columnCounts.reduce((sum, count) => sum + count + 1, 0);

const listCells = (mesh: Connectivity) =>
  Array.from(mesh.cellStart.subarray(1), (_, cell) => getCellNodes(mesh, cell));

describe('nested dissection', () => {
  it('counts the columns as an explicit elimination does', () => {
    const mesh = createGrid([7, 6, 5]);
    const { order, columnCounts } = getEliminationTree(mesh);
    const joined = Array.from(order, () => new Set<number>());
    const join = (nodes: number[]) => nodes.forEach((v) => nodes.forEach((w) => v !== w && joined[v].add(w)));
    listCells(mesh).forEach(join);
    const counts = order.map((v) => {
      join([...joined[v]]);
      joined[v].forEach((w) => joined[w].delete(v));
      return joined[v].size;
    });
    expect(columnCounts).toEqual(counts);
    expect(new Set(order).size).toBe(mesh.nodeCount);
  });

  it('fills as n log n in 2D', () => {
    // George's dissection of a k × k grid adds 31/4 entries per node for each doubling of k; a band adds k.
    const [coarse, middle, fine] = [32, 64, 128].map((k) => countFill(createGrid([k - 1, k - 1])) / k ** 2);
    expect(middle - coarse).toBeLessThan(31 / 4);
    expect(fine - middle).toBeLessThan(31 / 4);
  });

  it('fills as n^(4/3) in 3D', () => {
    // Doubling k multiplies the fill by 16 in the limit, and that of a band by 32.
    expect(countFill(createGrid([23, 23, 23])) / countFill(createGrid([11, 11, 11]))).toBeLessThan(24);
  });

  it.each([
    ['graded', ([x, y]: number[]) => [1.2 ** x, 1.2 ** y]],
    ['wound up', ([x, y]: number[]) => [(9 + x) * Math.cos(y / 5), (9 + x) * Math.sin(y / 5)]],
    ['without coordinates', () => [0, 0]],
  ])('orders a grid that is %s nearly as well as a plain one', (_, transform) => {
    expect(countFill(createGrid([60, 60], transform))).toBeLessThan(1.2 * countFill(createGrid([60, 60])));
  });

  it('orders pieces that overlap in space separately', () => {
    const piece = createGrid([30, 30]);
    const points = Array.from({ length: piece.nodeCount }, (_, v) => [
      ...piece.coordinates.subarray(2 * v, 2 * v + 2),
    ]);
    const cells = listCells(piece);
    const both = createMesh(
      [...points, ...points],
      [...cells, ...cells.map((cell) => cell.map((v) => v + points.length))],
    );
    expect(countFill(both)).toBeLessThan(2.1 * countFill(piece));
  });
});
