import type { MarkovChainModel } from '../model.js';
import type { Blocks } from './block-matrix.js';
import { additionBlock, growthBlock, subtractionBlock, tailCoefficients } from './blocks.js';
import { MODES } from './legendre.js';
import type { Meter, SplitLaw } from './measure.js';
import type { Mesh, Panel } from './mesh.js';

/** The stages of a period on one mesh. */
export interface Assembly {
  readonly mesh: Mesh;
  readonly claims: Blocks;
  readonly premium: Blocks;
  /** One for each state. */
  readonly interest: readonly Blocks[];
  /** P(claims > x), by panel. */
  readonly tail: readonly Float64Array[];
}

type BlockOf = (out: Panel, source: Panel) => Float64Array | undefined;

const BLOCK_WORK = 18_000;
/** Larger premiums lead to smaller probabilities, so ignoring the rarest of them costs no relative accuracy. */
const NEGLIGIBLE_PREMIUM_TAIL = 1e-18;

function remembered(compute: BlockOf, work: Meter): BlockOf {
  const rows = new WeakMap<Panel, WeakMap<Panel, Float64Array | null>>();
  return (out, source) => {
    if (!rows.has(out)) rows.set(out, new WeakMap());
    const row = rows.get(out) as WeakMap<Panel, Float64Array | null>;
    let block = row.get(source);
    if (block === undefined) {
      block = compute(out, source) ?? null;
      row.set(source, block);
      work.spend(block ? BLOCK_WORK : 400);
    }
    return block ?? undefined;
  };
}

/** Lets what would land past the mesh read the mean of its last panel, so that a constant stays that constant. */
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
    const { panels, edges } = mesh;
    const end = edges[edges.length - 1];
    /** The blocks of a stage that takes each panel into the range that `image` gives. */
    const stage = (blockOf: BlockOf, image: (out: Panel) => [number, number]): Blocks =>
      panels.map((out) => {
        const [low, high] = image(out);
        const row = panels.map((source) =>
          source.to >= low && source.from <= high ? blockOf(out, source) : undefined,
        );
        if (high > end) keepOverflow(row);
        return row;
      });
    work.spend(panels.length * (5000 + model.claims.cost + 20 * panels.length * (2 + model.chain.size)));
    return {
      mesh,
      claims: stage(claimBlock, ({ from, to }) => [from - model.claims.max, to]),
      premium: stage(premiumBlock, ({ from, to }) => [from, to + largestPremium]),
      interest: model.chain.growth.map((growth, state) =>
        stage(growthBlocks[state], ({ from, to }) => [from * growth, to * growth]),
      ),
      tail: panels.map((panel) => tailCoefficients(claims.whole, panel, model.claims.tail(panel.to))),
    };
  };
}
