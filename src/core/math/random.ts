/** A stream of random numbers. */
export interface Random {
  /** Uniform on (0, 1), ends excluded, with 53 random bits. */
  uniform(): number;
  /** Exponential with mean 1. */
  exponential(): number;
  /** Normal with mean 0 and variance 1. */
  normal(): number;
}
