import { AssessmentAnswer, AssessmentQuery, AssessmentRequest } from '../../../schemas/assessment.js';
import { EXAMPLE_AMOUNTS } from '../fitting/operations.js';
import { claimsUpload } from '../fitting/upload.js';
import { ModelError } from '../model-error.js';
import type { Operation, Upload } from '../operation.js';
import { riskChunkTasks } from '../simulation/simulate-ruin.js';
import { assess } from './assess.js';

/** The request is validated afterwards, as any other. */
function parseReinsurance(text: string): AssessmentRequest['reinsurance'] {
  try {
    return JSON.parse(text);
  } catch {
    const example = '{"type":"excess-of-loss","retention":50000,"loading":0.3}';
    throw new ModelError('/reinsurance', `In a query, \`reinsurance\` is JSON, such as ${example}, URL-encoded.`);
  }
}

const upload: Upload<AssessmentRequest> = {
  mediaTypes: claimsUpload.mediaTypes,
  query: AssessmentQuery,
  toRequest: (file, contentType, query) => ({
    ...claimsUpload.toRequest(file, contentType, query),
    ...(typeof query.reinsurance === 'string' && { reinsurance: parseReinsurance(query.reinsurance) }),
  }),
};

const assessment: Operation<typeof AssessmentRequest, typeof AssessmentAnswer> = {
  name: 'assessment',
  summary: 'From claims to capital',
  description:
    'The capital that a history of claims calls for: the best figure, a 90% range that allows for the tail, the ' +
    'parameters and the counts, a prudent figure, and what drives them. Send the claims as JSON, or a CSV or xlsx ' +
    'file as the body with its options in the query.',
  request: AssessmentRequest,
  answer: AssessmentAnswer,
  examples: {
    amounts: {
      summary: 'Twelve made-up claims of two years, which leave the range wide',
      value: { amounts: EXAMPLE_AMOUNTS, observedYears: 2 },
    },
    reinsured: {
      summary: 'The same under a limit and a treaty, with the premium and the capital held',
      value: {
        amounts: EXAMPLE_AMOUNTS,
        observedYears: 2,
        policyLimit: 250_000,
        premiumRate: 90_000,
        reinsurance: { type: 'excess-of-loss', retention: 40_000, loading: 0.3 },
        surplus: 100_000,
      },
    },
  },
  upload,
  chunkTasks: riskChunkTasks,
  run: assess,
};

export const assessmentOperations: readonly Operation[] = [assessment];
