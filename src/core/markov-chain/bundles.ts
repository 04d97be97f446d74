/** A bundle many times as likely as its neighbour may lie exactly on a jump of ψ, and is not moved to join it. */
const MAX_MOVED = 4;

/** Paths, in bundles of those that have arrived at one surplus. There may be millions, so they are not objects. */
export class Bundles {
  count = 0;
  surpluses: Float64Array;
  probabilities: Float64Array;

  constructor(room: number = 4) {
    this.surpluses = new Float64Array(room);
    this.probabilities = new Float64Array(room);
  }

  add(surplus: number, probability: number): void {
    if (this.count === this.surpluses.length) this.grow();
    this.surpluses[this.count] = surplus;
    this.probabilities[this.count++] = probability;
  }

  /**
   * By rising surplus, with those within `slack` of each other taken for one. It is quick on a few rising runs, and uses
   * these up. Those in one bin are joined too, at the least surplus or `atGreatest`.
   */
  merged(slack: number, binWidth: number = 0, atGreatest: boolean = false): Bundles {
    let starts = [0];
    for (let i = 1; i < this.count; i++) if (this.surpluses[i] < this.surpluses[i - 1]) starts.push(i);
    let [from, to]: Bundles[] = [this, starts.length > 1 ? new Bundles(this.count) : this];
    for (const { count } = this; starts.length > 1; [from, to] = [to, from]) {
      for (let run = 0; run < starts.length; run += 2)
        to.addMerged(from, starts[run], starts[run + 1] ?? count, starts[run + 2] ?? count);
      starts = starts.filter((_, run) => run % 2 === 0);
    }
    from.join(slack, Infinity, atGreatest);
    if (binWidth > slack) from.join(binWidth, MAX_MOVED, atGreatest);
    return from;
  }

  /** Adds two neighbouring runs of `source` as one. */
  private addMerged({ surpluses, probabilities }: Bundles, start: number, middle: number, end: number): void {
    for (let left = start, right = middle, at = start; at < end; at++) {
      const taken = right === end || (left < middle && surpluses[left] <= surpluses[right]) ? left++ : right++;
      this.surpluses[at] = surpluses[taken];
      this.probabilities[at] = probabilities[taken];
    }
    this.count = end;
  }

  private join(width: number, maxMoved: number, atGreatest: boolean): void {
    const { surpluses, probabilities } = this;
    let kept = 0;
    for (let i = 0, least = -Infinity; i < this.count; i++) {
      const isNear = surpluses[i] - least <= width;
      const ratio = isNear ? probabilities[i] / probabilities[kept - 1] : 0;
      if (isNear && !((atGreatest ? 1 / ratio : ratio) > maxMoved)) {
        probabilities[kept - 1] += probabilities[i];
        if (atGreatest) surpluses[kept - 1] = surpluses[i];
      } else {
        least = surpluses[i];
        surpluses[kept] = surpluses[i];
        probabilities[kept++] = probabilities[i];
      }
    }
    this.count = kept;
  }

  private grow(): void {
    const { surpluses, probabilities } = this;
    this.surpluses = new Float64Array(2 * this.count + 4);
    this.probabilities = new Float64Array(2 * this.count + 4);
    this.surpluses.set(surpluses);
    this.probabilities.set(probabilities);
  }
}
