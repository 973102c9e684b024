import type { Change } from '../history/change.ts';
import type { Fault } from '../signal/quality.ts';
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

const signed = (share: number) => `${share < 0 ? '−' : '+'}${percent(Math.abs(share))}`;

/** A change as a size and a word, so that no sign has to be read against the program's direction. */
export function changeText(change: Change | undefined): string {
  if (!change) return 'Too short to tell';
  return change.verdict === 'unclear' ? 'No clear change' : `${percent(Math.abs(change.estimate))} ${change.verdict}`;
}

export const changeRange = ({ estimate, low, high }: Change) =>
  `${signed(estimate)} from the baseline. Allowing for chance, ${signed(low)} to ${signed(high)}.`;

export const count = (number: number, noun: string) => `${number} ${noun}${number === 1 ? '' : 's'}`;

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
  unfit: { title: 'Unfit signal', advice: 'Seat the band again, and relax your face.' },
  disturbed: { title: 'Electrode disturbed', advice: 'Keep your hands off the band, and tighten it if it is loose.' },
  gaze: { title: 'Looking about', advice: 'Rest your gaze on one spot.' },
  flutter: { title: 'Eyelids fluttering', advice: 'Let your eyelids rest.' },
  closed: { title: 'Eyes closed', advice: 'Open them. If they are open, blink once.' },
};

/** What an electrode's fault is called, and its cure. */
export const FAULT_WORDS: Record<Fault, { word: string; advice: string }> = {
  faint: { word: 'too little signal', advice: 'Check its lead, and that no water or gel joins it to the reference.' },
  mains: { word: 'too much mains hum', advice: 'Dampen it and seat it again, and move away from chargers and cables.' },
  large: { word: 'more signal than a brain gives', advice: 'Sit still. Dampen it and the reference, and seat both again.' },
  muscle: { word: 'too much muscle', advice: 'Let your jaw, forehead and neck go soft.' },
  noise: { word: 'only noise', advice: 'Part the hair, dampen it and press it to the skin. Check the reference too.' },
};
