import type { Warning } from '../../../schemas/answer.js';
import type { Dispersion, ObservedArrivals } from '../../../schemas/fit.js';
import type { ClaimsRequest } from '../../../schemas/fit-request.js';
import { countAtMost } from '../math/numbers.js';
import { ModelError } from '../model-error.js';
import { countsBy, firstDayOf, PERIOD_MONTHS, type Period, YEAR_DAYS } from './calendar.js';
import { dispersionWarnings, testDispersion } from './dispersion.js';
import { daysInYear, exposureOver, exposureYears } from './exposure.js';
import type { Observation } from './observation.js';
import { isoDate } from './reading/table.js';

/** The claims of one calendar year. */
export interface YearlyCount {
  readonly year: number;
  readonly count: number;
  /** The part of it that was observed, in years at the volume ahead: `count` has the mean `rate` times this. */
  readonly exposure: number;
}

export interface ArrivalEstimate {
  /** Claims a year, at the volume ahead; null without a period. */
  readonly rate: number | null;
  /** Of the dated claims; empty without dates. */
  readonly yearlyCounts: readonly YearlyCount[];
  readonly arrivals?: ObservedArrivals;
  readonly warnings: Warning[];
}

const TESTED_PERIODS: readonly Dispersion['period'][] = ['year', 'quarter', 'month'];

/** One mistyped year stretches the period, and so lowers the rate. */
function gapWarnings(days: Float64Array, from: number, to: number, period: Period | undefined): Warning[] {
  let [start, gap] = [from, 0];
  for (let i = 0; i <= days.length; i++) {
    const [before, after] = [days[i - 1] ?? from, days[i] ?? to];
    if (after - before > gap) [start, gap] = [before, after - before];
  }
  const share = (gap - (period ? 31 * PERIOD_MONTHS[period] : 1)) / (to - from + 1);
  if (!(share > 0.05 && days.length * (1 - share) ** (days.length - 2) < 1e-3)) return [];
  const message =
    `No claim is dated between ${isoDate(start)} and ${isoDate(start + gap)}, which lowers the arrival rate. ` +
    'Look for a mistyped date, or set `observedFrom` and `observedTo`.';
  return [{ code: 'date-gap', message }];
}

function withoutPeriod(count: number, { days }: Observation, years: number | undefined): ArrivalEstimate {
  if (years !== undefined) {
    return {
      rate: count / years,
      yearlyCounts: [],
      arrivals: { years, standardError: Math.sqrt(count) / years },
      warnings: [],
    };
  }
  const message =
    `${days.length > 0 ? 'All dates are the same' : 'The claims have no dates'}, so the arrival rate is unknown and ` +
    '`model` has one claim per unit of time. Set `observedYears` for a rate per year.';
  return { rate: null, yearlyCounts: [], warnings: [{ code: 'no-arrival-rate', message }] };
}

/** A claim without a date is taken to lie in the same period as the others. */
export function estimateArrivals(count: number, observation: Observation, request: ClaimsRequest): ArrivalEstimate {
  const { days, period } = observation;
  const { observedYears } = request;
  // Where nothing else tells the period, the years of the exposure do.
  const exposed = exposureYears(request);
  const from = observation.from ?? (exposed && firstDayOf(12 * exposed[0]));
  const to = observation.to ?? (exposed && firstDayOf(12 * exposed[exposed.length - 1] + 12) - 1);
  if (from === undefined || to === undefined) return withoutPeriod(count, observation, observedYears);
  if (to < from) {
    throw new ModelError(
      '/observedFrom',
      `The observation starts on ${isoDate(from)}, and ends before that, on ${isoDate(to)}.`,
    );
  }
  const exposure = exposed && exposureOver(from, to, request);
  const volumeIn = (month: number): number => exposure?.volumes.get(Math.floor(month / 12)) ?? 1;
  // Here the exposure is in days at the volume ahead.
  const counted = (by: Period) =>
    countsBy(by, from, to, (day) => countAtMost(days, day)).map((each) => ({
      ...each,
      exposure: (each.days * volumeIn(each.month)) / (exposure?.ahead ?? 1),
    }));
  const byYear = counted('year');
  const uncovered = byYear.find((each) => each.count > 0 && each.exposure === 0);
  if (uncovered) {
    throw new ModelError(
      '/exposure',
      `The volume of ${uncovered.month / 12} is 0, but it has claims (${uncovered.count}).`,
    );
  }
  const years = observedYears ?? (to - from + 1) / YEAR_DAYS;
  const meanVolume = byYear.reduce((sum, each) => sum + each.exposure, 0) / (to - from + 1);
  const rate = count / (years * meanVolume);
  const arrivals: ObservedArrivals = {
    years,
    standardError: Math.sqrt(count) / (years * meanVolume),
    from: isoDate(from),
    to: isoDate(to),
    ...(exposure && { exposureAhead: exposure.ahead }),
  };
  const warnings = [...observation.warnings, ...(exposure?.warnings ?? [])];
  if (days.length === 0) return { rate, yearlyCounts: [], arrivals, warnings };

  const [dispersion] = TESTED_PERIODS.filter((tested) => !period || PERIOD_MONTHS[tested] >= PERIOD_MONTHS[period])
    .flatMap((tested) => testDispersion(tested, counted(tested)) ?? [])
    .sort((a, b) => a.pValue - b.pValue);
  warnings.push(...dispersionWarnings(dispersion));
  if (!observedYears && byYear.every((each) => each.exposure > 0))
    warnings.push(...gapWarnings(days, from, to, period));
  if (days.length < count) {
    const message = `Claims without a readable date (${count - days.length} of ${count}) were fitted, and counted in the period of the others.`;
    warnings.push({ code: 'undated-claims', message });
  }
  arrivals.byYear = byYear.map(({ month, count, days }) => ({
    year: month / 12,
    count,
    days,
    ...(exposure && { exposure: (volumeIn(month) * days) / daysInYear(month / 12) }),
  }));
  const yearlyCounts = byYear.map((each) => ({
    year: each.month / 12,
    count: each.count,
    exposure: each.exposure / YEAR_DAYS,
  }));
  return { rate, yearlyCounts, arrivals: { ...arrivals, ...(dispersion && { dispersion }) }, warnings };
}
