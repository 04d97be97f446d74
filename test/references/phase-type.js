import { sum } from './numerics.js';

const times = (row, matrix) => row.map((_, j) => sum(row, (value, i) => value * matrix[i][j]));

/** The time that a Markov chain takes to end: P(X > x) = π exp(Tx) 1. */
export function phaseType({ initial, rates }) {
  const fastest = Math.max(...rates.map((row, i) => -row[i]));
  const moves = rates.map((row, i) => row.map((rate, j) => (i === j ? 0 : rate / -row[i])));

  /** `row` times exp(T `ticks` / `fastest`) by Taylor's series, for at most one tick. */
  function advance(row, ticks) {
    let [total, term] = [row, row];
    for (let n = 1; sum(term, Math.abs) > 1e-17 * sum(row); n++) {
      term = times(term, rates).map((value) => (value * ticks) / fastest / n);
      total = total.map((value, j) => value + term[j]);
    }
    return total;
  }
  const identity = rates.map((row, i) => row.map((_, j) => Number(i === j)));
  const squarings = [identity.map((row) => advance(row, 1))];
  while (squarings.length < 64) squarings.push(squarings.at(-1).map((row) => times(row, squarings.at(-1))));

  let mean = 0;
  for (let visits = initial; sum(visits) > 1e-18; visits = times(visits, moves))
    mean += sum(visits, (share, i) => share / -rates[i][i]);

  return {
    mean,
    tail(x) {
      let row = advance(initial, (x * fastest) % 1);
      for (let ticks = Math.floor(x * fastest), bit = 0; ticks > 0; ticks = Math.floor(ticks / 2), bit++)
        if (ticks % 2 === 1) row = times(row, squarings[Math.min(bit, 63)]);
      return sum(row);
    },
    sample(random) {
      let time = 0;
      for (let phase = random.index(initial); phase < rates.length; phase = random.index(moves[phase]))
        time += random.exponential() / -rates[phase][phase];
      return time;
    },
  };
}
