export type ModelErrorCode = 'invalid-model' | 'limit-exceeded' | 'unsupported-method';

/** A well-formed request that makes no sense or passes a limit. It becomes a 422. */
export class ModelError extends Error {
  /**
   * @param pointer JSON Pointer to the field at fault, such as `/model/claims/shape`.
   * @param message The value, the rule, and what to change.
   */
  constructor(
    readonly pointer: string,
    message: string,
    readonly code: ModelErrorCode = 'invalid-model',
  ) {
    super(message);
  }
}
