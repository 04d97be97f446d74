import FFT from 'fft.js';

const transforms = new Map<number, FFT>();
// Larger tables are rebuilt when needed, so that a worker's memory stays small.
const LARGEST_KEPT_SIZE = 1 << 17;

export function nextPowerOfTwo(size: number): number {
  return 2 ** Math.ceil(Math.log2(Math.max(size, 4)));
}

/** The transform of a size that is a power of two. */
export function fftOfSize(size: number): FFT {
  const transform = transforms.get(size) ?? new FFT(size);
  if (size <= LARGEST_KEPT_SIZE) transforms.set(size, transform);
  return transform;
}
