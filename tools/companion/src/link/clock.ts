/** Longer than any hold-up in a healthy stream. */
const SILENCE_MS = 5000;

/** A time by both clocks: the phone's, which can be set, and the page's, which may stand still while the phone sleeps. */
export interface Moment {
  readonly wall: number;
  readonly steady: number;
}

export const now = (): Moment => ({ wall: Date.now(), steady: performance.now() });

/** A moment from before the page was loaded, when only the phone's clock ran. */
export const momentAt = (wall: number): Moment => ({ wall, steady: performance.now() - Math.max(0, Date.now() - wall) });

/** Milliseconds since the latest samples. The phone's clock is heard only in a real silence, so setting it does no harm. */
export function since({ wall, steady }: Moment): number {
  const passed = performance.now() - steady;
  return passed < SILENCE_MS ? passed : Math.max(passed, Date.now() - wall);
}
