/**
 * Keeps a reward, and its absence, for long enough to notice. A change passes at once and is then held, so that it comes
 * no later than without a dwell time. The two holds are in the ratio of the target rate, which they would otherwise pull
 * towards a half; their mean is the dwell time.
 */
export class Dwell {
  on = false;
  private readonly holdFrames: { on: number; off: number };
  private framesLeft = 0;

  constructor(dwellFrames: number, targetRate: number) {
    this.holdFrames = { on: 2 * dwellFrames * targetRate, off: 2 * dwellFrames * (1 - targetRate) };
  }

  /** Call it at every frame. */
  follow(earned: boolean): void {
    if (--this.framesLeft > 0 || earned === this.on) return;
    this.on = earned;
    this.framesLeft = this.holdFrames[earned ? 'on' : 'off'];
  }

  /** A pause ends a reward at once. */
  drop(): void {
    this.on = false;
    this.framesLeft = 0;
  }
}
