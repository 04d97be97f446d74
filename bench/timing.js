import { localContext } from '#core/context';
import { operations } from '#core/operations';

const WARM_UP = { runs: 200, milliseconds: 700 };
const MEASURE = { runs: 101, milliseconds: 1500 };
const MIN_MEASURED_RUNS = 3;

/** Each run gets its own copy of the request, as it would over HTTP. */
function repeat(operation, request, { runs, milliseconds }, minRuns) {
  const samples = [];
  const deadline = performance.now() + milliseconds;
  while (samples.length < minRuns || (samples.length < runs && performance.now() < deadline)) {
    const [copy, context] = [structuredClone(request), localContext()];
    const start = performance.now();
    const { converged } = operation.run(copy, context);
    samples.push({ ms: performance.now() - start, work: context.work.limit - context.work.remaining, converged });
  }
  return samples.sort((a, b) => a.ms - b.ms);
}

export function operationNamed(name) {
  const operation = operations.find((each) => each.name === name);
  if (!operation) throw new Error(`There is no operation ${name}`);
  return operation;
}

/** The median run of an operation, warm and on this thread: its `ms`, its `work` and whether it `converged`. */
export function measure({ operation: name, request }) {
  const operation = operationNamed(name);
  repeat(operation, request, WARM_UP, 1);
  const samples = repeat(operation, request, MEASURE, MIN_MEASURED_RUNS);
  return samples[samples.length >> 1];
}
