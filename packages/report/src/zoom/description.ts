/** What the page's script needs to know of a zoom figure, beside its packed arrays. */
export interface ZoomDescription {
  readonly pane: Readonly<Record<'left' | 'top' | 'width' | 'height', number>>;
  /** A position is `origin` plus a whole number of `unit`s. */
  readonly origin: readonly number[];
  readonly unit: number;
  readonly axes: readonly string[];
  /** The damage of the first and of the last level. */
  readonly range: readonly [number, number];
  /** The colours of the levels, and then those for outside the body and for what is not a number. */
  readonly palette: readonly (readonly number[])[];
  /** The colour of what was broken from the start. */
  readonly declared: readonly number[];
  readonly polygons: number;
  readonly vertices: number;
  readonly runs: readonly {
    readonly model: string;
    readonly file: string;
    readonly onNodes: boolean;
    /** The step of each frame. One more frame follows, with 1 for what was broken from the start. */
    readonly indices: readonly number[];
  }[];
}
