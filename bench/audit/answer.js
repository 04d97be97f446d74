import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

/**
 * Loads the service that is built in a folder, by default this one. Gives a function that runs an operation, and returns
 * its `answer`, its `refusal` or its `fault`, with the CPU time that it took.
 */
export async function loadService(folder = fileURLToPath(new URL('../..', import.meta.url))) {
  const locate = createRequire(resolve(folder, 'package.json')).resolve;
  const [{ operations }, { localContext }, { ModelError }] = await Promise.all(
    ['operations', 'context', 'model-error'].map((name) => import(pathToFileURL(locate(`#core/${name}`)))),
  );
  return function attempt(name, request, workLimit) {
    const start = process.cpuUsage();
    const outcome = {};
    try {
      outcome.answer = operations
        .find((each) => each.name === name)
        .run(structuredClone(request), localContext(workLimit));
      outcome.fault = flawIn(outcome.answer, '');
    } catch (error) {
      if (error instanceof ModelError) outcome.refusal = `${error.pointer}: ${error.message}`;
      else outcome.fault = error.stack.split('\n').slice(0, 3).join(' ');
    }
    return { ...outcome, milliseconds: process.cpuUsage(start).user / 1000 };
  };
}

function flawIn(value, pointer) {
  if (typeof value === 'number') return Number.isFinite(value) ? undefined : `${pointer} is ${value}`;
  if (typeof value !== 'object' || value === null) return undefined;
  const { probability, interval } = value;
  if (typeof probability === 'number' && interval) {
    const isOrdered =
      0 <= interval.lower && interval.lower <= probability && probability <= interval.upper && interval.upper <= 1;
    if (!isOrdered) return `${pointer} has ${probability} in [${interval.lower}, ${interval.upper}]`;
  }
  for (const [key, part] of Object.entries(value)) {
    const flaw = flawIn(part, `${pointer}/${key}`);
    if (flaw) return flaw;
  }
  return undefined;
}
