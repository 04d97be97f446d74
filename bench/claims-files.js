import { createRandom } from '#core/math/random';

/** Lognormal claims with a Pareto tail, nearly all different, over ten years. */
export function claims(count) {
  const random = createRandom(1);
  return Array.from({ length: count }, () => ({
    day: 16_436 + Math.floor(3653 * random.uniform()),
    amount: Math.round(100 * Math.exp(9 + random.normal() + 0.5 * random.exponential())) / 100,
  }));
}

export function csv(count) {
  const rows = claims(count).map(
    ({ day, amount }, i) => `${i + 1},${new Date(day * 864e5).toISOString().slice(0, 10)},${amount}`,
  );
  return { file: Buffer.from(`id,date,amount\n${rows.join('\n')}\n`).toString('base64') };
}

/** The request is made when first asked for, so that running other cases does not wait for a million rows. */
export function lazyCase(operation, name, makeRequest, targetMs) {
  let request;
  return {
    name,
    operation,
    targetMs,
    get request() {
      request ??= makeRequest();
      return request;
    },
  };
}
