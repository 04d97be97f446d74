import type { FitAnswer } from '../api/types.js';
import { type Child, h } from '../dom.js';
import { formatCount, formatNumber } from '../format.js';

type Column = FitAnswer['source']['amountColumn'];

/** Isolated, so that a name written from right to left cannot reorder the words around it. */
const named = (name: string): HTMLElement => h('bdi', { class: 'name' }, name);

function column(found: Column): Child[] {
  return found ? [`column ${found.letter}`, found.heading && ', ', found.heading && named(found.heading)] : [];
}

/** What was read from the file, for the user to check before trusting a fit. */
export function sourceList(fileName: string, { source, count, total, arrivalRate, arrivals }: FitAnswer): HTMLElement {
  const combined = source.leftOut.find(({ reason }) => reason === 'combined')?.count ?? 0;
  const leftOut = source.rowsRead - source.rowsUsed - combined;
  const period = arrivals?.from && arrivals.to && ` from ${arrivals.from} to ${arrivals.to}`;
  const entries: Record<string, Child[]> = {
    File: [named(fileName)],
    Sheet: source.sheet ? [named(source.sheet)] : [],
    Amounts: column(source.amountColumn),
    Dates: column(source.dateColumn),
    'Policy limits': column(source.policyLimitColumn),
    Deductibles: column(source.deductibleColumn),
    'Claim numbers': column(source.claimColumn),
    Valuations: column(source.valuationColumn),
    'Filtered by': column(source.filterColumn),
    'Indexed to': source.indexedTo ? [source.indexedTo] : [],
    Used: [formatCount(count, 'claim'), leftOut > 0 && `, with ${formatCount(leftOut, 'row')} left out`],
    'Mean claim': [formatNumber(total / count)],
    Arrivals: arrivalRate === null ? [] : [`${formatNumber(arrivalRate)} a year`, period],
  };
  const given = Object.entries(entries).filter(([, value]) => value.length > 0);
  const items = given.map(([term, value]) => h('div', {}, h('dt', {}, term), h('dd', {}, ...value)));
  return h('dl', { class: 'summary' }, ...items);
}
