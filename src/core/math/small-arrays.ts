const POOL_SIZE = 1024;

let pool = new ArrayBuffer(0);
let used = POOL_SIZE;

/**
 * A new array of zeros. Short ones are cut from a shared buffer, since one of their own would cost ten times as much.
 * So do not hand the result's `buffer` on.
 */
export function zeros(length: number): Float64Array {
  if (length > POOL_SIZE / 4) return new Float64Array(length);
  if (used + length > POOL_SIZE) {
    pool = new ArrayBuffer(POOL_SIZE * Float64Array.BYTES_PER_ELEMENT);
    used = 0;
  }
  const array = new Float64Array(pool, used * Float64Array.BYTES_PER_ELEMENT, length);
  used += length;
  return array;
}
