import { gain } from '../history/progress.ts';
import type { SessionRecord } from '../history/records.ts';
import { planTitle } from '../training/plan.ts';
import { gainText, quantity } from './format.ts';

const MOST_BARS = 20;
/** A gain of this much fills the height, unless some session had more. */
const FULL_GAIN = 0.2;

/** One course of sessions, oldest first. A bar points up for better, whichever way the program trains. */
export function Progress({ course }: { course: readonly SessionRecord[] }) {
  const [first, last] = [course[0], course.at(-1)];
  if (!first || !last) return null;
  const { plan, participant } = last;
  const shown = course.slice(-MOST_BARS).map((record) => ({ id: record.id, gained: gain(record) ?? 0 }));
  const full = Math.max(FULL_GAIN, ...shown.map(({ gained }) => Math.abs(gained)));
  const about = [participant, plan.eyes !== 'unknown' && `eyes ${plan.eyes}`, `${course.length} sessions`];
  const baseline = ({ summary }: SessionRecord) => quantity(summary?.baselineValue, plan.goal);
  return (
    <section class="card progress">
      <h2>{planTitle(plan)}</h2>
      <small>{about.filter(Boolean).join(' · ')}</small>
      <div class="gains">
        <div class="scale" aria-hidden="true">
          <span>Better</span>
          <span>Worse</span>
        </div>
        <ol aria-label="Each session against its baseline">
          {shown.map(({ id, gained }) => (
            <li key={id} class={gained < 0 ? 'worse' : 'better'} style={{ '--share': Math.abs(gained) / full }}>
              <span class="unseen">{gainText(gained)}</span>
            </li>
          ))}
        </ol>
      </div>
      <small>Latest: {gainText(gain(last))}</small>
      <small>
        Baseline: {baseline(first)} at first, {baseline(last)} now
      </small>
    </section>
  );
}
