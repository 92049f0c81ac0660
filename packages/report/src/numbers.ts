/** Stands where there is no number. */
export const NONE = '–';

const RAISED = '⁰¹²³⁴⁵⁶⁷⁸⁹';

/** At most `digits` significant digits, with a power of ten where that is easier to read. */
export function formatNumber(value: number | null | undefined, digits = 4): string {
  if (typeof value !== 'number' || !Number.isFinite(value)) return NONE;
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size < 1e-4 || size >= 1e6 ? formatScientific(rounded) : String(rounded).replace('-', '−');
}

/** With a power of ten, and either exactly `digits` significant digits or as many as it takes. */
export function formatScientific(value: number, digits?: number): string {
  if (!Number.isFinite(value)) return NONE;
  if (value === 0) return '0';
  const [mantissa, exponent] = value.toExponential(digits && digits - 1).split('e');
  if (exponent === '+0') return mantissa.replace('-', '−');
  const raised = String(Number(exponent)).replace(/./g, (sign) => RAISED[Number(sign)] ?? '⁻');
  return mantissa === '1' ? `10${raised}` : `${mantissa.replace('-', '−')}×10${raised}`;
}

/** A fraction as a percentage. `plusSign` precedes one that is not negative. */
export function formatPercent(fraction: number | null | undefined, plusSign = ''): string {
  if (typeof fraction !== 'number') return NONE;
  return `${fraction < 0 ? '−' : plusSign}${Math.abs(100 * fraction).toFixed(1)} %`;
}

export function formatCount(count: number): string {
  return count.toLocaleString('en-US');
}

export function formatSeconds(seconds: number | undefined): string {
  if (seconds === undefined) return NONE;
  if (seconds < 120) return `${formatNumber(seconds, 3)} s`;
  return seconds < 7200 ? `${formatNumber(seconds / 60, 3)} min` : `${formatNumber(seconds / 3600, 3)} h`;
}

/** The least and greatest finite value; [∞, −∞] if there is none. */
export function extent(values: ArrayLike<number>): [number, number] {
  let low = Infinity;
  let high = -Infinity;
  for (let i = 0; i < values.length; i++) {
    if (!Number.isFinite(values[i])) continue;
    if (values[i] < low) low = values[i];
    if (values[i] > high) high = values[i];
  }
  return [low, high];
}

/** To 1, 2 or 5 times a power of ten. */
export function roundedDown(value: number): number {
  const decade = 10 ** Math.floor(Math.log10(value));
  return decade * ([5, 2].find((factor) => factor * decade <= value) ?? 1);
}
