/** Seeded random numbers: Doty-Humphrey's generator sfc32, which is not the service's. */
export function randomNumbers(seed) {
  const state = Int32Array.of(seed % 2 ** 32, seed / 2 ** 32, 0x9e3779b9, 1);
  function uniform() {
    const sum = (state[0] + state[1] + state[3]++) | 0;
    state[0] = state[1] ^ (state[1] >>> 9);
    state[1] = state[2] + (state[2] << 3);
    state[2] = ((state[2] << 21) | (state[2] >>> 11)) + sum;
    return ((sum >>> 0) + 0.5) / 2 ** 32;
  }
  // Neighbouring seeds start out alike.
  for (let round = 0; round < 20; round++) uniform();

  const exponential = () => -Math.log(uniform());
  const normal = () => Math.sqrt(2 * exponential()) * Math.cos(2 * Math.PI * uniform());

  /** Marsaglia and Tsang (2000). */
  function gamma(shape) {
    if (shape < 1) return gamma(shape + 1) * uniform() ** (1 / shape);
    const d = shape - 1 / 3;
    for (;;) {
      const x = normal();
      const root = 1 + x / Math.sqrt(9 * d);
      const v = root * root * root;
      if (v > 0 && -exponential() < (x * x) / 2 + d - d * v + d * Math.log(v)) return d * v;
    }
  }

  /** An index drawn by these probabilities, or their count if they fall short of 1 and none is drawn. */
  function index(weights) {
    let [rest, at] = [uniform(), 0];
    for (; at < weights.length && rest >= weights[at]; at++) rest -= weights[at];
    return at;
  }

  return { uniform, exponential, normal, gamma, index };
}
