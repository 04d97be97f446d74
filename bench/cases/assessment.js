import { readFileSync } from 'node:fs';
import { csv, lazyCase } from '../claims-files.js';
import { danishLosses } from '../danish.js';

/** The Danish losses of each year from 1980. They vary more than Poisson counts, which makes the capital dearer to find. */
const DANISH_COUNTS = [166, 170, 181, 153, 163, 207, 238, 226, 210, 235, 218];

/** The file named by DANISH_CSV, or else its stand-in, dealt out to the years. */
function danish() {
  if (process.env.DANISH_CSV) return { file: readFileSync(process.env.DANISH_CSV, 'base64') };
  const losses = danishLosses();
  const years = DANISH_COUNTS.flatMap((count, i) => Array(count).fill(1980 + i));
  const rows = years.map((year, i) => `${year},${losses[(i * 839) % losses.length]}`);
  return { file: btoa(`year,loss\n${rows.join('\n')}\n`) };
}

const assessmentCase = (...rest) => lazyCase('assessment', ...rest);
const reinsurance = { type: 'excess-of-loss', retention: 50, loading: 0.3 };

export default [
  assessmentCase('The Danish fire losses', danish, 2000),
  assessmentCase(
    'The Danish fire losses, net and gross of a treaty',
    () => ({ ...danish(), reinsurance, surplus: 400 }),
    4000,
  ),
  assessmentCase('100,000 claims as CSV', () => csv(1e5), 3000),
  assessmentCase('A million claims as CSV', () => csv(1e6), 15_000),
];
