/** A ruin probability that is wanted to a relative tolerance. */
export interface Query {
  readonly surplus: number;
  readonly horizon: number;
  readonly tolerance: number;
}

export interface Found {
  readonly value: number;
  readonly error: number;
}

/** Queries share a grid if what sets its size is within this factor. */
const SHARED_RANGE = 8;

/** The queries in classes of similar size, smallest first; each class starts with its largest. */
export function classesBy<Q extends Query>(queries: readonly Q[], sizeOf: (query: Q) => number): Q[][] {
  const classes: Q[][] = [];
  for (const query of queries.toSorted((a, b) => sizeOf(b) - sizeOf(a))) {
    const last = classes.at(-1);
    if (last && SHARED_RANGE * sizeOf(query) >= sizeOf(last[0])) last.push(query);
    else classes.push([query]);
  }
  return classes.reverse();
}
