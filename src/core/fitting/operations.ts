import { FitAnswer } from '../../../schemas/fit.js';
import { FitRequest } from '../../../schemas/fit-request.js';
import type { Operation } from '../operation.js';
import { fitClaims } from './fit-claims.js';
import { claimsUpload } from './upload.js';

export const EXAMPLE_AMOUNTS = [1250, 3400, 560, 18200, 940, 2750, 7100, 1630, 50000, 820, 4480, 2090];
const SMALL_FILE = 'Date;Amount\n15.01.2024;1.250,00\n02.03.2024;3.400,50\n21.06.2024;560,00\n30.11.2024;18.200,00\n';

const fit: Operation<typeof FitRequest, typeof FitAnswer> = {
  name: 'fit',
  summary: 'Fit a model to claims',
  description:
    'Fits claim distributions by maximum likelihood and ranks them by AIC, splices a generalized Pareto tail to the ' +
    'claims themselves, and estimates the arrival rate. `model` is ready for the ruin routes. Send the claims as ' +
    'JSON, or a CSV or xlsx file as the body with its options in the query.',
  request: FitRequest,
  answer: FitAnswer,
  examples: {
    amounts: { summary: 'Made-up claims of two years', value: { amounts: EXAMPLE_AMOUNTS, observedYears: 2 } },
    thresholdAndLimit: {
      summary: 'Claims below 500 are not reported, and the policy pays at most 50,000',
      value: {
        amounts: EXAMPLE_AMOUNTS,
        observedYears: 2,
        reportingThreshold: 500,
        policyLimit: 50000,
        families: ['lognormal', 'lomax'],
      },
    },
    file: { summary: 'A CSV file in base64, as a job takes it', value: { file: btoa(SMALL_FILE) } },
  },
  upload: claimsUpload,
  run: fitClaims,
};

export const fittingOperations: readonly Operation[] = [fit];
