import type { FastifyInstance } from 'fastify';
import { Counter, collectDefaultMetrics, Gauge, type Metric, Registry } from 'prom-client';
import type { Service } from '../src/jobs/service.js';
import { RequestDurations } from './request-durations.js';
import { recordRequests } from './request-end.js';

type Samples = [labels: Record<string, string>, value: number][];

const LANES = ['direct', 'job'] as const;

/** `/metrics`, and the record of every request. */
export function metricsRoutes(app: FastifyInstance, service: Service): void {
  const registry = new Registry();
  collectDefaultMetrics({ register: registry });
  registerServiceMetrics(registry, service);
  const durations = new RequestDurations();
  registry.registerMetric(durations as unknown as Metric);
  recordRequests(app, durations);
  app.get('/metrics', async (_request, reply) => reply.type(registry.contentType).send(await registry.metrics()));
}

function registerServiceMetrics(registry: Registry, { calculator, cache, pool, jobs, engineVersion }: Service): void {
  function add(
    kind: typeof Gauge | typeof Counter,
    name: string,
    help: string,
    labelNames: string[],
    read: () => Samples | Promise<Samples>,
  ): void {
    const collect = async (): Promise<void> => {
      const samples = await read();
      metric.reset();
      for (const [labels, value] of samples) metric.inc(labels, value);
    };
    const metric: Gauge | Counter = new kind({
      name: `lundberg_${name}`,
      help,
      labelNames,
      collect,
      registers: [registry],
    });
  }
  const orElse = (value: Promise<number>, fallback: number): Promise<Samples> =>
    value.catch(() => fallback).then((sample) => [[{}, sample]]);

  add(Gauge, 'engine_info', 'The engine version, as a label.', ['version'], () => [[{ version: engineVersion }, 1]]);
  add(Counter, 'answers_total', 'Answers, by where they came from.', ['source'], () =>
    Object.entries(calculator.counts).map(([source, count]) => [{ source }, count]),
  );
  add(Gauge, 'cache_bytes', 'Size of the cache in memory.', [], () => [[{}, cache?.bytes ?? 0]]);
  add(Gauge, 'tasks_running', 'Tasks on a thread.', ['lane'], () =>
    LANES.map((lane) => [{ lane }, pool.running(lane)]),
  );
  add(Gauge, 'tasks_waiting', 'Tasks waiting for a thread.', ['lane'], () =>
    LANES.map((lane) => [{ lane }, pool.waiting(lane)]),
  );
  add(Counter, 'preemptions_total', 'Slow direct calls that gave way to another caller.', [], () => [
    [{}, pool.preemptions],
  ]);
  add(Counter, 'thread_crashes_total', 'Worker threads that crashed.', [], () => [[{}, pool.crashes]]);
  add(Gauge, 'jobs_unfinished', 'Queued and running jobs in the store; NaN while it is away.', [], () =>
    orElse(jobs.countUnfinished(), Number.NaN),
  );
  add(Gauge, 'store_free_bytes', 'Room for jobs in the store; NaN while it is away or full.', [], () =>
    orElse(jobs.check(), Number.NaN),
  );
  add(Gauge, 'store_up', 'Whether the job store takes writes.', [], () =>
    orElse(
      jobs.check().then(() => 1),
      0,
    ),
  );
}
