/** Bits of a place in the list: 2²¹ is more than the most rows that are read. */
const PLACE_MASK = 2 ** 21 - 1;
const LOW_WORD = new Uint32Array(Float64Array.of(1).buffer)[0] === 0 ? 0 : 1;

/**
 * The places of positive `amounts` in rising order, with ties settled by the other lists in turn and NaN first.
 * A sort with a comparator takes a second for a million. So each place is written into the last bits of its amount,
 * those are sorted natively, and only amounts that agree in all other bits are compared.
 */
export function risingOrder(amounts: Float64Array, ...others: readonly Float64Array[]): Uint32Array {
  const keys = amounts.slice();
  const words = new Uint32Array(keys.buffer);
  for (let i = 0; i < keys.length; i++) words[2 * i + LOW_WORD] = (words[2 * i + LOW_WORD] & ~PLACE_MASK) | i;
  keys.sort();
  const order = new Uint32Array(keys.length);
  for (let i = 0; i < keys.length; i++) {
    order[i] = words[2 * i + LOW_WORD] & PLACE_MASK;
    words[2 * i + LOW_WORD] &= ~PLACE_MASK;
  }
  const lists = [amounts, ...others];
  const compare = (a: number, b: number): number => {
    for (const list of lists) {
      if (!Object.is(list[a], list[b])) return list[a] < list[b] || Number.isNaN(list[a]) ? -1 : 1;
    }
    return 0;
  };
  for (let start = 0, end = 1; start < keys.length; start = end++) {
    while (keys[end] === keys[start]) end++;
    if (end - start > 2) order.subarray(start, end).sort(compare);
    else if (end - start === 2 && compare(order[start], order[start + 1]) > 0) order.subarray(start, end).reverse();
  }
  return order;
}

export function isConstant(list: Float64Array): boolean {
  for (let i = 1; i < list.length; i++) if (list[i] !== list[0]) return false;
  return true;
}

export function inOrder(list: Float64Array, order: Uint32Array): Float64Array {
  if (isConstant(list)) return list;
  const sorted = new Float64Array(list.length);
  for (let i = 0; i < list.length; i++) sorted[i] = list[order[i]];
  return sorted;
}
