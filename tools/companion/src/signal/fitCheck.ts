import { signal } from '@preact/signals';
import { type Block, frameOf, type Montage } from './block.ts';
import { Bridge } from './bridge.ts';
import { Quality, type Unfit } from './quality.ts';

/** Judges a stream's electrodes for the Fit screen, by the limits that a baseline will hold them to. */
export class FitCheck {
  /** Nothing until there is enough signal to judge. */
  readonly unfit = signal<readonly Unfit[] | undefined>(undefined);
  private readonly quality: Quality;
  private readonly bridge = new Bridge();
  private end: number | undefined;

  constructor(private readonly montage: Montage) {
    this.quality = new Quality(montage);
  }

  push(block: Block): void {
    const { at, frames, badChannels } = block;
    const lost = at - (this.end ?? at);
    this.end = at + frames;
    const guesses = lost === 0 ? [] : this.bridge.span(lost, frameOf(block, 0, this.montage));
    if (!guesses) this.quality.restart();
    for (const frame of guesses ?? []) this.quality.push(frame, badChannels);
    for (let index = 0; index < frames; index++) {
      const frame = frameOf(block, index, this.montage);
      this.bridge.push(frame);
      this.quality.push(frame, badChannels);
    }
    this.unfit.value = this.quality.unfit;
  }
}
