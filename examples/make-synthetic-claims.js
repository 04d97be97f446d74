// Prints synthetic-claims.csv. After `npm run build`: node examples/make-synthetic-claims.js
import { createRandom } from '#core/math/random';

const SEED = 2;
const CLAIMS_A_YEAR = 120;
const [MEANLOG, SDLOG] = [8.5, 1.3];
const [START, END] = [Date.UTC(2020, 0, 1), Date.UTC(2025, 0, 1)];
const YEAR_MS = 365.25 * 86_400_000;
const CAUSES = ['Fire', 'Storm', 'Theft', 'Water'];

const random = createRandom(SEED);
const wait = () => (random.exponential() * YEAR_MS) / CLAIMS_A_YEAR;

console.log('# Synthetic claims made by make-synthetic-claims.js. None of them is real.');
console.log('claim_id,date,cause,amount');
for (let id = 1001, time = START + wait(); time < END; id++, time += wait()) {
  const cause = CAUSES[Math.floor(random.uniform() * CAUSES.length)];
  const amount = Math.exp(MEANLOG + SDLOG * random.normal());
  console.log([id, new Date(time).toISOString().slice(0, 10), cause, amount.toFixed(2)].join(','));
}
