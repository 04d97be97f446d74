import { Type } from '@sinclair/typebox';
import { object } from './named.js';

export const Health = object('Health', 'The answer of a probe that passes.', {
  status: Type.Literal('ok', { description: 'Always `ok`.' }),
  engineVersion: Type.String({ description: 'Changes whenever the numerics do.' }),
});
