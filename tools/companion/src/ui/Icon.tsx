const SHAPES = {
  fit: 'M12 21a9 9 0 1 0 0-18 9 9 0 0 0 0 18ZM8 12.5l2.8 2.7L16 9.5',
  wave: 'M2 12h3l2.5-6 4 13 3.5-11 2 4h5',
  sun: 'M3 18h18M7 18a5 5 0 0 1 10 0M12 6v3M4.5 10.5l2 2M19.5 10.5l-2 2',
  history: 'M5 20v-6M12 20V5M19 20V10',
  settings: 'M4 7h9M17 7h3M4 17h3M11 17h9M15 9a2 2 0 1 0 0-4 2 2 0 0 0 0 4ZM9 19a2 2 0 1 0 0-4 2 2 0 0 0 0 4Z',
  bluetooth: 'm7 7.5 10 9-5 4.5V3l5 4.5-10 9',
  check: 'm5.5 12.5 4.5 4.5 8.5-9.5',
  tilde: 'M5 13.5q3.5-6 7-1.5t7-1.5',
  alert: 'M12 5.5v8M12 18.5h.01',
  cross: 'm6.5 6.5 11 11M17.5 6.5l-11 11',
  dots: 'M6 12h.01M12 12h.01M18 12h.01',
  back: 'm14.5 5-7 7 7 7',
  next: 'm9.5 5 7 7-7 7',
  plus: 'M5 12h14M12 5v14',
  minus: 'M5 12h14',
  pause: 'M9 6v12M15 6v12',
  download: 'M12 4v11M7.5 11l4.5 4.5 4.5-4.5M5 20h14',
  upload: 'M12 15V4M7.5 8.5 12 4l4.5 4.5M5 20h14',
  flag: 'M6 21V4h12l-3 4.5 3 4.5H6',
  bin: 'M4.5 7h15M9.5 7V4h5v3M6.5 7l1 13h9l1-13',
  sound: 'M4 9.5v5h3.5l4.5 4v-13l-4.5 4ZM15.5 9a4 4 0 0 1 0 6M18 6a8 8 0 0 1 0 12',
  muted: 'M4 9.5v5h3.5l4.5 4v-13l-4.5 4ZM16 9.5l5 5M21 9.5l-5 5',
};

export type IconName = keyof typeof SHAPES;

/** Decoration: the words beside it carry the meaning. */
export function Icon({ name, ...place }: { name: IconName; x?: number; y?: number }) {
  return (
    <svg class="icon" viewBox="0 0 24 24" width="24" height="24" aria-hidden="true" {...place}>
      <path d={SHAPES[name]} />
    </svg>
  );
}
