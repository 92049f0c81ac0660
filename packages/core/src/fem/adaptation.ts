/** Cells that must have the target size, with all those within `margin` of them. */
export interface Zone {
  readonly cells: readonly number[];
  /** A length; 0 by default. */
  readonly margin?: number;
}

/** The refinement of a run, as a model sees it. A cell of the target size keeps its index and its nodes on all later meshes. */
export interface Adaptation {
  /** The target cell size at cracks. Default lengths should follow it, and not the mesh. */
  readonly size: number;
  /** On every mesh but the first: the settings that the model chose there, and must keep. */
  readonly settings?: Readonly<Record<string, unknown>>;
  /** Whether the current mesh is fine in all these zones. */
  covers(zones: readonly Zone[]): boolean;
}

/** Transfers values from the previous mesh to the current one. Nodal values are interpolated, and a cell gets its parent's. */
export type FieldTransfer = (
  location: 'nodes' | 'cells',
  values: ArrayLike<number>,
  components?: number,
) => Float64Array;
