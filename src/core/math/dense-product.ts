import { zeros } from './small-arrays.js';

/** A part of a matrix that is stored row by row: its entry (i, j) is `values[start + i * stride + j]`. */
export interface Block {
  readonly values: Float64Array;
  readonly start: number;
  readonly stride: number;
}

/** Whoever pays for work, at about a nanosecond a unit. */
export interface Payer {
  spend(units: number): void;
}

/** The range of a packed strip outside which all is 0. */
interface Strip {
  readonly from: number;
  readonly to: number;
}

// A tile of the product is 2 by 3: with more, the compiler no longer keeps its sums in registers.
const HEIGHT = 2;
const WIDTH = 3;
// A strip of this depth stays in the fastest cache, and this many strips in the next.
const DEPTH = 256;
const STRIPS = 64;

const leftStrip = new Float64Array(WIDTH * DEPTH);
const rightStrips = new Float64Array(WIDTH * DEPTH * STRIPS);
const tile = new Float64Array(HEIGHT * WIDTH);

/** The product of two matrices stored row by row, where `left` has `inner` columns and `right` as many rows. */
export function denseProduct(left: Float64Array, right: Float64Array, inner: number, work?: Payer): Float64Array {
  const [rows, columns] = [left.length / inner, right.length / inner];
  const product = zeros(rows * columns);
  const whole = (values: Float64Array, stride: number): Block => ({ values, start: 0, stride });
  const cost = addProduct(whole(product, columns), 1, whole(left, inner), whole(right, columns), rows, inner, columns);
  work?.spend(cost + 2 * product.length);
  return product;
}

/**
 * Adds `factor` × `left` × `right` to `out`, which must not overlap them, and returns the work that it took. Zeros
 * outside a band or a triangle cost little.
 */
export function addProduct(
  out: Block,
  factor: number,
  left: Block,
  right: Block,
  rows: number,
  inner: number,
  columns: number,
): number {
  let work = 1.2 * inner * (columns + rows * Math.ceil(columns / (WIDTH * STRIPS)));
  for (let k = 0; k < inner; k += DEPTH) {
    const depth = Math.min(DEPTH, inner - k);
    for (let first = 0; first < columns; first += WIDTH * STRIPS) {
      const end = Math.min(columns, first + WIDTH * STRIPS);
      const strips: Strip[] = [];
      for (let j = first; j < end; j += WIDTH) {
        const from = right.start + k * right.stride + j;
        strips.push(pack(right.values, from, 1, right.stride, end - j, depth, rightStrips, (j - first) * depth));
      }
      for (let i = 0; i < rows; i += HEIGHT) {
        const height = Math.min(HEIGHT, rows - i);
        const own = pack(left.values, left.start + i * left.stride + k, left.stride, 1, height, depth, leftStrip, 0);
        for (let strip = 0, j = first; j < end; strip++, j += WIDTH) {
          const from = Math.max(own.from, strips[strip].from);
          const to = Math.min(own.to, strips[strip].to);
          if (from >= to) continue;
          multiplyStrips(from, to, (j - first) * depth);
          addTile(out, i, j, factor, height, end - j);
          work += 0.55 * (to - from) + 14;
        }
      }
    }
  }
  return work + 0.3 * rows * columns * Math.ceil(inner / DEPTH);
}

/** Interleaves a tile's rows or columns in `packed` from `start` on, with zeros past the `lines` that are left. */
function pack(
  values: Float64Array,
  first: number,
  lineStep: number,
  depthStep: number,
  lines: number,
  depth: number,
  packed: Float64Array,
  start: number,
): Strip {
  let from = 0;
  let to = 0;
  for (let k = first, at = 0; at < WIDTH * depth; k += depthStep, at += WIDTH) {
    const a = values[k];
    const b = lines > 1 ? values[k + lineStep] : 0;
    const c = lines > 2 ? values[k + 2 * lineStep] : 0;
    packed[start + at] = a;
    packed[start + at + 1] = b;
    packed[start + at + 2] = c;
    if (a === 0 && b === 0 && c === 0) continue;
    if (to === 0) from = at;
    to = at + WIDTH;
  }
  return { from, to };
}

function multiplyStrips(from: number, to: number, rightStart: number): void {
  let s00 = 0;
  let s01 = 0;
  let s02 = 0;
  let s10 = 0;
  let s11 = 0;
  let s12 = 0;
  // `| 0` spares each index a test for overflow.
  for (let i = from | 0, j = (rightStart + from) | 0; i < to; i = (i + WIDTH) | 0, j = (j + WIDTH) | 0) {
    const r0 = rightStrips[j];
    const r1 = rightStrips[(j + 1) | 0];
    const r2 = rightStrips[(j + 2) | 0];
    const l0 = leftStrip[i];
    s00 += l0 * r0;
    s01 += l0 * r1;
    s02 += l0 * r2;
    const l1 = leftStrip[(i + 1) | 0];
    s10 += l1 * r0;
    s11 += l1 * r1;
    s12 += l1 * r2;
  }
  tile[0] = s00;
  tile[1] = s01;
  tile[2] = s02;
  tile[3] = s10;
  tile[4] = s11;
  tile[5] = s12;
}

function addTile(out: Block, row: number, column: number, factor: number, rows: number, columns: number): void {
  const { values, start, stride } = out;
  for (let i = 0; i < rows; i++) {
    const at = start + (row + i) * stride + column;
    values[at] += factor * tile[WIDTH * i];
    if (columns > 1) values[at + 1] += factor * tile[WIDTH * i + 1];
    if (columns > 2) values[at + 2] += factor * tile[WIDTH * i + 2];
  }
}
