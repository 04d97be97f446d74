import { attempt } from './answer.js';
import { question } from './questions.js';

const CHECK_WORK = 1e9;
const CROSS_CHECK_WORK = 1.5e8;
/** A sound 95% interval is missed by this many half-widths once in some hundred thousand times. */
const GROSS = 2.4;

const halfWidth = ({ interval }) => (interval.upper - interval.lower) / 2;
const isSampled = ({ interval }) => interval.kind === 'confidence';
const describe = ({ probability, interval, method }) =>
  `${probability} [${interval.lower}, ${interval.upper}] ${method}`;

/** Notes whether two answers for one row agree, under the kind of interval that is on trial. */
function compare(tally, row, other, label) {
  const where = `${label} at ${row.surplus}${row.horizon ? ` by ${row.horizon}` : ''}: ${describe(row)} against ${describe(other)}`;
  if (!isSampled(row) && !isSampled(other)) {
    tally.deterministic++;
    if (row.interval.lower > other.interval.upper || row.interval.upper < other.interval.lower)
      tally.misses.push(where);
    return;
  }
  const [first, second] = row.probability < other.probability ? [row, other] : [other, row];
  const reaches = [first.interval.upper - first.probability, second.probability - second.interval.lower];
  const allowed = isSampled(row) && isSampled(other) ? Math.hypot(...reaches) : reaches[0] + reaches[1];
  const distance = (second.probability - first.probability) / allowed || 0;
  if (distance > GROSS) tally.misses.push(`gross ${where}`);
  // A comparison with something much wider says nothing about the rate.
  const sampled = isSampled(row) ? row : other;
  if (halfWidth(sampled) > 0.5 * sampled.probability || allowed > 2 * halfWidth(sampled)) return;
  tally.sampled++;
  if (distance > 1) tally.outside++;
}

function checkRuin(tally, seed, operation, request, { results }) {
  const against = (label, options, work) => {
    const { answer, fault } = attempt(operation, { ...request, approximations: false, ...options }, work);
    if (fault) tally.faults.push(`${label}: ${fault}`);
    answer?.results.forEach((other, row) => {
      compare(tally, results[row], other, label);
    });
  };
  if (results.every(isSampled)) return against('another seed', { seed: seed + 2, tolerance: 0.01 }, CHECK_WORK);
  against('a tighter run', { tolerance: 1e-6, method: 'numerical' }, CHECK_WORK);
  against('simulation', { method: 'simulation', seed, tolerance: 0.04 }, CROSS_CHECK_WORK);
}

/** At the two ends of a solved value's interval, ruin must not be on the wrong side of the target. */
function checkSolved(tally, operation, { target, ...request }, { results: [row] }) {
  const [solved, result] = operation.split('/');
  const ruinAt = (change) =>
    attempt(`ruin/${result}`, { ...request, ...change, method: 'numerical', tolerance: 1e-6 }, CHECK_WORK).answer
      ?.results[0];
  const ends = {
    capital: () => [row.capitalInterval, (value) => ({ surplus: [value] })],
    loading: () => [
      row.premiumRateInterval,
      (rate) => ({ model: { ...request.model, premium: { type: 'constant', rate } } }),
    ],
    retention: () => [
      row.retention && row.targetMet && { upper: row.retention },
      (value) => {
        const { reinsurance } = request.model;
        const field = reinsurance.type === 'quota-share' ? 'retained' : 'retention';
        return { model: { ...request.model, reinsurance: { ...reinsurance, [field]: value } } };
      },
    ],
  };
  const [interval, change] = ends[solved]();
  if (!interval || isSampled(row)) return;
  const slack = solved === 'retention' ? 1 + 2e-4 : 1;
  const [safe, unsafe] = [interval.upper, interval.lower * (1 - 1e-12)].map(
    (value) => value > 0 && ruinAt(change(value)),
  );
  if (safe || unsafe) tally.deterministic++;
  if (safe && safe.interval.lower > slack * target[0])
    tally.misses.push(`${interval.upper} gives ${describe(safe)}, above ${target}`);
  if (unsafe && unsafe.interval.upper < target[0])
    tally.misses.push(`${interval.lower} gives ${describe(unsafe)}, below ${target}`);
}

/** Answers the seed's question as a direct call would, and checks the answer. */
export default function judge(seed) {
  const { operation, request } = question(seed);
  const { answer, refusal, fault, milliseconds } = attempt(operation, request);
  const tally = { deterministic: 0, sampled: 0, outside: 0, misses: [], faults: fault ? [fault] : [] };
  if (answer && operation.startsWith('ruin/')) checkRuin(tally, seed, operation, request, answer);
  else if (answer) checkSolved(tally, operation, request, answer);
  const widest =
    answer && Math.max(...answer.results.map((row) => halfWidth(row) / row.probability || 0).filter(Number.isFinite));
  return { ...tally, refusal, milliseconds, unconverged: answer?.converged === false, widest };
}
