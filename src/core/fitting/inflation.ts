import type { Warning } from '../../../schemas/answer.js';
import type { ClaimsRequest } from '../../../schemas/fit-request.js';
import { ModelError } from '../model-error.js';
import { PERIOD_MONTHS, startMonth, yearsAt } from './calendar.js';
import { type Claims, LARGEST_AMOUNT, SMALLEST_AMOUNT } from './claims.js';
import type { Observation } from './observation.js';
import { dayOf, parseDate } from './reading/date-text.js';
import { isoDate } from './reading/table.js';

export interface Indexation {
  /** What each claim's money is multiplied by. */
  readonly factors: Float64Array;
  readonly to: string;
  readonly warnings: Warning[];
}

/** A yearly rate from here up is more often a percentage or a factor than hyperinflation. */
const SUSPECT_INFLATION = 0.5;

function target(indexTo: string | number | undefined, lastDay: number): { time: number; day: number } {
  if (indexTo === undefined) return { time: yearsAt(lastDay + 1), day: lastDay };
  const isYear = !String(indexTo).includes('-');
  const day = isYear ? dayOf(Number(indexTo), 7, 2) : (parseDate(String(indexTo))?.ymd ?? Number.NaN);
  if (Number.isNaN(day)) throw new ModelError('/indexTo', `${indexTo} is no date or year from 1700 to 2199.`);
  return { time: isYear ? Number(indexTo) + 0.5 : yearsAt(day + 0.5), day };
}

/** The factors (1 + inflation)^(years to `indexTo`). A date stands for the middle of its day or its period. */
export function indexation(
  { amounts, days: claimDays }: Claims,
  { days, period, from = days[0], to = days[days.length - 1] }: Observation,
  { inflation, indexTo }: ClaimsRequest,
): Indexation | undefined {
  if (inflation === undefined) {
    if (indexTo === undefined) return undefined;
    throw new ModelError('/inflation', '`indexTo` needs a yearly rate of `inflation`, such as 0.03.');
  }
  if (!claimDays || days.length === 0) {
    if (inflation === 0) return undefined;
    throw new ModelError(
      '/inflation',
      '`inflation` needs the date or year of each claim. Give `dates`, or set `dateColumn`.',
    );
  }
  const { time, day: targetDay } = target(indexTo, to);
  const timeOf = (day: number): number => {
    if (Number.isNaN(day)) return yearsAt((from + to + 1) / 2);
    return period ? (startMonth(day, period) + PERIOD_MONTHS[period] / 2) / 12 : yearsAt(day + 0.5);
  };
  const known = new Map<number, number>();
  const factors = claimDays.map((day) => {
    let factor = known.get(day);
    if (factor === undefined) {
      factor = (1 + inflation) ** (time - timeOf(day));
      known.set(day, factor);
    }
    return factor;
  });
  if (amounts.some((amount, i) => !(amount * factors[i] >= SMALLEST_AMOUNT && amount * factors[i] <= LARGEST_AMOUNT))) {
    throw new ModelError(
      '/inflation',
      `An \`inflation\` of ${inflation} up to ${isoDate(targetDay)} moves amounts outside ${SMALLEST_AMOUNT} to ${LARGEST_AMOUNT}. Write 3% as 0.03.`,
    );
  }
  const warnings: Warning[] = [];
  if (inflation >= SUSPECT_INFLATION) {
    const message = `An \`inflation\` of ${inflation} is ${Number((100 * inflation).toPrecision(6))}% a year. Write 3% as 0.03.`;
    warnings.push({ code: 'high-inflation', message });
  }
  if (days.length < claimDays.length) {
    const message = `Claims without a date (${claimDays.length - days.length}) were indexed from the middle of the observation.`;
    warnings.push({ code: 'undated-inflation', message });
  }
  return { factors, to: isoDate(targetDay), warnings };
}
