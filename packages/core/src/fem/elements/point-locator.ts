import { writeCellBox } from '../../mesh/box-tree.js';
import { getCellSize } from '../../mesh/geometry.js';
import { findCandidateCells } from '../../mesh/grid.js';
import { getBoundingBox } from '../../mesh/mesh.js';
import * as vec from '../../mesh/vector.js';
import type { Vector } from '../../mesh/vector.js';
import { interpolateField, mapToReference, type CellPoint } from './cell-mapping.js';
import { LINEAR_ELEMENTS, selectElement, type DofMap } from './dof-map.js';

/** Finds the cells that contain given points. */
export class PointLocator {
  /** A uniform grid of bins, each with the cells whose boxes overlap it. `findCell` builds it on first use. */
  private bins?: { origin: number[]; width: number; strides: number[]; cells: number[][] };

  /** @param tolerance The distance outside the mesh up to which `findCell` accepts a point. */
  constructor(
    private readonly dofMap: DofMap,
    private readonly tolerance = 0,
  ) {}

  /** The first cell that contains the point, or else the nearest one within the tolerance. */
  findCell(point: Vector): number | undefined {
    const { origin, width, strides, cells } = (this.bins ??= this.createBins());
    let bin = 0;
    for (let i = 0; i < origin.length; i++)
      bin += strides[i] * Math.max(0, Math.floor((point[i] - origin[i]) / width));
    let nearest: number | undefined;
    let minDistance = this.tolerance;
    for (const cell of cells[bin] ?? []) {
      const distance =
        origin.length === 2
          ? this.getPolygonDistance(cell, point, minDistance)
          : this.getDistance(mapToReference(this.dofMap, cell, point), point);
      if (distance === 0) return cell;
      if (distance < minDistance) [nearest, minDistance] = [cell, distance];
    }
    return nearest;
  }

  /** @param probe Selects the cell. For a point on a slit, it is a nearby point on the intended side. */
  locate(point: Vector, probe = point): CellPoint | undefined {
    const cell = this.findCell(probe);
    return cell === undefined ? undefined : mapToReference(this.dofMap, cell, point);
  }

  /**
   * All cells whose distance from the point, relative to their size, is at most `margin`, nearest first.
   * It scans the cells, so a few queries on a large mesh do not build the bins.
   */
  locateAll(point: Vector, margin: number): (CellPoint & { readonly relativeDistance: number })[] {
    const { mesh } = this.dofMap;
    const box = [0, 0, 0, 0, 0, 0];
    const matches = [];
    for (const cell of findCandidateCells(mesh, [point])) {
      writeCellBox(mesh, cell, box);
      let extent = 0;
      let boxDistance = 0;
      for (let i = 0; i < mesh.dimension; i++) {
        extent = Math.max(extent, box[i + 3] - box[i]);
        boxDistance = Math.max(boxDistance, box[i] - point[i], point[i] - box[i + 3]);
      }
      if (!(boxDistance <= margin * extent)) continue;
      const location = mapToReference(this.dofMap, cell, point);
      const relativeDistance = this.getDistance(location, point) / getCellSize(mesh, cell);
      if (relativeDistance <= margin) matches.push({ ...location, relativeDistance });
    }
    return matches.sort((a, b) => a.relativeDistance - b.relativeDistance);
  }

  /** Estimates the distance to a cell by clamping its negative vertex weights to zero. */
  private getDistance({ cell, xi }: CellPoint, point: Vector): number {
    const { dofMap } = this;
    const linear = selectElement(dofMap.mesh, cell, LINEAR_ELEMENTS).evaluateShapeFunctions(xi);
    const clamped = linear.map((weight) => Math.max(weight, 0));
    const getOffset = (weights: number[]): number =>
      vec.norm(interpolateField(dofMap, { cell, weights }, dofMap.coordinates, point));
    return Math.max(getOffset(clamped) / clamped.reduce((sum, weight) => sum + weight), getOffset(linear));
  }

  /** The fast path in 2D: the largest distance beyond an edge. It returns early once that exceeds `limit`. */
  private getPolygonDistance(cell: number, point: Vector, limit: number): number {
    const { cellStart, cellNodes, coordinates: x } = this.dofMap.mesh;
    const end = cellStart[cell + 1];
    let distance = 0;
    for (
      let k = cellStart[cell], a = 2 * cellNodes[end - 1];
      k < end && distance <= limit;
      a = 2 * cellNodes[k++]
    ) {
      const dx = x[2 * cellNodes[k]] - x[a];
      const dy = x[2 * cellNodes[k] + 1] - x[a + 1];
      const area = dy * (point[0] - x[a]) - dx * (point[1] - x[a + 1]);
      if (area > 0) distance = Math.max(distance, area / Math.sqrt(dx * dx + dy * dy));
    }
    return distance;
  }

  private createBins(): NonNullable<PointLocator['bins']> {
    const { tolerance } = this;
    const { mesh, dimension, cellCount } = this.dofMap;
    const { from: origin, to } = getBoundingBox(mesh);
    const width = (to.reduce((volume, x, i) => volume * (x - origin[i]), 1) / cellCount) ** (1 / dimension);
    const getIndex = (x: number, i: number): number =>
      i < dimension ? Math.max(0, Math.floor((x - origin[i]) / width)) : 0;
    const [nx, ny] = to.map((x, i) => getIndex(x + tolerance, i) + 1);
    const cells: number[][] = [];
    const box = [0, 0, 0, 0, 0, 0];
    for (let cell = 0; cell < cellCount; cell++) {
      writeCellBox(mesh, cell, box);
      for (let k = getIndex(box[2] - tolerance, 2); k <= getIndex(box[5] + tolerance, 2); k++)
        for (let j = getIndex(box[1] - tolerance, 1); j <= getIndex(box[4] + tolerance, 1); j++)
          for (let i = getIndex(box[0] - tolerance, 0); i <= getIndex(box[3] + tolerance, 0); i++)
            (cells[i + nx * (j + ny * k)] ??= []).push(cell);
    }
    return { origin, width, strides: [1, nx, nx * ny], cells };
  }
}
