// Meshes one graded plate with two holes, of about 500,000 triangles, with the mesher and with Gmsh.
// Usage: node tools/benchmarks/mesher.ts
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { getCellCorners, vec, type Mesh } from '@eigenfracture/core';
import { readMesh } from '@eigenfracture/io';
import { meshOutline } from '@eigenfracture/mesher';
import { temporaryDirectory } from './measurement.ts';

const GEOMETRY = `SetFactory("OpenCASCADE");
Rectangle(1) = {-10, -24, 0, 50, 48};
Disk(2) = {0, 11, 0, 5};
Disk(3) = {0, -11, 0, 5};
BooleanDifference{ Surface{1}; Delete; }{ Surface{2, 3}; Delete; }
Field[1] = MathEval;
Field[1].F = "0.0165 + 0.0062 * Sqrt((x - 20)^2 + y^2)";
Background Field = 1;
Mesh.CharacteristicLengthExtendFromBoundary = 0;
`;

interface TimedMesh {
  readonly mesh: Mesh;
  /** CPU time of meshing, excluding startup and file output. */
  readonly seconds: number;
}

function measureMesher(): TimedMesh {
  const initialUsage = process.cpuUsage();
  const mesh = meshOutline({
    outline: {
      polygon: [
        [-10, -24],
        [40, -24],
        [40, 24],
        [-10, 24],
      ],
    },
    holes: { upper: { circle: [0, 11, 5] }, lower: { circle: [0, -11, 5] } },
    size: (x, y) => 0.0165 + 0.0062 * Math.sqrt((x - 20) ** 2 + y ** 2),
  });
  const { user, system } = process.cpuUsage(initialUsage);
  return { mesh, seconds: (user + system) / 1e6 };
}

function measureGmsh(algorithm: string): TimedMesh {
  const [geometry, file] = ['plate.geo', 'plate.msh'].map((name) => join(temporaryDirectory, name));
  writeFileSync(geometry, GEOMETRY);
  const { stdout } = spawnSync('gmsh', ['-2', '-algo', algorithm, geometry, '-o', file], {
    encoding: 'utf8',
  });
  const [, seconds] = /Done meshing 2D .*CPU ([\d.]+)/.exec(stdout ?? '') ?? [];
  if (!seconds) throw new Error('Gmsh did not run. Install it with: sudo apt-get install gmsh');
  return { mesh: readMesh(file, console.warn), seconds: Number(seconds) };
}

function summarizeMesh({ mesh, seconds }: TimedMesh): Record<string, number> {
  const angles = Float64Array.from({ length: mesh.cellCount }, (_, cell) => {
    const corners = getCellCorners(mesh, cell);
    const [a, b, c] = corners.map((p, k) => vec.distance(p, corners[(k + 1) % 3])).sort((p, q) => p - q);
    return (Math.acos((b * b + c * c - a * a) / (2 * b * c)) * 180) / Math.PI;
  }).sort();
  return {
    triangles: mesh.cellCount,
    seconds: Number(seconds.toFixed(1)),
    'minimum angle': Number(angles[0].toFixed(1)),
    'median minimum angle': Number(angles[angles.length >> 1].toFixed(1)),
  };
}

console.table({
  mesher: summarizeMesh(measureMesher()),
  'Gmsh, frontal': summarizeMesh(measureGmsh('front2d')),
  'Gmsh, Delaunay': summarizeMesh(measureGmsh('del2d')),
});
