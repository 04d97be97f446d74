import { readFileSync } from 'node:fs';

const COUNT = 2167;
const TOTAL = 7335.486;

/**
 * The Danish fire losses from the `Date,Loss` file named by DANISH_CSV (they are `danishuni` in R's fitdistrplus).
 * Without it, a synthetic stand-in with their count, their total and a like tail.
 */
export function danishLosses() {
  if (process.env.DANISH_CSV) {
    const rows = readFileSync(process.env.DANISH_CSV, 'utf8').trim().split('\n').slice(1);
    return rows.map((row) => Number(row.split(',')[1]));
  }
  const excesses = Array.from({ length: COUNT }, (_, i) => ((i + 0.5) / COUNT) ** -0.65 - 1);
  const scale = (TOTAL - COUNT) / excesses.reduce((sum, excess) => sum + excess, 0);
  return excesses.map((excess) => Number((1 + scale * excess).toFixed(6)));
}
