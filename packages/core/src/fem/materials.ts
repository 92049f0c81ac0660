import { formatPoint } from '../mesh/format.js';
import { HookeLaw, computeNormalModuli, orthotropic } from './elasticity/hooke-law.js';
import { InputError, type Warn } from '../base/errors.js';
import { getCellCentre } from '../mesh/geometry.js';
import type { Mesh } from '../mesh/mesh.js';
import type { Analysis, Material, MaterialField, MaterialFields, Orthotropy, Problem } from './problem.js';

const ISOTROPIC_PROPERTIES = ['E', 'nu'] as const;
const OPTIONAL_PROPERTIES = ['strength', 'expansion'] as const;
const ORTHOTROPIC_PROPERTIES = [
  'E1',
  'E2',
  'G12',
  'nu12',
  'angle',
  'E3',
  'nu13',
  'nu23',
  'expansion1',
] as const;
const PROPERTY_NAMES = [
  ...ISOTROPIC_PROPERTIES,
  'Gc',
  ...OPTIONAL_PROPERTIES,
  ...ORTHOTROPIC_PROPERTIES,
] as const;
const POSITIVE_PROPERTIES = new Set<PropertyName>(['E', 'Gc', 'strength', 'E1', 'E2', 'E3', 'G12']);
type PropertyName = (typeof PROPERTY_NAMES)[number];
type PropertyValues = Partial<Record<PropertyName, MaterialField>>;

/** One property for all cells, with length 1 if it is uniform. NaN where it is undefined. */
type Column = Float64Array;
const getCellValue = (column: Column, cell: number): number => column[column.length > 1 ? cell : 0];

/** The material of each cell, stored as one column per property. */
export class Materials {
  /** Whether no cell is orthotropic. */
  readonly isIsotropic: boolean;
  /** Whether every cell is isotropic, with the same elastic constants. */
  readonly isUniform: boolean;
  /** The range of Young's modulus. */
  readonly modulusRange = { min: Infinity, max: 0 };
  private readonly mesh: Mesh;
  private readonly analysis: Analysis;
  private readonly columns = {} as Record<PropertyName, Column>;
  private readonly varyingColumns: Column[];
  /** The varying columns that the elastic law depends on. */
  private readonly elasticColumns: Column[];
  private readonly law: HookeLaw;
  /** Consecutive cells usually share their material, so the last law and material are cached. */
  private cachedLawCell = -1;
  private cachedMaterial?: { cell: number; material: Material };

  constructor({ mesh, analysis, material, materialFields, regions = [] }: Problem, warn: Warn) {
    this.mesh = mesh;
    this.analysis = analysis;
    this.law = new HookeLaw(analysis);
    for (const name of PROPERTY_NAMES) this.columns[name] = Float64Array.of(NaN);
    this.assignValues(flattenProperties(material, materialFields), undefined, ['material']);
    for (const region of regions)
      this.assignValues(flattenProperties(region.material, region.materialFields), region.cells, ['regions']);
    for (const name of PROPERTY_NAMES) {
      const column = this.columns[name];
      if (column.every((value) => Object.is(value, column[0]))) this.columns[name] = column.slice(0, 1);
    }
    this.varyingColumns = Object.values(this.columns).filter(({ length }) => length > 1);
    const { E, nu, E1, Gc, strength } = this.columns;
    this.elasticColumns = this.varyingColumns.filter((column) => column !== Gc && column !== strength);
    this.isIsotropic = E1.every(Number.isNaN);
    this.isUniform = this.isIsotropic && E.length === 1 && nu.length === 1;
    this.validateCells(warn);
  }

  /** The size of the varying columns. */
  get bytes(): number {
    return 8 * this.mesh.cellCount * this.varyingColumns.length;
  }

  /** Whether every cell has the same values. */
  get isHomogeneous(): boolean {
    return this.varyingColumns.length === 0;
  }

  /** Whether a temperature strains any cell. */
  get hasThermalExpansion(): boolean {
    return [this.columns.expansion, this.columns.expansion1].some((column) => column.some(Boolean));
  }

  getMaterial(cell: number): Material {
    const cached = this.cachedMaterial;
    return cached && this.haveEqualValues(cached.cell, cell) ? cached.material : this.createMaterial(cell);
  }

  private createMaterial(cell: number): Material {
    const { E, nu, Gc } = this.columns;
    const constants = this.getOrthotropy(cell);
    const material = constants
      ? { ...orthotropic(constants), Gc: getCellValue(Gc, cell) }
      : { E: getCellValue(E, cell), nu: getCellValue(nu, cell), Gc: getCellValue(Gc, cell) };
    this.cachedMaterial = { cell, material: this.copyDefinedValues(material, OPTIONAL_PROPERTIES, cell) };
    return material;
  }

  /** A cell's elastic law, valid until the next call. */
  getHookeLaw(cell: number): HookeLaw {
    if (this.cachedLawCell >= 0 && this.haveEqualValues(this.cachedLawCell, cell, this.elasticColumns))
      return this.law;
    const { E, nu, expansion } = this.columns;
    const constants = this.getOrthotropy(cell);
    const alpha = getCellValue(expansion, cell) || 0;
    if (constants) this.law.setOrthotropic(constants, alpha);
    else this.law.setIsotropic(getCellValue(E, cell), getCellValue(nu, cell), alpha);
    this.cachedLawCell = cell;
    return this.law;
  }

  private haveEqualValues(a: number, b: number, varyingColumns = this.varyingColumns): boolean {
    for (let k = 0; k < varyingColumns.length; k++)
      if (!Object.is(varyingColumns[k][a], varyingColumns[k][b])) return false;
    return true;
  }

  private getOrthotropy(cell: number): Orthotropy | undefined {
    if (this.isIsotropic || Number.isNaN(getCellValue(this.columns.E1, cell))) return undefined;
    return this.copyDefinedValues({} as Orthotropy, ORTHOTROPIC_PROPERTIES, cell);
  }

  private copyDefinedValues<Target>(target: Target, names: readonly PropertyName[], cell: number): Target {
    for (const name of names) {
      const value = getCellValue(this.columns[name], cell);
      if (!Number.isNaN(value)) (target as PropertyValues)[name] = value;
    }
    return target;
  }

  /** Assigns `values` to `cells`, or to all cells. Isotropic constants clear the orthotropic ones, and vice versa. */
  private assignValues(values: PropertyValues, cells: ArrayLike<number> | undefined, path: string[]): void {
    const { mesh, columns } = this;
    for (let k = 0; cells && k < cells.length; k++) {
      if (!(Number.isInteger(cells[k]) && cells[k] >= 0 && cells[k] < mesh.cellCount))
        throw new InputError(`The mesh has no cell ${cells[k]}.`, path);
    }
    const definesAny = (names: readonly PropertyName[]): boolean =>
      names.some((name) => values[name] !== undefined);
    const clearedNames: readonly PropertyName[] = definesAny(ORTHOTROPIC_PROPERTIES)
      ? ISOTROPIC_PROPERTIES
      : definesAny(ISOTROPIC_PROPERTIES)
        ? ORTHOTROPIC_PROPERTIES
        : [];
    for (const name of PROPERTY_NAMES) {
      const isCleared = clearedNames.includes(name);
      const field = isCleared ? NaN : values[name];
      if (field === undefined || (isCleared && columns[name].every(Number.isNaN))) continue;
      if (typeof field === 'number' && !isCleared) this.validateValue(name, field, path);
      if (typeof field === 'number' && !cells) {
        columns[name] = Float64Array.of(field);
        continue;
      }
      if (typeof field === 'object' && field.length !== mesh.cellCount) {
        throw new InputError(
          `${name} has ${field.length} values for a mesh of ${mesh.cellCount} cells.`,
          path,
        );
      }
      if (columns[name].length === 1) columns[name] = new Float64Array(mesh.cellCount).fill(columns[name][0]);
      for (let k = 0, column = columns[name]; k < (cells ?? column).length; k++) {
        const cell = cells ? cells[k] : k;
        if (typeof field === 'number') column[cell] = field;
        else {
          column[cell] = typeof field === 'function' ? field(...getCellCentre(mesh, cell)) : field[cell];
          this.validateValue(name, column[cell], path, cell);
        }
      }
    }
  }

  private validateValue(name: PropertyName, value: number, path: string[], cell?: number): void {
    let reason: string | undefined;
    if (name === 'nu') {
      if (!(value > -1 && value < 0.5)) reason = `Poisson's ratio nu must lie above -1 and below 0.5, not at`;
    } else if (!Number.isFinite(value) || (value <= 0 && POSITIVE_PROPERTIES.has(name)))
      reason = `${name} must be ${POSITIVE_PROPERTIES.has(name) ? 'positive' : 'finite'}, not`;
    if (!reason) return;
    const location = cell === undefined ? '' : this.formatCellLocation(cell);
    throw new InputError(`${reason} ${value}${location}.`, path);
  }

  /** Checks that each cell's material is complete and positive definite, and computes the range of the moduli. */
  private validateCells(warn: Warn): void {
    const { columns, modulusRange, analysis, mesh } = this;
    const throwInputError = (message: string): never => {
      throw new InputError(message, ['material']);
    };
    let usesDefaultNu23 = false;
    for (let cell = 0; cell < (this.varyingColumns.length > 0 ? mesh.cellCount : 1); cell++) {
      if (cell > 0 && this.haveEqualValues(cell - 1, cell)) continue;
      const isIsotropic =
        !Number.isNaN(getCellValue(columns.E, cell)) || !Number.isNaN(getCellValue(columns.nu, cell));
      const required: PropertyName[] = isIsotropic ? ['E', 'nu', 'Gc'] : ['E1', 'E2', 'G12', 'nu12', 'Gc'];
      const missing = required.find((name) => Number.isNaN(getCellValue(columns[name], cell)));
      if (missing) {
        throwInputError(
          `The material has no ${missing}${this.formatCellLocation(cell)}. An isotropic material needs E, nu and Gc, and an ` +
            'orthotropic one E1, E2, G12, nu12 and Gc. A region of the other kind than the body must give its own.',
        );
      }
      const constants = this.getOrthotropy(cell);
      const { E1 = getCellValue(columns.E, cell), E2 = E1, G12 = E1 } = constants ?? {};
      modulusRange.min = Math.min(modulusRange.min, E1, E2, G12);
      modulusRange.max = Math.max(modulusRange.max, E1, E2, G12);
      if (!constants) continue;
      if (analysis === 'solid')
        throwInputError('An orthotropic material is for 2D only. Give E and nu in 3D.');
      if (analysis === 'axisymmetric' && constants.expansion1 !== undefined)
        throwInputError(
          'expansion1 is for plane strain and plane stress. In axisymmetry, give expansion alone.',
        );
      if (!computeNormalModuli(constants, analysis)) {
        throwInputError(
          `The orthotropic constants ${JSON.stringify(constants)} are not positive definite. ` +
            `nu12 is the contraction along axis 2 under a stress along axis 1, and must be below √(E1/E2) = ` +
            `${Math.sqrt(E1 / E2).toPrecision(3)}; were the axes swapped? Unless in plane stress, check nu13 and nu23 too.`,
        );
      }
      usesDefaultNu23 ||= analysis !== 'plane-stress' && constants.nu23 === undefined;
    }
    if (usesDefaultNu23) {
      warn(
        `The analysis is ${analysis}, so the orthotropic law needs nu23, which was taken to equal nu12. ` +
          'Give nu23, and E3 and nu13 if they differ from E2 and nu12. For a thin sheet, use plane-stress.',
      );
    }
  }

  private formatCellLocation(cell: number): string {
    return ` in the cell at ${formatPoint(this.mesh, getCellCentre(this.mesh, cell))}`;
  }
}

function flattenProperties(material: Partial<Material>, fields: MaterialFields = {}): PropertyValues {
  const layers: PropertyValues[] = [fields, fields.orthotropic ?? {}, material, material.orthotropic ?? {}];
  return Object.fromEntries(
    PROPERTY_NAMES.map((name) => [name, layers.find((layer) => layer[name] !== undefined)?.[name]]),
  );
}
