import type { Step } from '../history/progress.ts';
import { planTitle, unitOf } from '../training/plan.ts';
import { count, list, quantity } from './format.ts';
import { usePlot } from './plot.ts';
import { progressPlot } from './progressPlot.ts';

/** One course of like sessions, oldest first: where each began, and where it trained. */
export function Progress({ course }: { course: readonly Step[] }) {
  const holder = usePlot((element) => progressPlot(element, course), [course.map(({ record }) => record.id).join()]);
  const [first, last] = [course[0], course.at(-1)];
  if (!first || !last) return null;
  const { plan, participant, medium } = last.record;
  const about = [
    participant,
    list(plan.channels),
    plan.eyes !== 'unknown' && `eyes ${plan.eyes}`,
    medium === 'video' && 'with video',
    count(course.length, 'session'),
  ];
  const span = (level: 'baseline' | 'training') =>
    `${quantity(first[level], plan.goal)} at first, ${quantity(last[level], plan.goal)} now`;
  return (
    <section class="card chart progress">
      <h2>
        {planTitle(plan)}, {unitOf(plan.goal)}
      </h2>
      <small>{about.filter(Boolean).join(' · ')}</small>
      <div class="plot" ref={holder} role="img" aria-label="The baseline and training levels of each session" />
      <small class="key dashed">Baseline: {span('baseline')}</small>
      <small class="key solid">Training: {span('training')}</small>
      <small>The goal is {plan.goal.direction === 'up' ? 'higher' : 'lower'}. Levels also vary with the day and the fit.</small>
    </section>
  );
}
