import { JumpBlocks } from '../../fem/jump-blocks.js';
import type { Mesh } from '../../fem/mesh.js';
import type { RiskModel } from '../../model/risk-model.js';

/** More elements or time steps than these follow a front, which the next model has elsewhere. They would only be dear. */
const [MAX_ELEMENTS, MAX_STEPS] = [64, 12];
/** The shortest length that matters moves a little with the claim rate. This much is less than a mesh's grading. */
const FINEST_LEEWAY = 2;

interface Kept {
  readonly modes: number;
  readonly finest: number;
  readonly mesh: Mesh;
}

/**
 * For a series of models that differ only in their claim rates. Each starts from the mesh and the time steps of the
 * nearest one solved, and finds the jump blocks made. That changes the work, and the results within their errors, so it
 * must not outlive the computation that makes it.
 */
export class WarmStart {
  readonly #meshes = new Map<number, Kept>();
  readonly #steps = new Map<number, number>();
  #last: { claims: RiskModel['claims']; finest: number; blocks: JumpBlocks } | undefined;

  /** One line's own factor changes the pooled claims, and so the blocks, though hardly the mesh. */
  blocks({ claims }: RiskModel, modes: number, finest: number): JumpBlocks {
    const last = this.#last;
    if (last?.claims === claims && last.blocks.modes === modes && last.finest <= FINEST_LEEWAY * finest)
      return last.blocks;
    this.#last = { claims, finest, blocks: new JumpBlocks(claims, modes, finest) };
    return this.#last.blocks;
  }

  /** Empty if the nearest does not suit. */
  mesh(model: RiskModel, modes: number, finest: number): Mesh {
    const kept = nearest(this.#meshes, model);
    return kept?.modes === modes && kept.finest <= FINEST_LEEWAY * finest ? kept.mesh : [];
  }

  keepMesh({ arrivals }: RiskModel, kept: Kept): void {
    if (kept.mesh.length <= MAX_ELEMENTS) this.#meshes.set(arrivals.rate, kept);
  }

  /** To each horizon. */
  steps(model: RiskModel): number {
    return nearest(this.#steps, model) ?? 1;
  }

  keepSteps({ arrivals }: RiskModel, count: number): void {
    if (count <= MAX_STEPS) this.#steps.set(arrivals.rate, count);
  }
}

function nearest<Value>(byRate: ReadonlyMap<number, Value>, { arrivals }: RiskModel): Value | undefined {
  const distance = (rate: number): number => Math.abs(Math.log(rate / arrivals.rate));
  return byRate.get([...byRate.keys()].reduce((best, rate) => (distance(rate) < distance(best) ? rate : best), 0));
}
