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
}

export function gradeOf(ohms: number | undefined, flagged: boolean): Grade {
  if (flagged || ohms === Infinity) return 'off';
  if (ohms === undefined) return 'unknown';
  return ohms <= GOOD_OHMS ? 'good' : ohms <= USABLE_OHMS ? 'usable' : 'poor';
}

export function ohmsText(ohms: number | undefined): string {
  if (ohms === undefined || ohms === Infinity) return '';
  return ohms < 999_500 ? `${Math.round(ohms / 1000)} kΩ` : `${(ohms / 1e6).toFixed(1)} MΩ`;
}

export function adviceFor({ name, grade }: Electrode): string | undefined {
  const onSkin = /^(fp|af)/i.test(name);
  if (grade === 'off') return 'Not touching. Seat it against the head and tighten the band; then check its lead.';
  if (grade === 'poor') {
    return onSkin
      ? 'Wipe the skin clean of make-up and oil, and dampen it a little.'
      : 'Part the hair under it, and add a drop of water or gel.';
  }
  return grade === 'usable' ? 'Press it gently; contact improves over a few minutes.' : undefined;
}

/** The 10–20 system seen from above, nose up: degrees clockwise from the nose, and a share of the outer ring's radius. */
const RIGHT_AND_MIDLINE: Record<string, readonly [number, number]> = {
  fpz: [0, 1],
  fp2: [22, 1],
  af8: [40, 1],
  af4: [24, 0.76],
  f8: [60, 1],
  f4: [42, 0.62],
  fz: [0, 0.5],
  t8: [98, 1],
  t4: [98, 1],
  c4: [90, 0.5],
  cz: [0, 0],
  tp10: [115, 1],
  p8: [128, 1],
  t6: [128, 1],
  p4: [138, 0.62],
  pz: [180, 0.5],
  po8: [142, 1],
  o2: [158, 1],
  oz: [180, 1],
};

/** Where an electrode goes on the map. Odd numbers mirror the next even one; other names go round an inner ring. */
export function placeOf(name: string, channel: number, channels: number): { x: number; y: number } {
  const [, letters = '', digits = ''] = /^([a-z]+)(\d*)/.exec(name.toLowerCase()) ?? [];
  const left = Number(digits) % 2 === 1;
  const key = left ? `${letters}${Number(digits) + 1}` : letters + digits;
  const known = Object.hasOwn(RIGHT_AND_MIDLINE, key) ? RIGHT_AND_MIDLINE[key] : undefined;
  const [degrees, radius] = known ?? [(360 * channel) / channels, 0.55];
  const angle = ((known && left ? -degrees : degrees) * Math.PI) / 180;
  return { x: radius * Math.sin(angle), y: -radius * Math.cos(angle) };
}
