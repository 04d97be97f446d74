import type { Warning } from '../../../schemas/answer.js';
import type { ClaimsRequest } from '../../../schemas/fit-request.js';
import { ModelError } from '../model-error.js';
import { countsBy, firstDayOf } from './calendar.js';
import { dayOf } from './reading/date-text.js';
import { isoDate, listed, shown } from './reading/table.js';

/** The volume of business over a period of observation. */
export interface Exposure {
  readonly ahead: number;
  /** The yearly volume in each year of the period. */
  readonly volumes: ReadonlyMap<number, number>;
  readonly warnings: Warning[];
}

/** Volumes further apart than this are in different units, and would put the rate beyond what a model takes. */
const MAX_VOLUME_RATIO = 1e9;

const exposureError = (message: string): ModelError => new ModelError('/exposure', message);

export const daysInYear = (year: number): number => firstDayOf(12 * year + 12) - firstDayOf(12 * year);

/** Reads `2023:950,2024:1010`, the form that `exposure` has in a query. */
export function parseExposure(text: string): Record<string, number> {
  const volumes: Record<string, number> = {};
  for (const pair of text.split(/[,;]/)) {
    const [, year, volume] = /^\s*(\d{4})\s*[:=]\s*(\d+(?:\.\d+)?(?:e[-+]?\d{1,2})?)\s*$/i.exec(pair) ?? [];
    if (year === undefined) {
      throw exposureError(`"${shown(pair)}" is no year with a volume. Write \`exposure\` as 2023:950,2024:1010.5.`);
    }
    if (year in volumes) throw exposureError(`\`exposure\` has the year ${year} twice. Give each year one volume.`);
    volumes[year] = Number(volume);
  }
  return volumes;
}

/** The years of `exposure`, rising; undefined without one. */
export function exposureYears({ exposure, exposureAhead }: ClaimsRequest): number[] | undefined {
  if (!exposure) {
    if (exposureAhead === undefined) return undefined;
    throw exposureError('`exposureAhead` needs the `exposure` of the years observed, to compare it with.');
  }
  const keys = Object.keys(exposure);
  const odd = keys.find((key) => !/^\d{4}$/.test(key) || Number.isNaN(dayOf(Number(key), 1, 1)));
  if (odd !== undefined) throw exposureError(`"${shown(odd)}" is no year from 1700 to 2199. Write years as 2024.`);
  if (keys.length === 0) throw exposureError('`exposure` has no years. Give one volume for each year observed.');
  return keys.map(Number).sort((a, b) => a - b);
}

export function exposureOver(from: number, to: number, { exposure = {}, exposureAhead }: ClaimsRequest): Exposure {
  const observed = countsBy('year', from, to, () => 0).map(({ month, days }) => ({ year: month / 12, days }));
  const period = `${isoDate(from)} to ${isoDate(to)}`;
  const missing = observed.filter(({ year }) => exposure[year] === undefined).map(({ year }) => String(year));
  if (missing.length > 0) {
    throw exposureError(
      `\`exposure\` lacks ${listed(missing)}, and the observation runs from ${period}. Give every year a volume, or ` +
        'narrow the period with `observedFrom` and `observedTo`.',
    );
  }
  const volumes = new Map(observed.map(({ year }) => [year, exposure[year]]));
  const lastYear = observed[observed.length - 1].year;
  const ahead = exposureAhead ?? exposure[lastYear];
  if (ahead === 0) throw new ModelError('/exposureAhead', `The volume of ${lastYear} is 0. Give \`exposureAhead\`.`);
  const largest = Math.max(...volumes.values());
  if (!(largest < MAX_VOLUME_RATIO * ahead && ahead < MAX_VOLUME_RATIO * largest)) {
    throw exposureError(
      `The largest volume observed is ${largest}, and that ahead is ${ahead}. Give both in one unit.`,
    );
  }
  const warnings: Warning[] = [];
  if (exposureAhead === undefined) {
    const message = `The arrival rate is that at the volume of ${lastYear}, ${ahead}. For the year to come, set \`exposureAhead\`.`;
    warnings.push({ code: 'exposure-assumed', message });
  }
  const unused = Object.keys(exposure).filter((year) => !volumes.has(Number(year)));
  if (unused.length > 0) {
    const message =
      `The \`exposure\` of ${listed(unused)} was not used, as the observation runs from ${period}. If those years ` +
      'were observed and had no claims, set `observedFrom` and `observedTo`.';
    warnings.push({ code: 'unused-exposure', message });
  }
  const partial = observed.filter(({ year, days }) => days < 0.95 * daysInYear(year)).map(({ year }) => String(year));
  if (partial.length > 0) {
    const message =
      `Only part of ${partial.join(' and ')} was observed (${period}), so only that share of the year's \`exposure\` ` +
      'was counted. Give the volume of a whole year, even for such a year.';
    warnings.push({ code: 'partial-exposure', message });
  }
  return { ahead, volumes, warnings };
}
