import uPlot from 'uplot';
import type { Step } from '../history/progress.ts';
import { axisStyle, colour, plainPlot } from './plot.ts';

/** Baseline and training levels by session. The scale starts at zero, so that a small change looks small. */
export function progressPlot(element: HTMLElement, course: readonly Step[]): uPlot {
  const line = (name: string) => ({ stroke: colour(name), points: { show: true, size: 6, fill: colour(name) } });
  return new uPlot(
    {
      ...plainPlot(element),
      padding: [10, 16, 0, 0],
      scales: { x: { time: false, range: [0.7, course.length + 0.3] }, y: { range: (_, __, most) => [0, 1.1 * most] } },
      axes: [
        { ...axisStyle(), size: 24, space: 30, grid: { show: false }, incrs: [1, 2, 5, 10, 20, 50, 100] },
        { ...axisStyle(), size: 34, space: 28 },
      ],
      series: [
        {},
        { ...line('soft'), width: 1.5, dash: [5 * uPlot.pxRatio, 4 * uPlot.pxRatio] },
        { ...line('accent'), width: 2.5 },
      ],
    },
    [course.map((_, index) => index + 1), course.map(({ baseline }) => baseline), course.map(({ training }) => training)],
    element,
  );
}
