/** In spreads of the values that set the threshold. */
const MARGIN = 0.2;

/**
 * Keeps a reward from chattering. It begins a margin past the threshold and ends a margin short of it, and either state
 * lasts at least the dwell time. A change passes at once and is then held, since waiting before it would add to the delay.
 * A longer time alone would be as calm, but the reward would then say little about the rhythm.
 */
export class Dwell {
  on = false;
  private readonly margin: number;
  private framesLeft = 0;
  private inhibitedFrames = 0;

  constructor(private readonly dwellFrames: number) {
    this.margin = dwellFrames > 0 ? MARGIN : 0;
  }

  /** Call it at every frame. */
  follow(lead: number, inhibited: boolean): void {
    this.inhibitedFrames = inhibited ? this.inhibitedFrames + 1 : 0;
    // An inhibit band keeps a reward from beginning at once, but must last the dwell time to end one.
    const earned = this.on ? lead > -this.margin && this.inhibitedFrames <= this.dwellFrames : lead > this.margin && !inhibited;
    if (--this.framesLeft > 0 || earned === this.on) return;
    this.on = earned;
    this.framesLeft = this.dwellFrames;
  }

  /** A pause ends a reward at once. */
  drop(): void {
    this.on = false;
    this.framesLeft = 0;
  }
}
