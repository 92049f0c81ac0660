export interface QuadratureRule {
  readonly points: readonly (readonly number[])[];
  readonly weights: readonly number[];
}

/** Gauss–Legendre points on [0, 1], ascending: the roots of Pₙ, by Newton's method. */
function computeGaussLegendre(pointCount: number): { point: number; weight: number }[] {
  return Array.from({ length: pointCount }, (_, i) => {
    let x = -Math.cos((Math.PI * (i + 0.75)) / (pointCount + 0.5));
    let derivative = 1;
    for (let iteration = 0; iteration < 8; iteration++) {
      let [previous, value] = [1, x];
      for (let k = 2; k <= pointCount; k++)
        [previous, value] = [value, ((2 * k - 1) * x * value - (k - 1) * previous) / k];
      derivative = (pointCount * (x * value - previous)) / (x * x - 1);
      x -= value / derivative;
    }
    return { point: (x + 1) / 2, weight: 1 / ((1 - x * x) * derivative * derivative) };
  });
}

/** `order` Gauss points along each axis of the unit segment, square or cube, x fastest. */
export function createTensorRule(dimension: number, order: number): QuadratureRule {
  const line = computeGaussLegendre(order);
  const factors = Array.from({ length: order ** dimension }, (_, index) =>
    Array.from({ length: dimension }, (_, axis) => line[Math.floor(index / order ** axis) % order]),
  );
  return {
    points: factors.map((axes) => axes.map(({ point }) => point)),
    weights: factors.map((axes) => axes.reduce((product, { weight }) => product * weight, 1)),
  };
}

/** One point near each vertex of the unit triangle or tetrahedron; exact for quadratics. */
export function createSimplexRule(dimension: number): QuadratureRule {
  const minorCoordinate = (1 - 1 / Math.sqrt(dimension + 2)) / (dimension + 1);
  const majorCoordinate = 1 - dimension * minorCoordinate;
  const points = Array.from({ length: dimension + 1 }, (_, vertex) =>
    Array.from({ length: dimension }, (_, axis) => (axis === vertex - 1 ? majorCoordinate : minorCoordinate)),
  );
  return { points, weights: points.map(() => (dimension === 2 ? 1 / 6 : 1 / 24)) };
}
