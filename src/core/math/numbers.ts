export function finiteOrNull(value: number | undefined): number | null {
  return value !== undefined && Number.isFinite(value) ? value : null;
}

/** How many of the rising values are at most `x`. */
export function countAtMost(sorted: ArrayLike<number>, x: number): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] <= x) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The distinct values, rising. */
export function sortedDistinct(values: Iterable<number>): number[] {
  const list = [...values];
  const isRising = list.every((value, index) => index === 0 || value > list[index - 1]);
  return isRising ? list : [...new Set(list)].sort((a, b) => a - b);
}
