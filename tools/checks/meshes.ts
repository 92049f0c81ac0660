// Checks every mesh that a directory's index.json lists: node tools/checks/meshes.ts DIRECTORY
// For example: [{ "file": "plate.msh", "expect": { "dimension": 2, "cells": 9990, "measure": 0.9995 } }]
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '@eigenfracture/core';
import { describeMesh, readMesh } from '@eigenfracture/io';

/** `expect` is null for a file that must be rejected. */
interface IndexEntry {
  file: string;
  expect: { dimension: number; cells: number; measure: number } | null;
}

/** Relative. index.json gives measures to ten significant digits. */
const TOLERANCE = 1e-9;

function checkMesh(path: string, expected: IndexEntry['expect']): { passed: boolean; actual: string } {
  if (!existsSync(path)) return { passed: false, actual: 'no such file' };
  try {
    const { dimension, cells, measure } = describeMesh(readMesh(path, () => {}));
    const passed =
      dimension === expected?.dimension &&
      cells === expected.cells &&
      Math.abs(measure - expected.measure) <= TOLERANCE * expected.measure;
    return { passed, actual: `${dimension}D, ${cells} cells, measure ${measure.toPrecision(10)}` };
  } catch (error) {
    return { passed: expected === null && error instanceof InputError, actual: String(error) };
  }
}

const directory = process.argv[2];
if (!directory || !existsSync(join(directory, 'index.json'))) {
  console.error('Usage: node tools/checks/meshes.ts DIRECTORY, where DIRECTORY has an index.json');
  process.exit(2);
}
const entries = JSON.parse(readFileSync(join(directory, 'index.json'), 'utf8')) as IndexEntry[];
let failureCount = 0;
for (const { file, expect } of entries) {
  const { passed, actual } = checkMesh(join(directory, file), expect);
  console.log(
    passed ? `ok    ${file}: ${actual}` : `FAIL  ${file}: ${actual}; expected ${JSON.stringify(expect)}`,
  );
  if (!passed) failureCount++;
}
console.log(`${entries.length - failureCount} of ${entries.length} meshes match index.json.`);
process.exitCode = failureCount > 0 || entries.length === 0 ? 1 : 0;
