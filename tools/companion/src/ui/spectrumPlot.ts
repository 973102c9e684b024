import uPlot from 'uplot';
import type { Analyser } from '../signal/analyser.ts';
import { BAND_LIMITS } from '../training/plan.ts';
import { axisStyle, colour, plainPlot } from './plot.ts';

/** The averaged spectrum of some channels in decibels, with a line at the alpha peak, kept up to date until `gone`. */
export function spectrumPlot(element: HTMLElement, gone: AbortSignal, analyser: Analyser, names: readonly string[]): uPlot {
  function markPeak(plot: uPlot): void {
    const hz = analyser.alphaPeakHz(names);
    if (hz === undefined) return;
    const { ctx, bbox } = plot;
    ctx.save();
    ctx.fillStyle = colour('raw');
    ctx.fillRect(plot.valToPos(hz, 'x', true) - uPlot.pxRatio, bbox.top, 2 * uPlot.pxRatio, bbox.height);
    ctx.restore();
  }

  const plot = new uPlot(
    {
      ...plainPlot(element),
      padding: [10, 22, 0, 0],
      scales: { x: { time: false, range: [0, BAND_LIMITS.highHz] } },
      axes: [
        { ...axisStyle(), size: 24, incrs: [10], values: (_, marks) => marks.map((hz) => `${hz} Hz`) },
        { ...axisStyle(), size: 34, space: 36 },
      ],
      series: [{}, { stroke: colour('accent'), width: 2.5, paths: uPlot.paths.spline?.(), points: { show: false } }],
      hooks: { drawAxes: [markPeak] },
    },
    [[], []],
    element,
  );
  const stop = analyser.windows.subscribe(() => {
    const bins = (analyser.power(names) ?? [])
      .map((power, bin) => ({ hz: bin * analyser.binHz, decibels: 10 * Math.log10(power / analyser.binHz) }))
      .filter(({ hz }) => hz > BAND_LIMITS.lowHz - analyser.binHz && hz <= BAND_LIMITS.highHz);
    plot.setData([bins.map(({ hz }) => hz), bins.map(({ decibels }) => decibels)]);
  });
  gone.addEventListener('abort', stop);
  return plot;
}
