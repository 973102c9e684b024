import { Biquad, Cascade, ElectrodeFilter } from './biquad.ts';
import { MAINS_HZ } from './block.ts';
import type { Band } from './spectrum.ts';

const HIGH_PASS_HZ = 1;
/** Narrow, so that a band may reach 45 Hz. */
const NOTCH_Q = 10;
/** A third-order Butterworth low-pass is halfway up a step after this many radians of its corner frequency. */
const HALF_STEP_RADIANS = 2.135;

const cornerHz = ({ lowHz, highHz }: Band) => (highHz - lowHz) / 2;

/** How long an envelope takes to show half of a change. A narrower band is slower. */
export const envelopeSeconds = (band: Band) => HALF_STEP_RADIANS / (2 * Math.PI * cornerHz(band));

/**
 * One channel's power in a band, sample by sample and from the past alone. The band's centre is shifted to 0 Hz, where
 * a third-order Butterworth low-pass keeps half its width on either side. Unlike a rectified band-pass, it has no ripple.
 */
export class Envelope {
  private readonly input: ElectrodeFilter;
  private readonly inPhase: Cascade;
  private readonly quadrature: Cascade;
  private readonly step: number;
  private angle = 0;

  constructor(band: Band, sampleRate: number) {
    const corner = cornerHz(band) / sampleRate;
    const lowPass = () => new Cascade([Biquad.firstOrderLowPass(corner), Biquad.design('lowPass', corner, 1)]);
    const notches = MAINS_HZ.map((hz) => Biquad.design('notch', hz / sampleRate, NOTCH_Q));
    this.input = new ElectrodeFilter(HIGH_PASS_HZ / sampleRate, notches);
    [this.inPhase, this.quadrature] = [lowPass(), lowPass()];
    this.step = (Math.PI * (band.lowHz + band.highHz)) / sampleRate;
  }

  /** Mean square, µV². */
  next(microvolts: number): number {
    const value = this.input.next(microvolts);
    this.angle = (this.angle + this.step) % (2 * Math.PI);
    return 2 * (this.inPhase.next(value * Math.cos(this.angle)) ** 2 + this.quadrature.next(value * Math.sin(this.angle)) ** 2);
  }

  restart(): void {
    for (const filter of [this.input, this.inPhase, this.quadrature]) filter.restart();
  }
}
