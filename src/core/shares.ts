import type { Context } from './context.js';

/** A search rarely uses all the work that it may, so each of several may take this many equal shares. */
export const SEARCH_LEEWAY = 1.5;

/** The context with a share of its remaining work, for a step that takes its progress from `from` to `to`. */
export function portion(context: Context, share: number, from: number, to: number): Context {
  return {
    work: context.work.share(share),
    report: (progress) => context.report({ ...progress, fraction: from + (to - from) * progress.fraction }),
    runChunks: (...chunks) => context.runChunks(...chunks),
  };
}

/** The context for one of `count` like steps. What a step leaves of its work goes to those after it. */
export function turnOf(context: Context, index: number, count: number, leeway: number = 1): Context {
  return portion(context, leeway / (count - index - 1 + leeway), index / count, (index + 1) / count);
}

/** The context with a share of its remaining work, for a step whose own progress would mislead. */
export function quietShare(context: Context, share: number): Context {
  return { ...portion(context, share, 0, 0), report: (): void => {} };
}
