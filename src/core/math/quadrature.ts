/** Nodes and weights on [0, 1]. */
export interface Rule {
  readonly nodes: Float64Array;
  readonly weights: Float64Array;
}

/** Writes the Legendre polynomials P₀(x), P₁(x), ... into all of `out`. */
function legendreValues(x: number, out: Float64Array): void {
  out[0] = 1;
  out[1] = x;
  for (let n = 2; n < out.length; n++) out[n] = ((2 * n - 1) * x * out[n - 1] - (n - 1) * out[n - 2]) / n;
}

const gaussRules = new Map<number, Rule>();

/** The Gauss-Legendre rule with `size` nodes, exact for polynomials of degree below twice that. */
export function gaussLegendre(size: number): Rule {
  const known = gaussRules.get(size);
  if (known) return known;
  const rule = { nodes: new Float64Array(size), weights: new Float64Array(size) };
  const values = new Float64Array(size + 1);
  for (let i = 0; i < size; i++) {
    let x = -Math.cos((Math.PI * (i + 0.75)) / (size + 0.5));
    let slope = 1;
    for (let newtonStep = 0; newtonStep < 8; newtonStep++) {
      legendreValues(x, values);
      slope = (size * (x * values[size] - values[size - 1])) / (x * x - 1);
      x -= values[size] / slope;
    }
    rule.nodes[i] = (1 + x) / 2;
    rule.weights[i] = 1 / ((1 - x * x) * slope * slope);
  }
  gaussRules.set(size, rule);
  return rule;
}

export function applyRule({ nodes, weights }: Rule, f: (x: number) => number, from: number, to: number): number {
  const width = to - from;
  let sum = 0;
  for (let i = 0; i < nodes.length; i++) sum += weights[i] * f(from + width * nodes[i]);
  return sum * width;
}

interface Piece {
  from: number;
  to: number;
  left: number;
  right: number;
  error: number;
}

const MAX_SPLITS = 2000;

/**
 * The integral of `f` from the first edge to the last, halving the worst piece until the relative tolerance is met.
 * Give an edge at every kink, and enough of them that no narrow peak hides between two.
 */
export function integrate(f: (x: number) => number, edges: ArrayLike<number>, tolerance: number = 1e-13): number {
  const rule = gaussLegendre(10);
  const piece = (from: number, to: number, whole: number): Piece => {
    const middle = (from + to) / 2;
    const left = applyRule(rule, f, from, middle);
    const right = applyRule(rule, f, middle, to);
    return { from, to, left, right, error: Math.abs(left + right - whole) };
  };
  const pieces: Piece[] = [];
  for (let i = 1; i < edges.length; i++) {
    if (edges[i] > edges[i - 1]) pieces.push(piece(edges[i - 1], edges[i], applyRule(rule, f, edges[i - 1], edges[i])));
  }
  for (let splits = 0; ; splits++) {
    let [total, size, error, worst] = [0, 0, 0, 0];
    for (let i = 0; i < pieces.length; i++) {
      total += pieces[i].left + pieces[i].right;
      size += Math.abs(pieces[i].left) + Math.abs(pieces[i].right);
      error += pieces[i].error;
      if (pieces[i].error > pieces[worst].error) worst = i;
    }
    if (!(error > tolerance * size) || splits === MAX_SPLITS) return total;
    const { from, to, left, right } = pieces[worst];
    const middle = (from + to) / 2;
    pieces[worst] = piece(from, middle, left);
    pieces.push(piece(middle, to, right));
  }
}
