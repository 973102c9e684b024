import { effect, signal } from '@preact/signals';
import { type Choices, readChoices } from './choices.ts';

const KEY = 'headband-preferences-1';

function load(): Choices {
  try {
    return readChoices(localStorage.getItem(KEY));
  } catch {
    // Storage is blocked.
    return readChoices(null);
  }
}

export const preferences = signal(load());

/** Says whether the choice was stored. With storage full or blocked, it still holds until the app closes. */
export function prefer(changes: Partial<Choices>): boolean {
  preferences.value = { ...preferences.value, ...changes };
  try {
    localStorage.setItem(KEY, JSON.stringify(preferences.value));
    return true;
  } catch {
    return false;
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
