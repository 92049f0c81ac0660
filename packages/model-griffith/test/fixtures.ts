import {
  gridMesh,
  getNodeCoordinates,
  Simulation,
  type Boundary,
  type Mesh,
  type Problem,
} from '@eigenfracture/core';
import { meshOutline, type Outline } from '@eigenfracture/mesher';
import { expect } from 'vitest';
import { griffith } from '../src/index.js';

export const material = { E: 3000, nu: 0.35, Gc: 0.3 };
export const modulus = material.E / (1 - material.nu ** 2);
export const criticalIntensity = Math.sqrt(modulus * material.Gc);
export const loadParameter = (_x: number, _y: number, _z: number, load: number) => load;
export const negatedLoadParameter = (_x: number, _y: number, _z: number, load: number) => -load;

export const toPoints = (...xy: number[]) => xy.flatMap((x, i) => (i % 2 ? [] : [[x, xy[i + 1]]]));
export const createCracks = (...xy: number[]) => [{ points: toPoints(...xy) }];
export const createGrid = (x0: number, y0: number, x1: number, y1: number, cellSize = 1) =>
  gridMesh({
    from: [x0, y0],
    to: [x1, y1],
    cells: [Math.round((x1 - x0) / cellSize), Math.round((y1 - y0) / cellSize)],
  });
export const meshPolygon = (corners: number[], overrides: Partial<Outline> = {}) =>
  meshOutline({ outline: { polygon: toPoints(...corners) }, size: 2, ...overrides });

/** A boundary entry on a group, or on the nodes in a box. */
export function createBoundary(
  mesh: Mesh,
  name: string,
  selector: string | number[],
  overrides: Partial<Boundary>,
): Boundary {
  if (typeof selector === 'string')
    return { ...overrides, name, nodes: mesh.groups.find((group) => group.name === selector)!.nodes };
  const [x0, y0, x1 = x0, y1 = y0] = selector;
  const nodes = Array.from({ length: mesh.nodeCount }, (_, node) => node).filter((node) => {
    const [x, y] = getNodeCoordinates(mesh, node);
    return x > x0 - 1e-9 && x < x1 + 1e-9 && y > y0 - 1e-9 && y < y1 + 1e-9;
  });
  return { ...overrides, name, nodes };
}

/** A strip whose right edge is at x, under a tension t on its ends at ±y. */
export function createTensionBoundary(mesh: Mesh, x: number, y: number): Boundary[] {
  return [
    createBoundary(mesh, 'top', 'top', { traction: [0, loadParameter] }),
    createBoundary(mesh, 'bottom', 'bottom', { traction: [0, negatedLoadParameter] }),
    createBoundary(mesh, 'pin', [x, -y], { displacement: [0, 0] }),
    createBoundary(mesh, 'roller', [x, y], { displacement: [0] }),
  ];
}

export const createSimulation = (problem: Pick<Problem, 'mesh' | 'boundary'> & Partial<Problem>) =>
  new Simulation({ analysis: 'plane-strain', material, ...problem }, griffith());

export function solveForTips(load: number, problem: Parameters<typeof createSimulation>[0]) {
  const simulation = createSimulation(problem);
  expect(simulation.step(load).status).toBe('converged');
  return simulation.tips();
}

export function expectRelativeError(tolerance: number, value: number | undefined, exact: number) {
  expect(Math.abs(value! / exact - 1), `${value} against ${exact}`).toBeLessThan(tolerance);
}
