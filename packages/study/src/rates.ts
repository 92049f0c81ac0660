import type { Rate, Row } from './study.js';

/** The least-squares fit of log |y| = log C + α log x. */
export function fitPowerLaw(
  points: readonly (readonly [number, number])[],
): { C: number; alpha: number } | undefined {
  const logs = points.map(([x, y]) => [Math.log(x), Math.log(Math.abs(y))]);
  const mean = (value: (log: number[]) => number): number =>
    logs.reduce((sum, log) => sum + value(log), 0) / logs.length;
  const [x0, y0] = [mean(([x]) => x), mean(([, y]) => y)];
  const alpha = mean(([x, y]) => (x - x0) * (y - y0)) / mean(([x]) => (x - x0) ** 2);
  return Number.isFinite(alpha) ? { C: Math.exp(y0 - alpha * x0), alpha } : undefined;
}

/** One for each model among the rows. Sizes are normalised by the crack's length, and errors by `potential`. */
export function fitRates(rows: readonly Row[], crackLength: number, potential: number): Rate[] {
  return [...Map.groupBy(rows, ({ model }) => model)].map(([model, own]) => {
    const [inPotential, inStored, inEpsilon] = (['potentialError', 'storedError', 'epsilon'] as const).map(
      (key) => fitPowerLaw(own.map((row) => [row.h / crackLength, row[key] / potential])),
    );
    return {
      model,
      potential: inPotential?.alpha ?? null,
      stored: inStored?.alpha ?? null,
      potentialConstant: inPotential?.C ?? null,
      storedConstant: inStored?.C ?? null,
      epsilon: inEpsilon?.alpha ?? null,
    };
  });
}
