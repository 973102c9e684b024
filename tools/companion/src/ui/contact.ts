import type { Fault } from '../signal/quality.ts';
import { isOverEyes } from '../signal/sites.ts';
import { FAULT_WORDS } from './format.ts';
import type { IconName } from './Icon.tsx';

export type Grade = 'unknown' | 'good' | 'usable' | 'poor' | 'off';

/** Limits that suit dry electrodes. Gel brings an electrode far below the first. The desktop tools use the same two. */
const GOOD_OHMS = 200_000;
const USABLE_OHMS = 500_000;

export const GRADES: Record<Grade, { word: string; icon: IconName }> = {
  unknown: { word: 'Measuring', icon: 'dots' },
  good: { word: 'Good', icon: 'check' },
  usable: { word: 'Usable', icon: 'tilde' },
  poor: { word: 'Poor', icon: 'alert' },
  off: { word: 'Off', icon: 'cross' },
};

export interface Electrode {
  readonly name: string;
  readonly grade: Grade;
  readonly ohms?: number;
  /** What is wrong with its signal, where its contact does not explain that. */
  readonly fault?: Fault;
}

export function gradeOf(ohms: number | undefined, flagged: boolean): Grade {
  if (flagged || ohms === Infinity) return 'off';
  if (ohms === undefined) return 'unknown';
  return ohms <= GOOD_OHMS ? 'good' : ohms <= USABLE_OHMS ? 'usable' : 'poor';
}

/** A good contact whose signal is no EEG is a poor electrode. */
export function electrodeOf(name: string, ohms: number | undefined, flagged: boolean, fault: Fault | undefined): Electrode {
  const grade = gradeOf(ohms, flagged);
  return fault && grade !== 'off' && grade !== 'poor' ? { name, ohms, grade: 'poor', fault } : { name, ohms, grade };
}

export const verdictOn = ({ grade, fault }: Electrode) => (fault ? FAULT_WORDS[fault].word : GRADES[grade].word);

export function ohmsText(ohms: number | undefined): string {
  if (ohms === undefined || ohms === Infinity) return '';
  return ohms < 999_500 ? `${Math.round(ohms / 1000)} kΩ` : `${(ohms / 1e6).toFixed(1)} MΩ`;
}

export function adviceFor({ name, grade, fault }: Electrode): string | undefined {
  if (fault) return FAULT_WORDS[fault].advice;
  if (grade === 'off') return 'Not touching. Seat it against the head and tighten the band; then check its lead.';
  if (grade === 'poor') {
    return isOverEyes(name)
      ? 'Wipe the skin clean of make-up and oil, and dampen it a little.'
      : 'Part the hair under it, and add a drop of water or gel.';
  }
  return grade === 'usable' ? 'Press it gently; contact improves over a few minutes.' : undefined;
}
