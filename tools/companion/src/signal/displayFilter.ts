import { Biquad, ElectrodeFilter, fourthOrderButterworth } from './biquad.ts';

export const HIGH_PASS_HZ = 0.5;
export const LOW_PASS_HZ = 35;
/** Wide, because the converter's clock can move the mains line by 2.5 %. */
const NOTCH_Q = 3;

/** One channel without its offset, drift and mains. */
export class DisplayFilter extends ElectrodeFilter {
  constructor(sampleRate: number, mainsHz: number) {
    super(HIGH_PASS_HZ / sampleRate, [
      Biquad.design('notch', mainsHz / sampleRate, NOTCH_Q),
      ...fourthOrderButterworth('lowPass', LOW_PASS_HZ / sampleRate),
    ]);
  }
}
