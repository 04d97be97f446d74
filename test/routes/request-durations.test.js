import { Histogram, Registry } from 'prom-client';
import t from 'tap';
import { RequestDurations } from '#routes/request-durations';

t.test("the histogram reads as prom-client's own", async (t) => {
  const [ours, theirs, durations] = [new Registry(), new Registry(), new RequestDurations()];
  ours.registerMetric(durations);
  const reference = new Histogram({
    name: 'lundberg_http_request_duration_seconds',
    help: 'Time from a request to its answer.',
    labelNames: ['method', 'route', 'status'],
    buckets: [0.001, 0.005, 0.025, 0.1, 0.25, 1, 2.5, 10],
    registers: [theirs],
  });
  t.equal(await ours.metrics(), await theirs.metrics());
  for (const labels of [
    { method: 'GET', route: '/a', status: 200 },
    { method: 'GET', route: '/a', status: 404 },
    { method: 'DELETE', route: '/a', status: 200 },
    { method: 'GET', route: '/b/:id', status: 200 },
  ]) {
    for (const seconds of [0, 0.001, 0.0011, 0.3, 0.3, 10, labels.status]) {
      durations.observe(labels.method, labels.route, labels.status, seconds);
      reference.observe(labels, seconds);
    }
  }
  t.equal(await ours.metrics(), await theirs.metrics());
});
