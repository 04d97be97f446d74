import type { JobRecord, StoredItem } from './job-store.js';
import type { Jobs } from './jobs.js';
import type { Pool } from './pool/pool.js';

const PAGE_ITEMS = 500;

/** A finished batch as CSV. It is read twice, a page at a time: first for its columns, then for its lines. */
export async function batchCsv(job: JobRecord, jobs: Jobs, pool: Pool): Promise<AsyncIterable<Uint8Array>> {
  async function* pages(): AsyncGenerator<StoredItem[]> {
    for (let offset = 0; offset < job.total; ) {
      const items = await jobs.items(job, offset, PAGE_ITEMS);
      offset += items.length;
      yield items;
    }
  }

  const found = new Set<string>();
  for await (const items of pages()) {
    const { value } = await pool.run<string[]>('direct', { type: 'columns', items }).result;
    for (const column of value) found.add(column);
  }
  const last = ['problem.code', 'problem.detail'];
  const columns = [...[...found].filter((column) => !last.includes(column)), ...last];

  return (async function* () {
    for await (const items of pages()) {
      yield (await pool.run<Uint8Array>('direct', { type: 'csv', items, columns, header: items[0].index === 0 }).result)
        .value;
    }
  })();
}
