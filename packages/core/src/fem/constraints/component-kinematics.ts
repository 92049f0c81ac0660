import type { DofMap } from '../elements/dof-map.js';

/** The index of the sum of magnitudes, after the six components of a wrench. */
const MAGNITUDE_INDEX = 6;
/** Nodes per call. V8 optimises a frequently called function sooner and better than one long loop. */
const BATCH_SIZE = 512;

/**
 * The rigid-body motions of a connected component, without storing them as fields. A twist has six components: a
 * translation, and rotations about z, x and y through the first node. In 2D, z is 0.
 */
export class ComponentKinematics {
  /** The degrees of freedom that supports constrain. */
  readonly fixedDofs: number[] = [];
  private readonly origin = new Float64Array(3);
  /** Of the nodes' offsets r from the origin: the minimum and maximum along each axis, Σ r, and Σ r rᵀ. */
  private readonly minOffset = new Float64Array(3);
  private readonly maxOffset = new Float64Array(3);
  private readonly firstMoment = new Float64Array(3);
  private readonly secondMoment = new Float64Array(9);

  constructor(
    private readonly dofMap: DofMap,
    private readonly nodes: Int32Array,
    private readonly fixed: Uint8Array,
  ) {
    const { dimension, coordinates } = dofMap;
    this.origin.set(coordinates.subarray(dimension * nodes[0], dimension * (nodes[0] + 1)));
    this.forEachBatch((start, end) => {
      for (let i = 0; i < dimension; i++) this.accumulateMoments(start, end, i, (i + 1) % dimension);
    });
  }

  /** The displacement of one degree of freedom under a twist. */
  evaluateTwist(twist: Float64Array, dof: number): number {
    const { dimension, coordinates } = this.dofMap;
    const i = dof % dimension;
    const previousAxis = (i + 2) % 3;
    const nextAxis = (i + 1) % 3;
    let value = twist[i];
    if (previousAxis < dimension)
      value += twist[3 + previousAxis] * (coordinates[dof - i + previousAxis] - this.origin[previousAxis]);
    if (nextAxis < dimension)
      value -= twist[3 + i] * (coordinates[dof - i + nextAxis] - this.origin[nextAxis]);
    return value;
  }

  /** The largest displacement component of a twist in the bounding box of the nodes. */
  getMaxDisplacement(twist: Float64Array): number {
    const { minOffset, maxOffset } = this;
    const values = getTwistGradient(twist).flatMap((derivatives, i) =>
      [Math.min, Math.max].map((extreme) =>
        derivatives.reduce(
          (sum, derivative, j) => sum + extreme(derivative * minOffset[j], derivative * maxOffset[j]),
          twist[i],
        ),
      ),
    );
    return Math.max(...values.map(Math.abs));
  }

  /** The first free degree of freedom with the largest displacement under a twist. */
  findPivotDof(twist: Float64Array): number {
    const { nodes, fixed } = this;
    const { dimension } = this.dofMap;
    let [pivot, maxMagnitude] = [-1, 0];
    for (let a = 0; a < nodes.length; a++) {
      for (let dof = dimension * nodes[a]; dof < dimension * (nodes[a] + 1); dof++) {
        const magnitude = fixed[dof] ? 0 : Math.abs(this.evaluateTwist(twist, dof));
        if (magnitude > maxMagnitude) [pivot, maxMagnitude] = [dof, magnitude];
      }
    }
    return pivot;
  }

  /** The dot product of two twists as fields. */
  computeInnerProduct(a: Float64Array, b: Float64Array): number {
    const [A, B] = [getTwistGradient(a), getTwistGradient(b)];
    let sum = 0;
    for (let i = 0; i < 3; i++) {
      sum += this.nodes.length * a[i] * b[i];
      for (let j = 0; j < 3; j++) {
        sum += (a[i] * B[i][j] + b[i] * A[i][j]) * this.firstMoment[j];
        for (let k = 0; k < 3; k++) sum += A[i][j] * B[i][k] * this.secondMoment[3 * j + k];
      }
    }
    return sum;
  }

  /** The product of `vector` with each unit twist over the free degrees of freedom, and Σ |vector| over all of them. */
  computeResultant(vector: Float64Array): { wrench: Float64Array; total: number } {
    const sums = new Float64Array(7);
    this.forEachBatch((start, end) => this.addWrench(start, end, vector, sums));
    return { wrench: sums.slice(0, MAGNITUDE_INDEX), total: sums[MAGNITUDE_INDEX] };
  }

  /** Adds the displacement of `twist` to the free degrees of freedom of `vector`. */
  addMotion(vector: Float64Array, twist: Float64Array): void {
    this.forEachBatch((start, end) => this.addTwist(start, end, vector, twist));
  }

  private forEachBatch(visit: (start: number, end: number) => void): void {
    const { length } = this.nodes;
    for (let start = 0; start < length; start += BATCH_SIZE)
      visit(start, Math.min(start + BATCH_SIZE, length));
  }

  private addWrench(start: number, end: number, vector: Float64Array, sums: Float64Array): void {
    const { nodes, fixed, origin } = this;
    const { dimension, coordinates } = this.dofMap;
    for (let a = start; a < end; a++) {
      const k = dimension * nodes[a];
      const magnitude =
        Math.abs(vector[k]) + Math.abs(vector[k + 1]) + (dimension === 2 ? 0 : Math.abs(vector[k + 2]));
      if (magnitude === 0) continue;
      const x = coordinates[k] - origin[0];
      const y = coordinates[k + 1] - origin[1];
      const u = fixed[k] ? 0 : vector[k];
      const v = fixed[k + 1] ? 0 : vector[k + 1];
      sums[MAGNITUDE_INDEX] += magnitude;
      sums[0] += u;
      sums[1] += v;
      sums[3] += x * v - y * u;
      if (dimension === 2) continue;
      const z = coordinates[k + 2] - origin[2];
      const w = fixed[k + 2] ? 0 : vector[k + 2];
      sums[2] += w;
      sums[4] += y * w - z * v;
      sums[5] += z * u - x * w;
    }
  }

  private addTwist(start: number, end: number, vector: Float64Array, twist: Float64Array): void {
    const { nodes, fixed, origin } = this;
    const { dimension, coordinates } = this.dofMap;
    for (let a = start; a < end; a++) {
      const k = dimension * nodes[a];
      const x = coordinates[k] - origin[0];
      const y = coordinates[k + 1] - origin[1];
      const z = dimension === 2 ? 0 : coordinates[k + 2] - origin[2];
      if (!fixed[k]) vector[k] += twist[0] + twist[5] * z - twist[3] * y;
      if (!fixed[k + 1]) vector[k + 1] += twist[1] + twist[3] * x - twist[4] * z;
      if (dimension === 3 && !fixed[k + 2]) vector[k + 2] += twist[2] + twist[4] * y - twist[5] * x;
    }
  }

  /** Accumulates the extent and moments along axis i, and the mixed moment of axes i and j. */
  private accumulateMoments(start: number, end: number, i: number, j: number): void {
    const { nodes, fixed, origin, fixedDofs, minOffset, maxOffset, firstMoment, secondMoment } = this;
    const { dimension, coordinates } = this.dofMap;
    let product = 0;
    for (let a = start; a < end; a++) {
      const k = dimension * nodes[a];
      const x = coordinates[k + i] - origin[i];
      if (x < minOffset[i]) minOffset[i] = x;
      if (x > maxOffset[i]) maxOffset[i] = x;
      firstMoment[i] += x;
      secondMoment[4 * i] += x * x;
      product += x * (coordinates[k + j] - origin[j]);
      if (fixed[k + i]) fixedDofs.push(k + i);
    }
    // In 2D, (0, 1) and (1, 0) are the same pair.
    if (dimension === 3 || i === 0) secondMoment[3 * j + i] = secondMoment[3 * i + j] += product;
  }
}

/** ∂u_i/∂x_j of a twist. */
function getTwistGradient(twist: Float64Array): number[][] {
  const [aboutZ, aboutX, aboutY] = twist.subarray(3);
  return [
    [0, -aboutZ, aboutY],
    [aboutZ, 0, -aboutX],
    [-aboutY, aboutX, 0],
  ];
}
