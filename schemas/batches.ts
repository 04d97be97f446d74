import { Type } from '@sinclair/typebox';
import { anyAnswer, JobEnvelope } from './jobs.js';
import { object, oneOfStrings, ref } from './named.js';
import { Problem } from './problem.js';

export const MAX_BATCH_ITEMS = 10_000;

export const itemLabel = Type.Optional(
  Type.String({ maxLength: 200, description: 'Your own name for the item, repeated beside its result.' }),
);

export const BatchItemEnvelope = Type.Object(
  { ...JobEnvelope.properties, label: itemLabel },
  { additionalProperties: false },
);

/** What is checked of a batch as a whole. Whatever is wrong within an item fails that item alone. */
export const BatchEnvelope = Type.Object(
  {
    items: Type.Array(Type.Unknown(), {
      minItems: 1,
      description: `Up to ${MAX_BATCH_ITEMS} computations, each \`{operation, request}\`.`,
    }),
  },
  { additionalProperties: false },
);

export const PageQuery = Type.Object(
  {
    offset: Type.Integer({ minimum: 0, maximum: MAX_BATCH_ITEMS, default: 0, description: 'Items to skip (a count).' }),
    limit: Type.Integer({
      minimum: 1,
      maximum: 1000,
      default: 100,
      description: 'Most items on the page (a count). A page of very large results has fewer.',
    }),
  },
  { additionalProperties: false },
);

const BatchItemResult = object('BatchItemResult', 'What became of one item of a batch.', {
  index: Type.Integer({ minimum: 0, description: "The item's place in the batch, counted from 0." }),
  label: itemLabel,
  operation: Type.Optional(Type.String({ description: 'What was asked for, if the item said so.' })),
  status: oneOfStrings(['pending', 'succeeded', 'failed', 'cancelled'], {
    description: '`cancelled`: the batch was cancelled before this item was done.',
  }),
  result: Type.Optional(anyAnswer("The operation's answer, if the item succeeded.")),
  problem: Type.Optional(ref(Problem, "Why the item failed. Its pointers lead into the item's `request`.")),
});

export const BatchPage = object('BatchPage', "Some of a batch's items, in the order in which they were sent.", {
  total: Type.Integer({ minimum: 1, description: 'Items in the whole batch (a count).' }),
  next: Type.Unsafe<string | null>({
    type: ['string', 'null'],
    description: 'Path of the next page; null on the last.',
  }),
  items: Type.Array(ref(BatchItemResult), { description: 'The items of this page.' }),
});
