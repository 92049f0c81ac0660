import { CHUNK, threadLaneOffset } from './layout';

/** An odd address refers to an array over the grid, which is read at the chunk; an even one refers to a lane. */
function resolveAddress(address: usize, shift: usize): usize {
  return address & 1 ? address - 1 + shift : address + threadLaneOffset;
}

function addScaled(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

/**
 * Runs statements `target (+)= factor × Σ weight × source` on the chunk that starts `shift` bytes into the grid. A
 * statement is [count, target, factor or 0, accumulate] and `count` times [source, -, weight]; count 0 ends the list.
 * Sixteen cells stay in registers, which amortises the interpretation.
 */
export function runProgram(program: usize, shift: usize): void {
  for (let count = load<usize>(program); count != 0; count = load<usize>(program)) {
    const target = resolveAddress(load<usize>(program, 4), shift);
    const factor = load<usize>(program, 8) ? resolveAddress(load<usize>(program, 8), shift) : 0;
    const lanes = threadLaneOffset;
    const accumulate = load<i32>(program, 12);
    const end = program + 16 + 16 * count;
    for (let block: usize = 0; block < 8 * CHUNK; block += 128) {
      let p = load<usize>(program, 16) + lanes + block;
      let w = v128.load64_splat(program, 24);
      let a = f64x2.mul(w, v128.load(p));
      let b = f64x2.mul(w, v128.load(p, 16));
      let c = f64x2.mul(w, v128.load(p, 32));
      let d = f64x2.mul(w, v128.load(p, 48));
      let e = f64x2.mul(w, v128.load(p, 64));
      let f = f64x2.mul(w, v128.load(p, 80));
      let g = f64x2.mul(w, v128.load(p, 96));
      let h = f64x2.mul(w, v128.load(p, 112));
      for (let entry = program + 32; entry < end; entry += 16) {
        p = load<usize>(entry) + lanes + block;
        w = v128.load64_splat(entry, 8);
        a = addScaled(a, w, v128.load(p));
        b = addScaled(b, w, v128.load(p, 16));
        c = addScaled(c, w, v128.load(p, 32));
        d = addScaled(d, w, v128.load(p, 48));
        e = addScaled(e, w, v128.load(p, 64));
        f = addScaled(f, w, v128.load(p, 80));
        g = addScaled(g, w, v128.load(p, 96));
        h = addScaled(h, w, v128.load(p, 112));
      }
      if (factor) {
        p = factor + block;
        a = f64x2.mul(a, v128.load(p));
        b = f64x2.mul(b, v128.load(p, 16));
        c = f64x2.mul(c, v128.load(p, 32));
        d = f64x2.mul(d, v128.load(p, 48));
        e = f64x2.mul(e, v128.load(p, 64));
        f = f64x2.mul(f, v128.load(p, 80));
        g = f64x2.mul(g, v128.load(p, 96));
        h = f64x2.mul(h, v128.load(p, 112));
      }
      p = target + block;
      if (accumulate) {
        a = f64x2.add(a, v128.load(p));
        b = f64x2.add(b, v128.load(p, 16));
        c = f64x2.add(c, v128.load(p, 32));
        d = f64x2.add(d, v128.load(p, 48));
        e = f64x2.add(e, v128.load(p, 64));
        f = f64x2.add(f, v128.load(p, 80));
        g = f64x2.add(g, v128.load(p, 96));
        h = f64x2.add(h, v128.load(p, 112));
      }
      v128.store(p, a);
      v128.store(p, b, 16);
      v128.store(p, c, 32);
      v128.store(p, d, 48);
      v128.store(p, e, 64);
      v128.store(p, f, 80);
      v128.store(p, g, 96);
      v128.store(p, h, 112);
    }
    program = end;
  }
}
