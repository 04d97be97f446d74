import { type Break, breaksOf, shifted, strongest } from '../../fem/breakpoints.js';
import type { Survey } from './survey.js';

const GENERATIONS = 4;
const MOST_PER_GENERATION = 16;

/** The surpluses at which ψ may not be smooth: each claim moves a break up, and each wait or payment moves it down. */
export function findLandmarks({ model, flow }: Survey): Break[] {
  const { claims, arrivals, premium } = model;
  const [ofClaims, ofWaits] = [breaksOf(claims), strongest(breaksOf(arrivals.waiting), 8)];
  const ofPayments = premium.payments ? breaksOf(premium.payments.size) : [];
  const steps = premium.steps.slice(1, MOST_PER_GENERATION).map(({ from }) => ({ at: from, strength: 1 }));
  const beforeWait = (breaks: readonly Break[]): Break[] => [
    ...(arrivals.waiting.min === 0 ? breaks : []),
    ...shifted(breaks, ofPayments, -1),
    ...(flow.drains ? [] : strongest(breaks, MOST_PER_GENERATION)).flatMap((point) =>
      ofWaits.map(({ at, strength }) => ({ at: flow.retreat(point.at, at), strength: point.strength * strength })),
    ),
  ];
  let generation = beforeWait([...ofClaims, ...steps]);
  const all = [...ofClaims, ...generation];
  generation.push(...steps);
  for (let count = 0; count < GENERATIONS; count++) {
    const afterClaim = shifted(generation, ofClaims, 1);
    generation = strongest(beforeWait(afterClaim), MOST_PER_GENERATION);
    all.push(...generation, ...afterClaim.map(({ at, strength }) => ({ at, strength: 0.9 * strength })));
  }
  return strongest(all, 400);
}
