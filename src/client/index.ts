export { LundbergClient, type WaitOptions } from './client.js';
export { ProblemError } from './problem-error.js';
export type { CallOptions, ClientOptions } from './transport.js';
export type { AnswerOf, Job, OperationName, PortfolioRequestOf, RequestOf, Schemas } from './types.js';
