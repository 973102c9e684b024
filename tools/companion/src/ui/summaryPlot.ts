import uPlot from 'uplot';
import type { Interval, Summary } from '../history/records.ts';
import { clock } from './format.ts';
import { axisStyle, colour, plainPlot } from './plot.ts';

/** More points than this on a phone are a blur. */
const MOST_POINTS = 36;
/** Time between two intervals beyond which the line is broken. */
const BREAK_SECONDS = 1;

interface Point {
  seconds: number;
  value: number | null;
  threshold: number | null;
}

/** Neighbouring intervals, averaged. A group never spans a gap or the baseline's end, and a gap gets an empty point. */
function pointsOf(intervals: readonly Interval[]): Point[] {
  const size = Math.ceil(intervals.length / MOST_POINTS);
  const groups: Interval[][] = [];
  const points: Point[] = [];
  for (const interval of intervals) {
    const group = groups.at(-1);
    const last = group?.at(-1);
    const broken = last && interval.startSeconds - last.startSeconds - last.seconds > BREAK_SECONDS;
    if (broken) points.push({ seconds: interval.startSeconds - BREAK_SECONDS, value: null, threshold: null });
    if (group && group.length < size && last?.phase === interval.phase && !broken) group.push(interval);
    else groups.push([interval]);
  }
  for (const group of groups) {
    const mean = (pick: (interval: Interval) => number | undefined) => {
      const known = group.map(pick).filter((value) => value !== undefined);
      return known.length === 0 ? null : known.reduce((a, b) => a + b) / known.length;
    };
    const seconds = mean((interval) => interval.startSeconds + interval.seconds / 2) ?? 0;
    points.push({ seconds, value: mean(({ value }) => value), threshold: mean(({ threshold }) => threshold) });
  }
  return points.sort((a, b) => a.seconds - b.seconds);
}

/** The trained value and its threshold over a session, with the baselines shaded. */
export function summaryPlot(element: HTMLElement, { intervals, seconds }: Summary): uPlot {
  const points = pointsOf(intervals);
  const baselineEnd = intervals.find(({ phase }) => phase === 'training')?.startSeconds ?? seconds;
  const closingStart = intervals.find(({ phase }) => phase === 'closing')?.startSeconds ?? seconds;
  const paths = uPlot.paths.spline?.();

  function shadeBaseline(plot: uPlot): void {
    const { ctx, bbox } = plot;
    ctx.save();
    ctx.fillStyle = colour('shade');
    ctx.fillRect(bbox.left, bbox.top, plot.valToPos(baselineEnd, 'x', true) - bbox.left, bbox.height);
    const closingLeft = plot.valToPos(closingStart, 'x', true);
    ctx.fillRect(closingLeft, bbox.top, bbox.left + bbox.width - closingLeft, bbox.height);
    ctx.restore();
  }

  return new uPlot(
    {
      ...plainPlot(element),
      padding: [10, 16, 0, 0],
      scales: { x: { time: false, range: [0, seconds] } },
      axes: [
        {
          ...axisStyle(),
          size: 24,
          grid: { show: false },
          incrs: [5, 15, 30, 60, 120, 300, 600, 1200, 3600],
          values: (_, marks) => marks.map(clock),
        },
        { ...axisStyle(), size: 34, space: 36 },
      ],
      series: [
        {},
        { stroke: colour('accent'), width: 2.5, paths, points: { show: points.length < 8 } },
        { stroke: colour('soft'), width: 1.5, paths, points: { show: false }, dash: [5 * uPlot.pxRatio, 4 * uPlot.pxRatio] },
      ],
      hooks: { drawAxes: [shadeBaseline] },
    },
    [points.map((point) => point.seconds), points.map(({ value }) => value), points.map(({ threshold }) => threshold)],
    element,
  );
}
