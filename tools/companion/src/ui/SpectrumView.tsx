import { useState } from 'preact/hooks';
import { prefer, preferences } from '../app/preferences.ts';
import { go } from '../app/route.ts';
import type { Analyser } from '../signal/analyser.ts';
import { suggestedChannels } from '../training/plan.ts';
import { Electrodes } from './fields.tsx';
import { list } from './format.ts';
import { usePlot } from './plot.ts';
import { spectrumPlot } from './spectrumPlot.ts';

/** As wide as the alpha program's own band. */
const HALF_BAND_HZ = 2;

export function SpectrumView({ analyser }: { analyser: Analyser }) {
  const { names } = analyser.montage;
  const [chosen, setChosen] = useState<readonly string[]>(() => suggestedChannels('alpha', names));
  const holder = usePlot((element, gone) => spectrumPlot(element, gone, analyser, chosen), [analyser, chosen]);
  const measured = analyser.windows.value > 0 && analyser.power(chosen) !== undefined;
  const peakHz = analyser.alphaPeakHz(chosen);

  function trainAround(hz: number): void {
    const centre = Math.round(2 * hz) / 2;
    const customGoal = { band: { lowHz: centre - HALF_BAND_HZ, highHz: centre + HALF_BAND_HZ }, direction: 'up' } as const;
    prefer({ program: 'custom', customGoal, channels: { ...preferences.value.channels, custom: [...chosen] } });
    go('train');
  }
  return (
    <>
      <section class="card live chart">
        <h2>
          {peakHz ? `Alpha peak at ${peakHz.toFixed(1)} Hz` : measured ? 'No clear alpha peak; try closed eyes' : 'Measuring'}
        </h2>
        <div class="plot" ref={holder} role="img" aria-label={`The spectrum of ${list(chosen)}`} />
        <p class="legend">dB over 1 µV²/Hz, geometric mean of ten seconds</p>
      </section>
      <Electrodes names={names} chosen={chosen} onChange={setChosen} />
      <button disabled={!peakHz} onClick={() => peakHz && trainAround(peakHz)}>
        Train around the peak
      </button>
    </>
  );
}
