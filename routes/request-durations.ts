const NAME = 'lundberg_http_request_duration_seconds';
const BOUNDS = [0.001, 0.005, 0.025, 0.1, 0.25, 1, 2.5, 10, Infinity];

interface Series {
  readonly labels: { method: string; route: string; status: number };
  /** One count for each bucket, without the buckets before it. */
  readonly counts: number[];
  seconds: number;
}

interface Sample {
  metricName: string;
  labels: Record<string, string | number>;
  value: number;
}

/** A histogram for a prom-client registry. The library's own checks and hashes the labels at every request. */
export class RequestDurations {
  readonly name = NAME;
  readonly #byRoute = new Map<string, Series[]>();

  observe(method: string, route: string, status: number, seconds: number): void {
    const series = this.#series(method, route, status);
    series.counts[BOUNDS.findIndex((bound) => seconds <= bound)]++;
    series.seconds += seconds;
  }

  get(): { name: string; help: string; type: string; values: Sample[] } {
    const values = [...this.#byRoute.values()].flat().flatMap(samplesOf);
    return { name: NAME, help: 'Time from a request to its answer.', type: 'histogram', values };
  }

  #series(method: string, route: string, status: number): Series {
    const known = this.#byRoute.get(route) ?? [];
    for (const series of known) if (series.labels.status === status && series.labels.method === method) return series;
    const series = { labels: { method, route, status }, counts: BOUNDS.map(() => 0), seconds: 0 };
    this.#byRoute.set(route, [...known, series]);
    return series;
  }
}

function samplesOf({ labels, counts, seconds }: Series): Sample[] {
  let total = 0;
  const buckets = BOUNDS.map((bound, index) => {
    total += counts[index];
    return { metricName: `${NAME}_bucket`, labels: { le: bound < Infinity ? bound : '+Inf', ...labels }, value: total };
  });
  return [
    ...buckets,
    { metricName: `${NAME}_sum`, labels, value: seconds },
    { metricName: `${NAME}_count`, labels, value: total },
  ];
}
