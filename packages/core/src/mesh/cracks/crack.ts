/** An initial crack: a polyline in 2D, a planar polygon in 3D. */
export interface Crack {
  readonly points: readonly (readonly number[])[];
}

/** The intersection of a crack with one cell. */
export interface Cut {
  readonly cell: number;
  readonly normal: readonly number[];
  /** The cell's nodes on the positive side of `normal`. */
  readonly ahead: readonly number[];
}

/** A cut, with the index of its crack in `Problem.cracks`. */
export type DeclaredCut = Cut & { readonly crack: number };
