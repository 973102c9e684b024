import type { Goal } from '../training/plan.ts';
import type { PauseReason } from '../training/gate.ts';

export const NOTHING = '–';

export function clock(seconds: number): string {
  const whole = Math.ceil(Number(seconds.toFixed(3)));
  return `${Math.floor(whole / 60)}:${String(whole % 60).padStart(2, '0')}`;
}

export const duration = (seconds: number) =>
  seconds < 59.5 ? `${Number(seconds.toFixed(seconds < 10 ? 1 : 0))} s` : `${Math.round(seconds / 60)} min`;

export const percent = (share: number | undefined) => (share === undefined ? NOTHING : `${Math.round(100 * share)}%`);

/** A gain over the baseline as a size and a word, so that no sign has to be read against the program's direction. */
export function gainParts(gain: number | undefined): { size: string; word?: 'better' | 'worse' } {
  const size = percent(gain && Math.abs(gain));
  return gain === undefined || size === '0%' ? { size } : { size, word: gain > 0 ? 'better' : 'worse' };
}

export function gainText(gain: number | undefined): string {
  const { size, word } = gainParts(gain);
  return word ? `${size} ${word}` : gain === undefined ? NOTHING : 'no change';
}

export const quantity = (value: number | undefined, goal: Goal) =>
  value === undefined ? NOTHING : goal.over ? value.toFixed(2) : `${value.toFixed(1)} µV`;

export const when = (milliseconds: number) =>
  new Date(milliseconds).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });

export const list = (items: readonly string[]) => new Intl.ListFormat('en-GB').format(items);

export const PAUSES: Record<PauseReason, { title: string; advice: string }> = {
  contact: { title: 'Poor contact', advice: 'Press the band gently into place.' },
  gap: { title: 'Signal lost', advice: 'Keep the phone near the headband.' },
  settling: { title: 'Signal settling', advice: 'Sit still for a moment.' },
  muscle: { title: 'Muscle tension', advice: 'Let your jaw and forehead go soft.' },
  movement: { title: 'Movement', advice: 'Rest your head and your eyes.' },
};
