/** Long enough to spread the cost of the calls, and short enough to stay in the cache. */
export const MAX_RUN = 256;

/**
 * Some claims of a path, in order of time. Each stage of a path handles a whole run in one small loop, which compiles
 * to far quicker code than one loop through all the stages.
 */
export class Run {
  length = 0;
  /** The claims are drawn from the largest 1 in this many. */
  rarity = 1;
  readonly times = new Float64Array(MAX_RUN);
  readonly sizes = new Float64Array(MAX_RUN);
  readonly roughSizes = new Float64Array(MAX_RUN);
  /** The account just before each claim. */
  readonly losses = new Float64Array(MAX_RUN);
  readonly roughLosses = new Float64Array(MAX_RUN);
  readonly claimsPaid = new Float64Array(MAX_RUN);
  readonly clocks = new Float64Array(MAX_RUN);
}
