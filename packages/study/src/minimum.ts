/** The ratio between neighbouring samples. */
const SPACING = 1.5;
const MOST_SAMPLES = 30;
/** A minimum this near to a sample, relatively, is taken to be at it. */
const NEAR = 0.005;

/**
 * A local minimum of f over positive x: walks downhill from `guess` in equal ratios, then takes the vertex of the
 * parabola in log x through the lowest sample and its neighbours. f is infinite where it has no value, which may
 * happen only above some x. Each x is asked for once.
 */
export function findMinimum(f: (x: number) => number, guess: number): number | undefined {
  const values = new Map<number, number>();
  const at = (k: number): number => values.getOrInsertComputed(k, () => f(guess * SPACING ** k));
  for (let k = 0, step = 1; values.size < MOST_SAMPLES && step > 1 / 32;) {
    if (at(k) === Infinity || at(k - step) < at(k)) k -= step;
    else if (at(k + step) < at(k)) k += step;
    else if (at(k + step) === Infinity) step /= 2;
    else {
      const [below, above] = [at(k - step) - at(k), at(k + step) - at(k)];
      const shift = (step * (below - above)) / (2 * (below + above));
      return guess * SPACING ** (Math.abs(shift) * Math.log(SPACING) > NEAR ? k + shift : k);
    }
  }
  return undefined;
}
