import type { Approximation } from '../../schemas/answer.js';
import { finiteOrNull } from './math/numbers.js';

/** A published formula. `Point` is a row's coordinates. */
export interface Formula<Model, Point> {
  readonly name: string;
  /** The formula for this model, or undefined where its conditions fail. It gives no finite number at a pole. */
  forModel(model: Model): ((point: Point) => number) | undefined;
}

/** Gives the `approximations` field of a row, to be spread into it; nothing where the request switched them off. */
export function approximator<Model, Point>(
  formulas: readonly Formula<Model, Point>[],
  model: Model,
  wanted: boolean = true,
): (point: Point, probability: number) => { approximations?: Approximation[] } {
  if (!wanted) return () => ({});
  const applicable = formulas.flatMap((formula) => {
    const evaluate = formula.forModel(model);
    return evaluate ? [{ name: formula.name, evaluate }] : [];
  });
  return (point, probability) => ({
    approximations: applicable.map(({ name, evaluate }) => {
      const value = evaluate(point);
      return { name, value: finiteOrNull(value), ratio: finiteOrNull(value / probability) };
    }),
  });
}
