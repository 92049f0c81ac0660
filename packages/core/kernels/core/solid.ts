// The loop of src/fem/elasticity/solid-hooke.ts.

function multiplyAdd(c: v128, a: v128, b: v128): v128 {
  return f64x2.add(c, f64x2.mul(a, b));
}

/** `weighted` is a scratch buffer of the size of the gradients B. */
export function solidStiffness(
  B: usize,
  weighted: usize,
  nodes: usize,
  weights: usize,
  points: usize,
  lambda: f64,
  mu: f64,
  matrix: usize,
): void {
  const width: usize = 24 * nodes;
  for (let q: usize = 0, offset: usize = 0; q < points; q++) {
    const weight = v128.load64_splat(weights + 8 * q);
    for (const end = offset + width; offset < end; offset += 16)
      v128.store(weighted + offset, f64x2.mul(weight, v128.load(B + offset)));
  }
  for (let a: usize = 0; a < width; a += 24) {
    for (let b: usize = 0; b <= a; b += 24) {
      // The rows of S without their last entries, and then those.
      let x = f64x2.splat(0);
      let y = x;
      let z = x;
      let last = x;
      let zz = 0.0;
      for (let i = weighted + a, j = B + b, end = j + points * width; j < end; i += width, j += width) {
        const gradientB = v128.load(j);
        x = multiplyAdd(x, v128.load64_splat(i), gradientB);
        y = multiplyAdd(y, v128.load64_splat(i, 8), gradientB);
        z = multiplyAdd(z, v128.load64_splat(i, 16), gradientB);
        last = multiplyAdd(last, v128.load(i), v128.load64_splat(j, 16));
        zz += load<f64>(i, 16) * load<f64>(j, 16);
      }
      const xx = f64x2.extract_lane(x, 0);
      const xy = f64x2.extract_lane(x, 1);
      const xz = f64x2.extract_lane(last, 0);
      const yx = f64x2.extract_lane(y, 0);
      const yy = f64x2.extract_lane(y, 1);
      const yz = f64x2.extract_lane(last, 1);
      const zx = f64x2.extract_lane(z, 0);
      const zy = f64x2.extract_lane(z, 1);
      const trace = mu * (xx + yy + zz);
      const block = matrix + 3 * nodes * a + b;
      store<f64>(block, (lambda + mu) * xx + trace);
      store<f64>(block, lambda * xy + mu * yx, 8);
      store<f64>(block, lambda * xz + mu * zx, 16);
      store<f64>(block + width, lambda * yx + mu * xy);
      store<f64>(block + width, (lambda + mu) * yy + trace, 8);
      store<f64>(block + width, lambda * yz + mu * zy, 16);
      store<f64>(block + 2 * width, lambda * zx + mu * xz);
      store<f64>(block + 2 * width, lambda * zy + mu * yz, 8);
      store<f64>(block + 2 * width, (lambda + mu) * zz + trace, 16);
    }
  }
}
