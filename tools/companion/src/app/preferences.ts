import { effect, signal } from '@preact/signals';
import type { Eyes, Goal, Inhibit, Plan, ProgramId } from '../training/plan.ts';
import { PROGRAMS } from '../training/plan.ts';

const KEY = 'headband-preferences-1';

export interface Preferences {
  theme: 'system' | 'light' | 'dark';
  sound: boolean;
  cleaning: boolean;
  program: ProgramId;
  customGoal: Goal;
  /** The wearer's own choice of electrodes for each program. */
  channels: Partial<Record<ProgramId, string[]>>;
  baselineSeconds: number;
  trainingMinutes: number;
  targetPercent: number;
  eyes: Partial<Record<ProgramId, Eyes>>;
  /** Whether a headband has ever been connected. Until then the first screen is the guide. */
  introduced: boolean;
  /** Whether the practitioner's tools are shown. The four choices after it apply only then. */
  practitioner: boolean;
  participant: string;
  /** For each program, since a value means nothing to another. */
  thresholds: Partial<Record<ProgramId, Plan['threshold']>>;
  inhibits: readonly Inhibit[];
  closingSeconds: number;
  /** Where the last connection went: a Bluetooth device's id, or nothing for `headband app`. */
  deviceId?: string;
}

const DEFAULTS: Preferences = {
  theme: 'system',
  sound: true,
  cleaning: true,
  program: 'alpha',
  customGoal: PROGRAMS.custom.goal,
  channels: {},
  baselineSeconds: 60,
  trainingMinutes: 20,
  targetPercent: 60,
  eyes: {},
  introduced: false,
  practitioner: false,
  participant: '',
  thresholds: {},
  inhibits: [],
  closingSeconds: 0,
};

function load(): Preferences {
  try {
    return { ...DEFAULTS, ...(JSON.parse(localStorage.getItem(KEY) ?? '{}') as Partial<Preferences>) };
  } catch {
    return DEFAULTS;
  }
}

export const preferences = signal(load());

export function prefer(changes: Partial<Preferences>): void {
  preferences.value = { ...preferences.value, ...changes };
  try {
    localStorage.setItem(KEY, JSON.stringify(preferences.value));
  } catch {
    // With storage full or blocked, the choice still holds until the app closes.
  }
}

const systemDark = matchMedia('(prefers-color-scheme: dark)');
const systemTheme = signal<'light' | 'dark'>(systemDark.matches ? 'dark' : 'light');
systemDark.addEventListener('change', ({ matches }) => (systemTheme.value = matches ? 'dark' : 'light'));

/** Changes once the page's colours have, so that a canvas can read them. */
export const theme = signal<'light' | 'dark'>('light');

effect(() => {
  const chosen = preferences.value.theme === 'system' ? systemTheme.value : preferences.value.theme;
  document.documentElement.dataset.theme = chosen;
  const background = getComputedStyle(document.documentElement).getPropertyValue('--page');
  document.querySelector('meta[name=theme-color]')?.setAttribute('content', background);
  theme.value = chosen;
});
