import type { Cells } from '../claims/cells.js';
import type { Rule } from '../model.js';
import { RunningMeanSteering, runningMeanExponent } from './running-mean.js';
import { ShortMemorySteering, shortMemoryExponent } from './short-memory.js';
import { shortMemory } from './stretches.js';
import type { Steering } from './tilt.js';

/** The steering whose exponent gives the least Chernoff bound. */
export function steer(rule: Rule, cells: Cells, surplus: number, horizon: number): Steering {
  if (rule.type === 'running-mean') {
    const exponent = runningMeanExponent(cells, rule.loading, surplus, horizon);
    return new RunningMeanSteering(cells, rule.loading, exponent, surplus, horizon);
  }
  const memory = shortMemory(rule);
  return new ShortMemorySteering(cells, memory, shortMemoryExponent(cells, memory, surplus, horizon), surplus, horizon);
}
