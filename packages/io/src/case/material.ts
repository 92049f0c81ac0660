import { orthotropic } from '@eigenfracture/core';
import type {
  Material,
  MaterialField,
  MaterialFields,
  Orthotropy,
  Problem,
  Region,
} from '@eigenfracture/core';
import type { Context } from './context.js';
import { readFunction } from './field.js';
import type { MaterialData, ValueData } from './material-schema.js';
import { regionCells } from './regions.js';
import type { RegionData } from './schema.js';
import type { Path } from './tree.js';

export function readMaterial(
  data: MaterialData,
  context: Context,
): Pick<Problem, 'material' | 'materialFields'> {
  const missing = !data.orthotropic && (['E', 'nu'] as const).find((key) => data[key] === undefined);
  if (missing)
    throw context.source.error(['material', missing], 'This key is missing. Add it, with a number.');
  const { material, ...fields } = readValues(data, ['material'], undefined, context);
  // A value that varies has no one number to stand for it.
  return { material: { E: NaN, nu: NaN, Gc: NaN, ...material }, ...fields };
}

export function readRegion(name: string, region: RegionData, tolerance: number, context: Context): Region {
  const cells = regionCells(name, region, tolerance, context);
  return { cells, ...readValues(region, ['regions', name], cells, context) };
}

function readValues(
  { E, nu, Gc, strength, expansion, orthotropic: constants }: MaterialData,
  path: Path,
  cells: Int32Array | undefined,
  context: Context,
): { material: Partial<Material>; materialFields?: MaterialFields } {
  const { source, mesh, images } = context;
  const read = (values: Record<string, ValueData | undefined>, at: Path): [string, MaterialField][] =>
    Object.entries(values).flatMap(([key, value]): [string, MaterialField][] => {
      if (typeof value === 'object') return [[key, images.valuesOn(mesh, cells, value, [...at, key])]];
      if (typeof value === 'string')
        return [[key, readFunction(source, [...at, key], value, ['x', 'y', 'z'])]];
      return value === undefined ? [] : [[key, value]];
    });
  const isNumber = ([, value]: [string, MaterialField]): boolean => typeof value === 'number';

  const values = read({ E, nu, Gc, strength, expansion }, path);
  const material: Partial<Material> = Object.fromEntries(values.filter(isNumber));
  const fields: MaterialFields = Object.fromEntries(values.filter((value) => !isNumber(value)));
  if (!constants) return values.every(isNumber) ? { material } : { material, materialFields: fields };

  const at = [...path, 'orthotropic'];
  if (E !== undefined || nu !== undefined)
    throw source.error(at, 'These constants take the place of E and nu. Remove one or the other.');
  const law = read(constants, at);
  const isWhole = !cells && law.every(isNumber);
  return {
    material: { ...material, ...(isWhole && orthotropic(Object.fromEntries(law) as unknown as Orthotropy)) },
    materialFields: { ...fields, orthotropic: Object.fromEntries(law) },
  };
}
