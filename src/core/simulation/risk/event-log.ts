/** Keeps a log to some tens of megabytes. */
export const MAX_LOGGED_EVENTS = 2 ** 21;

/** The jumps of one path, in order. A claim has an amount of 0 or more, and a payment a negative one. */
export class EventLog {
  times = new Float64Array(256);
  amounts = new Float64Array(256);
  length = 0;

  push(time: number, amount: number): void {
    if (this.length === this.times.length) [this.times, this.amounts] = [doubled(this.times), doubled(this.amounts)];
    this.times[this.length] = time;
    this.amounts[this.length++] = amount;
  }

  /** Takes out the events from `from` up to `to`. */
  remove(from: number, to: number): void {
    this.times.copyWithin(from, to, this.length);
    this.amounts.copyWithin(from, to, this.length);
    this.length -= to - from;
  }
}

function doubled(values: Float64Array): Float64Array<ArrayBuffer> {
  const longer = new Float64Array(2 * values.length);
  longer.set(values);
  return longer;
}
