/** A second-order section, transposed direct form II, designed by the bilinear transform. */
export class Biquad {
  private z1 = 0;
  private z2 = 0;

  private constructor(
    private readonly b0: number,
    private readonly b1: number,
    private readonly b2: number,
    private readonly a1: number,
    private readonly a2: number,
  ) {}

  /** `frequency` is a fraction of the sample rate. */
  static design(kind: 'lowPass' | 'highPass' | 'notch', frequency: number, q: number): Biquad {
    const k = Math.tan(Math.PI * frequency);
    const kk = k * k;
    const scale = 1 / (1 + k / q + kk);
    const [outer, middle] = ({ lowPass: [kk, 2 * kk], highPass: [1, -2], notch: [1 + kk, 2 * (kk - 1)] } as const)[kind];
    return new Biquad(outer * scale, middle * scale, outer * scale, 2 * (kk - 1) * scale, (1 - k / q + kk) * scale);
  }

  static firstOrderLowPass(frequency: number): Biquad {
    const k = Math.tan(Math.PI * frequency);
    return new Biquad(k / (1 + k), k / (1 + k), 0, (k - 1) / (1 + k), 0);
  }

  next(input: number): number {
    const output = this.b0 * input + this.z1;
    this.z1 = this.b1 * input - this.a1 * output + this.z2;
    this.z2 = this.b2 * input - this.a2 * output;
    return output;
  }

  clear(): void {
    this.z1 = this.z2 = 0;
  }
}

export const fourthOrderButterworth = (kind: 'lowPass' | 'highPass', frequency: number) =>
  [0.5412, 1.3066].map((q) => Biquad.design(kind, frequency, q));

/** Sections in a row. */
export class Cascade {
  constructor(private readonly sections: readonly Biquad[]) {}

  next(input: number): number {
    let value = input;
    for (const section of this.sections) value = section.next(value);
    return value;
  }

  /** Forgets the past. Call it after a gap. */
  restart(): void {
    for (const section of this.sections) section.clear();
  }
}

/** A high-pass for an electrode's voltage, and any sections after it. */
export class ElectrodeFilter extends Cascade {
  private origin: number | undefined;

  constructor(highPass: number, others: readonly Biquad[] = []) {
    super([Biquad.design('highPass', highPass, Math.SQRT1_2), ...others]);
  }

  override next(microvolts: number): number {
    // An electrode's offset is thousands of times the EEG; taken as a step from zero it would ring for seconds.
    this.origin ??= microvolts;
    return super.next(microvolts - this.origin);
  }

  override restart(): void {
    this.origin = undefined;
    super.restart();
  }
}
