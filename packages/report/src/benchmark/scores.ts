/** One model on one specimen. */
export interface Score {
  readonly specimen: string;
  readonly model: string;
  readonly quantity: string;
  readonly reference: number;
  /** Null if the model gave no answer, and `failure` then says why. */
  readonly value: number | null;
  /** value / reference − 1 */
  readonly error: number | null;
  readonly seconds: number;
  readonly cells: number;
  readonly settings?: Readonly<Record<string, unknown>>;
  readonly failure?: string;
  readonly warnings: readonly string[];
}

/** One model on all specimens. Errors are magnitudes. */
export interface Rank {
  readonly model: string;
  /** A specimen with no answer counts as the worst, so this is null if half have none. */
  readonly median: number | null;
  /** Among the answers, with its specimen. */
  readonly worst: number | null;
  readonly worstOn?: string;
  readonly unanswered: number;
  readonly seconds: number;
}

/** The content of benchmark.json. */
export interface Benchmark {
  readonly rows: readonly Score[];
  /** The least median error first. */
  readonly ranking: readonly Rank[];
  readonly specimens: readonly { readonly name: string; readonly summary: string; readonly source: string }[];
}

export function rankingOf(rows: readonly Pick<Score, 'specimen' | 'model' | 'error' | 'seconds'>[]): Rank[] {
  const ranks = [...Map.groupBy(rows, ({ model }) => model)].map(([model, own]): Rank => {
    const answers = own
      .flatMap(({ error, specimen }) => (error === null ? [] : { size: Math.abs(error), specimen }))
      .sort((a, b) => a.size - b.size);
    const [lower, upper] = [answers[(own.length - 1) >> 1], answers[own.length >> 1]];
    return {
      model,
      median: upper ? (lower.size + upper.size) / 2 : null,
      worst: answers.at(-1)?.size ?? null,
      worstOn: answers.at(-1)?.specimen,
      unanswered: own.length - answers.length,
      seconds: own.reduce((sum, { seconds }) => sum + seconds, 0),
    };
  });
  return ranks.sort((a, b) => (a.median ?? Number.MAX_VALUE) - (b.median ?? Number.MAX_VALUE));
}
