// The callers of bench/service-soak.js, and what they saw.
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { operations } from '#core/operations';
import { caller, eventually } from '../test/support/service.js';
import { closedForm, simulation } from './service.js';

export const KEYS = ['quiet', 'slow', 'mixed', 'hoarder'];

const ULTIMATE = '/v1/ruin/ultimate';
const SLOW_CALLS = 6;
const claimsFile = readFileSync(new URL('../examples/synthetic-claims.csv', import.meta.url));

const item = (request) => ({ operation: 'ruin/ultimate', request });
const anySurplus = () => 50 * Math.random();
/** Against the closed form for claims of mean 1 and a loading of 0.2. */
const isRight = ({ result }, surplus) =>
  Math.abs(result?.results[0].probability * 1.2 * Math.exp(surplus / 6) - 1) < 1e-9;

export function startCallers(url) {
  const seen = { statuses: {}, quietMs: [], quietFailures: 0, accepted: 0, lost: [], cutOff: 0 };
  /** Accepted jobs that are still to be checked, by id: the surplus of each item. */
  const owed = new Map();
  /** Odd while the server is meant to be away. */
  let epoch = 0;
  let isOver = false;

  /** Counts the answers. One that never came has the status `excused` or `cut off`. */
  const [quiet, slow, mixed, hoarder] = KEYS.map((key) => async (method, path, body, options) => {
    const began = epoch;
    try {
      const answer = await caller(url, { 'x-api-key': key }).send(method, path, body, options);
      seen.statuses[answer.status] = (seen.statuses[answer.status] ?? 0) + 1;
      return answer;
    } catch {
      const isExcused = options?.signal?.aborted || began % 2 === 1 || began !== epoch;
      if (!isExcused) seen.cutOff++;
      return { status: isExcused ? 'excused' : 'cut off' };
    }
  });

  async function callQuietly() {
    const start = performance.now();
    const { status } = await quiet('POST', ULTIMATE, closedForm(anySurplus()));
    if (status === 200) seen.quietMs.push(performance.now() - start);
    else if (status !== 'excused') seen.quietFailures++;
  }

  const callSlowly = () =>
    slow('POST', '/v1/ruin/finite-time', simulation({ seed: Math.floor(1e9 * Math.random()), maxPaths: 400_000 }));

  let turn = 0;
  async function callEverything() {
    const { name, examples, upload } = operations[turn++ % operations.length];
    await mixed('POST', `/v1/${name}`, Object.values(examples)[0].value);
    if (upload) await mixed('POST', `/v1/${name}`, claimsFile, { headers: { 'content-type': 'text/csv' } });
    await mixed('POST', ULTIMATE, JSON.stringify(closedForm(-1)).padEnd(500_000));
    await mixed('POST', '/v1/ruin/finite-time', simulation({ seed: turn }), { signal: AbortSignal.timeout(30) });
    await mixed('GET', '/metrics');
  }

  async function submit() {
    const surpluses = Array.from({ length: Math.random() < 0.1 ? 30 : 1 }, anySurplus);
    const items = surpluses.map((surplus) => item(closedForm(surplus)));
    const { status, json } = await (items.length > 1
      ? mixed('POST', '/v1/batches', { items })
      : mixed('POST', '/v1/jobs', items[0]));
    if (status !== 202) return;
    seen.accepted++;
    owed.set(json.id, surpluses);
  }

  async function collect() {
    for (const [id, surpluses] of owed) {
      const { status, json: job } = await mixed('GET', `/v1/jobs/${id}`);
      if (status !== 404 && !job?.finishedAt) continue;
      const items = job.batch ? (await mixed('GET', job.batch.results)).json?.items : [job];
      if (!items) continue;
      owed.delete(id);
      // Being refused for want of room, with the reason, is no loss.
      const isKept = (each, index) => isRight(each, surpluses[index]) || each.problem?.code === 'storage-exceeded';
      if (items.length !== surpluses.length || !items.every(isKept)) seen.lost.push(JSON.stringify(job));
      await mixed('GET', job.batch?.csv ?? `/v1/jobs/${id}/events`);
      if (Math.random() < 0.9) await mixed('DELETE', `/v1/jobs/${id}?purge=true`);
    }
  }

  /** Stores batches until the service refuses, keeps them for a while, and purges them. */
  async function fillStore() {
    const ids = [];
    for (let isFull = false; !isFull; ) {
      const items = Array.from({ length: 8 }, () =>
        item({ ...closedForm(0), surplus: Array.from({ length: 3000 }, anySurplus) }),
      );
      const { status, json } = await hoarder('POST', '/v1/batches', { items });
      isFull = status === 422;
      if (status === 202) {
        ids.push(json.id);
        const ended = async () => (await hoarder('GET', `/v1/jobs/${json.id}`)).json;
        await eventually(async () => (await ended())?.finishedAt);
        isFull = (await ended())?.batch?.failed > 0;
      } else await sleep(100);
    }
    await sleep(2000);
    for (const id of ids)
      await eventually(async () => [200, 404].includes((await hoarder('DELETE', `/v1/jobs/${id}?purge=true`)).status));
  }

  async function repeat(action, pauseMs) {
    while (!isOver) await Promise.all([action(), sleep(pauseMs)]);
  }
  const loops = [
    repeat(callQuietly, 40),
    ...Array.from({ length: SLOW_CALLS }, () => repeat(callSlowly, 100)),
    repeat(callEverything, 300),
    repeat(submit, 60),
    repeat(collect, 500),
  ];

  return {
    fillStore,
    /** Calls that fail meanwhile are not held against the service. */
    async excusing(outage) {
      epoch++;
      await outage();
      epoch++;
    },
    async stop() {
      isOver = true;
      await Promise.all(loops);
      await eventually(() => collect().then(() => owed.size === 0)).catch(() => seen.lost.push(...owed.keys()));
      return seen;
    },
  };
}
