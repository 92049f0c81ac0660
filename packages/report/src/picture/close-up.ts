import { getCellCorners, type Mesh } from '@eigenfracture/core';
import { extent } from '../numbers.js';
import type { DamageField } from './raster.js';
import { siteOf } from './sites.js';
import { planeOf, sizeOf, wholeBody, windowAround, type Window } from './view.js';

const BROKEN = 0.5;
const CELLS_ACROSS = 50;

/** The box around what is broken; the whole body if nothing is. */
export function crackBox(mesh: Mesh, damage: DamageField): Window {
  const sites: number[][] = [];
  for (let i = 0; i < damage.values.length; i++) {
    if (damage.values[i] >= BROKEN) sites.push(siteOf(mesh, damage, i));
  }
  if (sites.length === 0) return wholeBody(mesh);
  const ends = planeOf(mesh).map((axis) => extent(sites.map((site) => site[axis])));
  return { from: ends.map(([low]) => low), to: ends.map(([, high]) => high) };
}

/**
 * A window of some dozens of cells where damage, in a sequence of fields, first grew to a crack.
 * Undefined if none grew, or if the picture of the whole body shows as much.
 */
export function startOfCrack(mesh: Mesh, fields: readonly DamageField[]): Window | undefined {
  const [first] = fields;
  // In a sudden break many sites grow alike. The one that was most damaged just before leads.
  for (let k = 1; k < fields.length; k++) {
    let [leader, most] = [-1, -Infinity];
    for (let i = 0; i < first.values.length; i++) {
      const [before, now] = [fields[k - 1].values[i], fields[k].values[i]];
      if (now - first.values[i] >= BROKEN && before + now > most) [leader, most] = [i, before + now];
    }
    if (leader >= 0) return windowAt(mesh, first, leader);
  }
  return undefined;
}

function windowAt(mesh: Mesh, damage: DamageField, index: number): Window | undefined {
  const entry = damage.location === 'nodes' ? mesh.cellNodes.indexOf(index) : mesh.cellStart[index];
  const cell = mesh.cellStart.findLastIndex((start) => start <= entry);
  const corners = getCellCorners(mesh, cell);
  const plane = planeOf(mesh);
  const sides = plane.map((axis) => extent(corners.map((corner) => corner[axis]))).map(([a, b]) => b - a);
  const width = CELLS_ACROSS * Math.max(...sides);
  const body = wholeBody(mesh);
  if (width > 0.7 * Math.max(...sizeOf(body))) return undefined;
  const size = sizeOf(body).map((length, i) => Math.min(length, width * [1, 0.7][i]));
  const site = siteOf(mesh, damage, index);
  const centre = plane.map((axis, i) =>
    Math.min(Math.max(site[axis], body.from[i] + size[i] / 2), body.to[i] - size[i] / 2),
  );
  return windowAround(centre, size);
}
