export const MEGABYTE = 2 ** 20;

/** Levels of objects and lists in a request. A mixture within a mixture takes three. */
export const MAX_DEPTH = 64;
export const MAX_LIST_LENGTH = 5_000_000;
/** Objects and lists in one body. Each takes far more memory than the two bytes that spell it. */
export const MAX_CONTAINERS = 2_000_000;
export const MAX_REPORTED_ERRORS = 20;

/** A body up to this size takes about a millisecond to read, so the event loop does it. */
export const SMALL_BODY_BYTES = 32 * 1024;
