import { useState } from 'preact/hooks';
import type { App } from '../app/app.ts';
import { preferences } from '../app/preferences.ts';
import { Learning } from '../protocol/codes.ts';
import type { Montage } from '../signal/block.ts';
import { HIGH_PASS_HZ, LOW_PASS_HZ } from '../signal/displayFilter.ts';
import { Segments } from './controls.tsx';
import { list } from './format.ts';
import { Header } from './Header.tsx';
import type { View } from './livePlot.ts';
import { MainsHint } from './MainsHint.tsx';
import { SpectrumView } from './SpectrumView.tsx';
import { Traces } from './Traces.tsx';

const LEARNING: Partial<Record<number, string>> = {
  [Learning.settling]: 'The signal is settling.',
  [Learning.noBlinkYet]: 'Blink a few times, so that the headband learns your blink.',
  [Learning.learned]: 'The headband knows your blink and removes it.',
  [Learning.noFrontalSignal]: 'Blinks stay in: the forehead electrodes have no signal.',
  [Learning.frontalDuplicated]: 'Blinks stay in: the two forehead electrodes are bridged.',
};

const VIEWS = [
  ['cleaned', 'Cleaned'],
  ['raw', 'Raw'],
  ['both', 'Overlay'],
] as const;

export function LiveScreen({ app, montage }: { app: App; montage: Montage }) {
  const [view, setView] = useState<View | 'spectrum'>('cleaned');
  return (
    <>
      <Header title="Live" app={app} />
      <MainsHint app={app} />
      <Segments<typeof view>
        quiet
        label="Signal"
        value={view}
        onChange={setView}
        options={preferences.value.practitioner ? [...VIEWS, ['spectrum', 'Spectrum']] : VIEWS}
      />
      {view === 'spectrum' ? (
        app.analyser.value && <SpectrumView analyser={app.analyser.value} />
      ) : (
        <TraceView app={app} montage={montage} view={view} />
      )}
    </>
  );
}

function TraceView({ app, montage, view }: { app: App; montage: Montage; view: View }) {
  const [lane, setLane] = useState(100);
  const { status, badChannels, shed } = app.headband.stream;
  const among = (mask = 0) => montage.names.filter((_, channel) => mask & (1 << channel));
  const [off, flat] = [among(badChannels.value), among(status.value?.flatChannels)];
  const faults = [off.length > 0 && `No contact at ${list(off)}.`, flat.length > 0 && `No signal at ${list(flat)}.`].filter(
    Boolean,
  );
  // While the headband sheds work it reports cleaning as off, and the header says why.
  const cleaning = !preferences.value.cleaning
    ? 'Blink removal is off.'
    : !shed.value && LEARNING[status.value?.learning ?? Learning.settling];
  return (
    <>
      <section class="card live">
        {app.scope.value && <Traces scope={app.scope.value} names={montage.names} view={view} lane={lane} />}
        <p class="legend">
          {view !== 'raw' && <span class="key solid">Cleaned</span>}
          {view !== 'cleaned' && <span class={view === 'both' ? 'key raw dashed' : 'key raw'}>Raw</span>}
          <span class="key blink">Blink</span>
        </p>
      </section>
      <Segments
        quiet
        label="Microvolts between channels"
        value={lane}
        onChange={setLane}
        options={[50, 100, 200, 500].map((size) => [size, `${size} µV`])}
      />
      <p class="hint">
        {faults.join(' ') || cleaning}
        <br />
        {lane} µV a lane, {HIGH_PASS_HZ}–{LOW_PASS_HZ} Hz, without {montage.mainsHz} Hz mains.
      </p>
    </>
  );
}
