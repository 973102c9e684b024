import uPlot from 'uplot';
import { type Scope, SCOPE_SECONDS } from '../signal/scope.ts';
import { axisStyle, colour, plainPlot } from './plot.ts';

export type View = 'cleaned' | 'raw' | 'both';

/** A trace may reach into its neighbours' lanes, as a blink does, but no further. */
const REACH_LANES = 1.4;
const FRAME_MS = 30;

/** The named channels in lanes, scrolling until `gone`. */
export function livePlot(
  element: HTMLElement,
  gone: AbortSignal,
  scope: Scope,
  names: readonly string[],
  view: View,
  laneMicrovolts: number,
): uPlot {
  const { sampleRate } = scope.montage;
  const versions = view === 'both' ? (['raw', 'cleaned'] as const) : [view];
  const traces = versions.flatMap((version) =>
    names.map((name, lane) => ({
      version,
      lane,
      channel: scope.montage.names.indexOf(name),
      values: new Array<number | null>(scope.length).fill(null),
    })),
  );
  const times = Array.from({ length: scope.length }, (_, i) => (i - scope.length) / sampleRate);
  const data: uPlot.AlignedData = [times, ...traces.map(({ values }) => values)];
  const [blinkShade, blinkMark] = [colour('shade'), colour('soft')];
  let end = 0;

  function markBlinks(plot: uPlot): void {
    const { ctx, bbox } = plot;
    const unit = uPlot.pxRatio;
    const xOf = (frame: number) => plot.valToPos(Math.min(0, Math.max(-SCOPE_SECONDS, (frame - end) / sampleRate)), 'x', true);
    ctx.save();
    for (const { at, frames } of scope.blinks) {
      const [left, right] = [xOf(at), xOf(at + frames)];
      if (right === left) continue;
      const middle = (left + right) / 2;
      ctx.fillStyle = blinkShade;
      ctx.fillRect(left, bbox.top, right - left, bbox.height);
      ctx.fillStyle = blinkMark;
      ctx.fill(new Path2D(`M${middle - 5 * unit} ${bbox.top - 9 * unit}h${10 * unit}l${-5 * unit} ${7 * unit}Z`));
    }
    ctx.restore();
  }

  const plot = new uPlot(
    {
      ...plainPlot(element),
      pxAlign: false,
      padding: [14, 14, 0, 0],
      scales: { x: { time: false, range: [-SCOPE_SECONDS, 0] }, y: { range: [0.4 - names.length, REACH_LANES] } },
      axes: [
        { ...axisStyle(), size: 24, incrs: [2], values: (_, marks) => marks.map((s) => (s === 0 ? 'now' : `−${-s} s`)) },
        {
          ...axisStyle(),
          size: 14 + 7 * Math.max(...names.map((name) => name.length)),
          grid: { show: false },
          splits: () => names.map((_, lane) => -lane),
          values: () => [...names],
        },
      ],
      series: [
        {},
        ...traces.map(({ version }) => ({
          stroke: colour(version === 'raw' ? 'raw' : 'accent'),
          width: 1.1,
          dash: view === 'both' && version === 'raw' ? [3 * uPlot.pxRatio, 2 * uPlot.pxRatio] : undefined,
          points: { show: false },
        })),
      ],
      hooks: { drawAxes: [markBlinks] },
    },
    data,
    element,
  );

  let drawnAt = 0;
  function draw(now: number): void {
    if (gone.aborted) return;
    requestAnimationFrame(draw);
    if (scope.end === end || now - drawnAt < FRAME_MS) return;
    [end, drawnAt] = [scope.end, now];
    for (const { version, lane, channel, values } of traces) {
      for (let i = 0; i < values.length; i++) {
        const lanes = scope[version].microvolts(channel, end - values.length + i) / laneMicrovolts;
        values[i] = Number.isNaN(lanes) ? null : Math.max(-REACH_LANES, Math.min(REACH_LANES, lanes)) - lane;
      }
    }
    plot.setData(data);
  }
  requestAnimationFrame(draw);
  return plot;
}
