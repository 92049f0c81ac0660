export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** `dot` for long vectors. Four independent accumulators let the processor pipeline the additions. */
export function dotLargeArrays(a: Float64Array, b: Float64Array): number {
  let sum0 = 0;
  let sum1 = 0;
  let sum2 = 0;
  let sum3 = 0;
  let i = 0;
  for (; i < a.length % 4; i++) sum0 += a[i] * b[i];
  for (; i < a.length; i += 4) {
    sum0 += a[i] * b[i];
    sum1 += a[i + 1] * b[i + 1];
    sum2 += a[i + 2] * b[i + 2];
    sum3 += a[i + 3] * b[i + 3];
  }
  return sum0 + sum1 + sum2 + sum3;
}

/** out = x + factor × y */
export function writeScaledSum(out: Float64Array, x: Float64Array, factor: number, y: Float64Array): void {
  for (let i = 0; i < out.length; i++) out[i] = x[i] + factor * y[i];
}

/** y += factor × x */
export function addScaled(y: Float64Array, factor: number, x: ArrayLike<number>): void {
  for (let i = 0; i < y.length; i++) y[i] += factor * x[i];
}

export function scale(x: Float64Array, factor: number): void {
  for (let i = 0; i < x.length; i++) x[i] *= factor;
}

/** The minimum and the maximum of each component of an array of interleaved vectors. */
export function getComponentBounds(
  x: ArrayLike<number>,
  dimension: number,
): { from: number[]; to: number[] } {
  const bounds = { from: Array<number>(dimension), to: Array<number>(dimension) };
  for (let axis = 0; axis < dimension; axis++) {
    let low = Infinity;
    let high = -Infinity;
    for (let i = axis; i < x.length; i += dimension) {
      if (x[i] < low) low = x[i];
      if (x[i] > high) high = x[i];
    }
    [bounds.from[axis], bounds.to[axis]] = [low, high];
  }
  return bounds;
}

export function getMaxMagnitude(x: Float64Array): number {
  let maxMagnitude = 0;
  for (let i = 0; i < x.length; i++) maxMagnitude = Math.max(maxMagnitude, Math.abs(x[i]));
  return maxMagnitude;
}

export function areEqual(a: Float64Array, b: Float64Array): boolean {
  let i = 0;
  for (; i < a.length % 4; i++) if (a[i] !== b[i]) return false;
  for (; i < a.length; i += 4)
    if (a[i] !== b[i] || a[i + 1] !== b[i + 1] || a[i + 2] !== b[i + 2] || a[i + 3] !== b[i + 3])
      return false;
  return true;
}
