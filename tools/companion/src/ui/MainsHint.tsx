import { useComputed } from '@preact/signals';
import type { App } from '../app/app.ts';

/** Says so when the signal shows the other mains frequency, and offers to set it. */
export function MainsHint({ app }: { app: App }) {
  const seen = useComputed(() => (app.analyser.value?.windows.value ? app.analyser.value.mainsHz() : undefined)).value;
  const current = app.headband.settings.value;
  if (!seen || !current || seen === current.mainsHz) return null;
  const correct = () => app.run(app.headband.configure({ type: 'setSettings', current, wanted: { ...current, mainsHz: seen } }));
  return (
    <div class="card offer" role="status">
      <p>
        The mains here looks like {seen} Hz, but the headband is set to {current.mainsHz} Hz.
      </p>
      <button onClick={correct}>Use {seen} Hz</button>
    </div>
  );
}
