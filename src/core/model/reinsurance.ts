import type { LayerSpec, ReinsuranceSpec, TreatySpec } from '../../../schemas/risk-model.js';
import type { Distribution } from '../distributions/distribution.js';
import { AMOUNT_ROUNDING, type Layer, PiecewiseLinear } from '../distributions/piecewise-linear.js';
import { meanRise, transformed } from '../distributions/transformed.js';
import { ModelError } from '../model-error.js';

const MIN_NET_CLAIM = 1e-290;

/** What reinsurance does to a claim and to the premium. Of a gross premium P, the reinsurers take share · P + price. */
export interface Cover {
  /** The net claim as a function of the gross one. */
  readonly retained: PiecewiseLinear;
  /** Above 0 only under a commission. */
  readonly share: number;
  /** In money per unit of time. */
  readonly price: number;
}

export const NO_COVER: Cover = { retained: PiecewiseLinear.affine(1), share: 0, price: 0 };

/** @param pointer Where the reinsurance stands in the request. */
export function coverOf(spec: ReinsuranceSpec, gross: Distribution, claimRate: number, pointer: string): Cover {
  const add = (cover: Cover, treaty: TreatySpec, at: string): Cover => {
    const priceOf = (ceded: PiecewiseLinear, loading: number, where: string): number =>
      (1 + loading) * meanCeded(gross, cover.retained.followedBy(ceded), where) * claimRate;
    if (treaty.type === 'quota-share') return withQuotaShare(cover, treaty, (...terms) => priceOf(...terms, at));
    const layers = treaty.type === 'tower' ? towerLayers(treaty.layers, `${at}/layers`) : [placedLayer(treaty, at)];
    const price = layers.reduce(
      (sum, layer) => sum + (layer.premium ?? priceOf(PiecewiseLinear.layer(layer), layer.loading, layer.pointer)),
      cover.price,
    );
    // A layer so high that its price underflows still cuts the tail off, which decides ruin from a large surplus.
    return { ...cover, retained: cover.retained.followedBy(PiecewiseLinear.netOf(layers)), price };
  };
  if (spec.type !== 'programme') return add(NO_COVER, spec, pointer);
  return spec.treaties.reduce((cover, treaty, i) => add(cover, treaty, `${pointer}/treaties/${i}`), NO_COVER);
}

function withQuotaShare(
  cover: Cover,
  { retained: kept, loading = 0, commission }: Extract<TreatySpec, { type: 'quota-share' }>,
  priceOf: (ceded: PiecewiseLinear, loading: number) => number,
): Cover {
  const retained = cover.retained.followedBy(PiecewiseLinear.affine(kept));
  if (commission === undefined) {
    return { ...cover, retained, price: cover.price + priceOf(PiecewiseLinear.affine(1 - kept), loading) };
  }
  // The premium that reaches the treaty is what the earlier ones leave.
  const taken = (1 - kept) * (1 - commission);
  return { retained, share: cover.share + taken * (1 - cover.share), price: (1 - taken) * cover.price };
}

interface PlacedLayer extends Layer {
  readonly loading: number;
  readonly premium?: number;
  readonly pointer: string;
}

function placedLayer({ limit = Infinity, share = 1, loading = 0, ...spec }: LayerSpec, pointer: string): PlacedLayer {
  return { ...spec, limit, share, loading, pointer };
}

function towerLayers(specs: readonly LayerSpec[], pointer: string): PlacedLayer[] {
  const layers = specs.map((spec, i) => placedLayer(spec, `${pointer}/${i}`)).sort((a, b) => a.retention - b.retention);
  layers.slice(1).forEach((layer, i) => {
    const { retention, limit } = layers[i];
    if (retention + limit <= layer.retention * (1 + AMOUNT_ROUNDING)) return;
    throw new ModelError(
      `${layer.pointer}/retention`,
      `This layer starts at ${layer.retention}, and the one from ${retention} ` +
        `${limit < Infinity ? `runs to ${retention + limit}` : 'has no limit'}, so they overlap. A layer's \`limit\` is ` +
        'its width. To apply one treaty to what another leaves, use a `programme`.',
    );
  });
  return layers;
}

function meanCeded(gross: Distribution, ceded: PiecewiseLinear, pointer: string): number {
  const mean = meanRise(gross, ceded);
  if (mean < Infinity) return mean;
  throw new ModelError(
    pointer,
    'The ceded claims have an infinite mean, so a `loading` gives the treaty no price. Use `excess-of-loss` with a ' +
      '`limit`, or give a quoted `premium` or a `commission`.',
  );
}

/** What the insurer keeps of a claim. */
export function netClaims(
  gross: Distribution,
  { retained }: Cover,
  spec: ReinsuranceSpec,
  pointer: string,
): Distribution {
  const net = transformed(gross, retained);
  if (!(gross.mean > MIN_NET_CLAIM) || net.mean > MIN_NET_CLAIM) return net;
  const field = { 'quota-share': 'retained', 'excess-of-loss': 'retention', tower: 'layers', programme: 'treaties' };
  throw new ModelError(
    `${pointer}/${field[spec.type]}`,
    `The treaty leaves a mean claim below ${MIN_NET_CLAIM}, too small to compute with. Retain more.`,
  );
}
