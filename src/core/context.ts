/** One unit of work is about a nanosecond of one core. Counting work, not time, keeps answers reproducible. */
export const DIRECT_WORK_LIMIT = 5e9;
export const JOB_WORK_LIMIT = 6e11;

export class WorkBudget {
  #spent = 0;

  constructor(
    readonly limit: number,
    private readonly parent?: WorkBudget,
  ) {}

  get remaining(): number {
    return Math.max(0, this.limit - this.#spent);
  }

  get exhausted(): boolean {
    return this.#spent >= this.limit;
  }

  spend(units: number): void {
    this.#spent += units;
    this.parent?.spend(units);
  }

  /** A budget for one part of the work. What it spends is spent here too. */
  share(fraction: number): WorkBudget {
    return new WorkBudget(this.remaining * fraction, this);
  }
}

export interface Progress {
  /** Share of the work done, from 0 to 1. */
  fraction: number;
  /** The running estimate of the row that is furthest from its tolerance. */
  estimate?: { probability: number; lower: number; upper: number };
}

/** Work that splits into numbered chunks, each a pure function of the input and its number. */
export interface ChunkTask<Input = unknown> {
  /** Another thread finds the task by this name. */
  readonly name: string;
  /** `input` crosses threads, so it is plain data. */
  prepare(input: Input): (chunk: number) => Float64Array;
}

/** What a computation may ask of whoever runs it. */
export interface Context {
  readonly work: WorkBudget;
  report(progress: Progress): void;
  /**
   * The results of chunks `first` to `first + count - 1`, in order, whichever threads computed them.
   * Passing the same `input` object again reuses its preparation.
   */
  runChunks<Input>(task: ChunkTask<Input>, input: Input, first: number, count: number): Float64Array[];
}

/** A context that does everything on the calling thread. */
export function localContext(workLimit: number = DIRECT_WORK_LIMIT): Context {
  let prepared: { task: unknown; input: unknown; run: (chunk: number) => Float64Array } | undefined;
  return {
    work: new WorkBudget(workLimit),
    report: (): void => {},
    runChunks<Input>(task: ChunkTask<Input>, input: Input, first: number, count: number): Float64Array[] {
      if (prepared?.task !== task || prepared.input !== input) prepared = { task, input, run: task.prepare(input) };
      const { run } = prepared;
      return Array.from({ length: count }, (_, offset) => run(first + offset));
    },
  };
}
