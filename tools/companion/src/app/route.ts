import { signal } from '@preact/signals';

const SCREENS = ['fit', 'live', 'train', 'history', 'settings', 'guide'] as const;
export type Screen = (typeof SCREENS)[number];

function read(): { screen: Screen; session?: string } {
  const [screen, session] = location.hash.slice(1).split('/');
  return { screen: SCREENS.find((name) => name === screen) ?? 'fit', session };
}

/** The place in the app lives in the fragment, so that Back works and a static host needs no rewrite rules. */
export const route = signal(read());
addEventListener('hashchange', () => (route.value = read()));

export function go(fragment: string): void {
  location.hash = fragment;
  route.value = read();
}
