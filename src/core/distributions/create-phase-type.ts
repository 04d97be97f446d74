import { type AbsorbingChain, absorbingChain, type Rows } from '../math/matrix.js';
import { ModelError } from '../model-error.js';
import { checkRange, SCALE_RANGE, WEIGHT_ROUNDING } from './checks.js';
import { Discrete } from './discrete.js';
import type { Distribution, PhaseTypeForm } from './distribution.js';
import { Exponential } from './families/exponential.js';
import { PhaseType } from './families/phase-type.js';
import { mixtureOf, part } from './mixture.js';

/** By how much of its diagonal a row may add up to more than 0 and still be taken as rounded. */
const ROW_ROUNDING = 1e-9;

export function createPhaseType({ initial, rates }: PhaseTypeForm, pointer: string): Distribution {
  checkSubGenerator(rates, initial.length, `${pointer}/rates`);
  const total = initial.reduce((sum, probability) => sum + probability, 0);
  if (total > 1 + WEIGHT_ROUNDING) {
    throw new ModelError(
      `${pointer}/initial`,
      `The initial probabilities add up to ${Number(total.toPrecision(10))}, and may add up to at most 1.`,
    );
  }
  const chain = absorbingChain(rates);
  const ending = closure(chain.exits, (from, to) => chain.moves[to][from] > 0);
  const reached = closure(initial, (from, to) => chain.moves[from][to] > 0);
  const endless = reached.find((phase) => !ending.includes(phase));
  if (endless !== undefined) {
    throw new ModelError(
      `${pointer}/rates/${endless}`,
      'The chain never ends once it is in this phase, so the value would be infinite. ' +
        'A row that can be reached from here must add up to less than 0.',
    );
  }
  const zero = new Discrete([0]);
  if (total === 0) return zero;
  const law = properLaw(initial, total, chain, reached);
  if (!(law.mean < 1e200)) {
    throw new ModelError(
      `${pointer}/rates`,
      'The chain takes too long to end: its mean is above 1e200.',
      'limit-exceeded',
    );
  }
  const shortfall = 1 - total;
  return shortfall > initial.length * Number.EPSILON ? mixtureOf([part(shortfall, zero), part(total, law)]) : law;
}

/** The law given that the chain starts at all, on the phases that it can reach. */
function properLaw(initial: readonly number[], total: number, chain: AbsorbingChain, phases: number[]): Distribution {
  const exits = phases.map((i) => chain.exits[i]);
  // Whatever its path, a chain that ends at one rate from every phase lasts an exponential time.
  if (exits.every((exit) => exit === exits[0])) return new Exponential(exits[0]);
  const moves = phases.map((i) => phases.map((j) => chain.moves[i][j]));
  return new PhaseType(
    phases.map((i) => initial[i] / total),
    { moves, exits },
  );
}

/** The phases with a positive seed, and all that they lead to, rising. */
function closure(seeds: readonly number[], leads: (from: number, to: number) => boolean): number[] {
  const found = new Set([...seeds.keys()].filter((phase) => seeds[phase] > 0));
  for (const from of found) for (const to of seeds.keys()) if (leads(from, to)) found.add(to);
  return [...found].sort((a, b) => a - b);
}

function checkSubGenerator(rates: Rows, phases: number, pointer: string): void {
  if (rates.length !== phases) {
    throw new ModelError(
      pointer,
      `There are ${phases} initial probabilities and ${rates.length} rows. Give one row for each phase.`,
    );
  }
  for (const [i, row] of rates.entries()) {
    if (row.length !== phases) {
      throw new ModelError(
        `${pointer}/${i}`,
        `The row has ${row.length} rates. The matrix must be square, with ${phases} in each row.`,
      );
    }
    for (const [j, rate] of row.entries()) {
      if (i === j ? !(rate < 0) : !(rate >= 0)) {
        const rule =
          i === j
            ? 'On the diagonal of a sub-generator it must be negative'
            : 'Off the diagonal of a sub-generator it cannot be negative';
        throw new ModelError(`${pointer}/${i}/${j}`, `The rate is ${rate}. ${rule}.`);
      }
    }
    checkRange(row[i], `${pointer}/${i}/${i}`, [-SCALE_RANGE[1], -SCALE_RANGE[0]]);
    const sum = row.reduce((total, rate) => total + rate, 0);
    if (sum > -ROW_ROUNDING * row[i]) {
      throw new ModelError(
        `${pointer}/${i}`,
        `The row adds up to ${Number(sum.toPrecision(6))}. No row of a sub-generator may add up to more than 0: ` +
          'its diagonal is minus the whole rate of leaving the phase.',
      );
    }
  }
}
