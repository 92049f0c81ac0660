// Operations on f64x2 vectors.

export function swapLanes(pair: v128): v128 {
  return v128.shuffle<f64>(pair, pair, 1, 0);
}

export function sumLanes(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

/** a x + b y */
export function combineLinearly(a: v128, x: v128, b: v128, y: v128): v128 {
  return f64x2.add(f64x2.mul(a, x), f64x2.mul(b, y));
}

export function addAt(address: usize, value: v128): void {
  v128.store(address, f64x2.add(v128.load(address), value));
}
