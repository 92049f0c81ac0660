/** The version of each package, by its name. */
export type Versions = Readonly<Record<string, string>>;

/** The steps that one release computed. */
export interface ReleaseRange {
  readonly firstStep: number;
  readonly lastStep: number;
  readonly versions: Versions;
}

/** Whether two lists agree on every package that both have. Node's version changes no digit. */
export function isSameRelease(one: Versions, other: Versions): boolean {
  return Object.keys(one).every((name) => name === 'node' || (other[name] ?? one[name]) === one[name]);
}

/** Appends the steps after `ranges` up to `lastStep`, which `versions` computed. */
export function extendRanges(
  ranges: readonly ReleaseRange[],
  lastStep: number,
  versions: Versions,
): ReleaseRange[] {
  const last = ranges.at(-1);
  const coveredCount = last?.lastStep ?? 0;
  if (lastStep <= coveredCount) return [...ranges];
  return last && isSameRelease(last.versions, versions)
    ? [...ranges.slice(0, -1), { ...last, lastStep }]
    : [...ranges, { firstStep: coveredCount + 1, lastStep, versions }];
}

/** The last step that another release than this one computed, or 0. */
export function findLastForeignStep(ranges: readonly ReleaseRange[], versions: Versions): number {
  return ranges.findLast((range) => !isSameRelease(range.versions, versions))?.lastStep ?? 0;
}
