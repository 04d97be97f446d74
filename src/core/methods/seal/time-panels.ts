/**
 * Edges in time between which the law of the total claims is a polynomial to well within `tolerance`. The law changes
 * no faster than the number of claims does, on the scale of its standard deviation.
 *
 * @param horizons Rising, in expected claims.
 * @param rate Claims for each one expected, after tilting.
 */
export function timePanels(horizons: readonly number[], rate: number, tolerance: number): number[] {
  const width = 2.5 * (tolerance / 1e-4) ** (1 / 12);
  const last = horizons[horizons.length - 1];
  const edges = [0];
  for (let time = 0, next = 0; time < last && edges.length <= MAX_PANELS; edges.push(time)) {
    while (horizons[next] <= time) next++;
    // A short horizon has small probabilities, which a long panel's error would swamp.
    time = Math.min(last, 2 * horizons[next], time + (width * Math.sqrt(1 + rate * time)) / rate);
  }
  return edges;
}

/** More panels than any budget pays for. `timePanels` stops short of the horizon after this many. */
export const MAX_PANELS = 100_000;
