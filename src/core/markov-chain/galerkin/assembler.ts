import { PairCache } from '../../fem/jump-blocks.js';
import type { Element } from '../../fem/mesh.js';
import type { MarkovChainModel } from '../model.js';
import type { Blocks } from './block-matrix.js';
import { additionBlock, growthBlock, subtractionBlock, tailCoefficients } from './blocks.js';
import { MODES } from './legendre.js';
import type { Meter, SplitLaw } from './measure.js';
import type { Mesh } from './mesh.js';

/** The stages of a period on one mesh. */
export interface Assembly {
  readonly mesh: Mesh;
  readonly claims: Blocks;
  readonly premium: Blocks;
  /** One for each state. */
  readonly interest: readonly Blocks[];
  /** P(claims > x), by element. */
  readonly tail: readonly Float64Array[];
}

type BlockOf = (out: Element, source: Element) => Float64Array | undefined;

/** The work of a block that is not zero. */
const BLOCK_WORK = 18_000;
/** Larger premiums lead to smaller probabilities, so ignoring the rarest of them costs no relative accuracy. */
const NEGLIGIBLE_PREMIUM_TAIL = 1e-18;

function remembered(compute: BlockOf, work: Meter): BlockOf {
  const cache = new PairCache((out, source) => {
    const block = compute(out, source);
    work.spend(block ? BLOCK_WORK : 400);
    return block;
  });
  return (out, source) => cache.get(out, source);
}

/** Lets what would land past the mesh read the mean of its last element, so that a constant stays that constant. */
function keepOverflow(row: (Float64Array | undefined)[]): void {
  const last = row[row.length - 1]?.slice() ?? new Float64Array(MODES * MODES);
  for (let a = 0; a < MODES; a++) {
    last[a * MODES] += row.reduce((rest, block) => rest - (block?.[a * MODES] ?? 0), a === 0 ? 1 : 0);
  }
  row[row.length - 1] = last;
}

/** Gives the stages on a mesh, computing only the blocks that no earlier mesh had. */
export function assembler(
  model: MarkovChainModel,
  claims: SplitLaw,
  premium: SplitLaw,
  work: Meter,
): (mesh: Mesh) => Assembly {
  const claimBlock = remembered((out, source) => subtractionBlock(claims.whole, out, source), work);
  const premiumBlock = remembered((out, source) => additionBlock(premium.whole, out, source), work);
  const growthBlocks = model.chain.growth.map((growth) =>
    remembered((out, source) => growthBlock(growth, out, source), work),
  );
  const largestPremium = model.premium.tailQuantile(NEGLIGIBLE_PREMIUM_TAIL);
  return (mesh) => {
    const { elements, edges } = mesh;
    const end = edges[edges.length - 1];
    /** The blocks of a stage that takes each element into the range that `image` gives. */
    const stage = (blockOf: BlockOf, image: (out: Element) => [number, number]): Blocks =>
      elements.map((out) => {
        const [low, high] = image(out);
        const row = elements.map((source) =>
          source.to >= low && source.from <= high ? blockOf(out, source) : undefined,
        );
        if (high > end) keepOverflow(row);
        return row;
      });
    work.spend(elements.length * (5000 + model.claims.cost + 20 * elements.length * (2 + model.chain.size)));
    return {
      mesh,
      claims: stage(claimBlock, ({ from, to }) => [from - model.claims.max, to]),
      premium: stage(premiumBlock, ({ from, to }) => [from, to + largestPremium]),
      interest: model.chain.growth.map((growth, state) =>
        stage(growthBlocks[state], ({ from, to }) => [from * growth, to * growth]),
      ),
      tail: elements.map((element) => tailCoefficients(claims.whole, element, model.claims.tail(element.to))),
    };
  };
}
