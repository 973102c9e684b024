/** Values kept in order as they come, so that a quantile needs no sorting. For short lists that is also the quickest sort. */
export class Ranked {
  private readonly sorted: number[] = [];

  constructor(values: readonly number[] = []) {
    for (const value of values) this.add(value);
  }

  get count(): number {
    return this.sorted.length;
  }

  get median(): number {
    return this.quantile(0.5);
  }

  add(value: number): void {
    const { sorted } = this;
    let at = sorted.length;
    for (; at > 0 && (sorted[at - 1] ?? 0) > value; at--) sorted[at] = sorted[at - 1] ?? 0;
    sorted[at] = value;
  }

  /** Takes out a value that was added. */
  remove(value: number): void {
    this.sorted.splice(this.sorted.indexOf(value), 1);
  }

  /** NaN if there are no values. */
  quantile(share: number): number {
    return this.sorted[Math.round(share * (this.sorted.length - 1))] ?? NaN;
  }
}

export const quantile = (values: readonly number[], share: number) => new Ranked(values).quantile(share);

export const median = (values: readonly number[]) => quantile(values, 0.5);

export const mean = (values: readonly number[]) => values.reduce((a, b) => a + b, 0) / values.length;

/** Adds a value to a list that keeps only its newest `length`. */
export function remember<T>(list: T[], value: T, length: number): void {
  if (list.push(value) > length) list.shift();
}
