import { localContext } from '#core/context';
import { selectClaims } from '#core/fitting/claims';
import { fitClaims } from '#core/fitting/fit-claims';
import { readRecords } from '#core/fitting/reading/read-request';
import { isoDate } from '#core/fitting/reading/table';
import { createRandom } from '#core/math/random';
import { ModelError } from '#core/model-error';

export const fit = (request) => fitClaims(request, localContext());

export const fitOf = (answer, family) => answer.fits.find((candidate) => candidate.family === family);

export const codes = ({ warnings }) => warnings.map(({ code }) => code);

/** Reads a file without fitting it. */
export function read(content, options = {}) {
  const request = { file: Buffer.from(content).toString('base64'), ...options };
  const claims = selectClaims(readRecords(request), request, {});
  const dates = claims.days && Array.from(claims.days, (day) => (Number.isNaN(day) ? null : isoDate(day)));
  return { ...claims, amounts: [...claims.amounts], limits: [...claims.limits], dates };
}

/** The `ModelError` that `action` throws, as "pointer: message". */
export function refusal(action) {
  try {
    action();
  } catch (error) {
    if (error instanceof ModelError) return `${error.pointer}: ${error.message}`;
    throw error;
  }
  return 'not refused';
}

export function draw(count, sampler, seed = 1) {
  const random = createRandom(seed);
  return Array.from({ length: count }, () => sampler(random));
}

export function near(t, found, wanted, relative, message) {
  t.ok(Math.abs(found - wanted) <= relative * Math.abs(wanted), `${message}: ${found} is about ${wanted}`);
}
