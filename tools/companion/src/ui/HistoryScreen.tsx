import { useState } from 'preact/hooks';
import type { App } from '../app/app.ts';
import { changeOf } from '../history/change.ts';
import { courses } from '../history/progress.ts';
import { allocationOf, type SessionRecord } from '../history/records.ts';
import { planTitle } from '../training/plan.ts';
import { Confirm, Title } from './controls.tsx';
import { changeText, duration, when } from './format.ts';
import { Icon } from './Icon.tsx';
import { Progress } from './Progress.tsx';
import { Week } from './Week.tsx';

export function HistoryScreen({ app }: { app: App }) {
  const [deleting, setDeleting] = useState(false);
  const records = app.sessions.value;
  const trained = records.reduce((sum, { summary }) => sum + (summary?.trainingSeconds ?? 0), 0);
  return (
    <>
      <header>
        <Title>History</Title>
        {records.length > 0 && <small>{duration(trained)} in all</small>}
      </header>
      {records.length === 0 ? (
        <div class="empty">
          <Icon name="sun" />
          <h2>No sessions yet</h2>
          <p>Each one is kept here, on this phone and nowhere else.</p>
          <a class="button primary" href="#train">
            Choose a session
          </a>
        </div>
      ) : (
        <>
          <Week records={records} />
          {courses(records).map((course) => course.length > 1 && <Progress key={course[0]?.record.id} course={course} />)}
          <div class="card rows">
            {records.map((record) => (
              <Entry key={record.id} record={record} />
            ))}
          </div>
          <p class="hint">“Better” means further from that day’s baseline, towards the goal, than chance would explain.</p>
          <button class="plain" onClick={() => setDeleting(true)}>
            <Icon name="bin" />
            Delete all sessions
          </button>
        </>
      )}
      {deleting && (
        <Confirm
          title="Delete all sessions?"
          text="Their recordings go too. This cannot be undone."
          action="Delete all"
          onConfirm={() => app.run(app.delete(records))}
          onClose={() => setDeleting(false)}
        />
      )}
    </>
  );
}

function Entry({ record }: { record: SessionRecord }) {
  const { id, plan, participant, startedAt, summary } = record;
  const change = changeOf(record);
  return (
    <a class="row entry" href={`#history/${id}`}>
      <span>
        <strong>{planTitle(plan)}</strong>
        <small>
          {[when(startedAt), participant, allocationOf(record) === 'sham' && 'sham', summary?.overruled && 'may not be EEG']
            .filter(Boolean)
            .join(' · ')}
        </small>
      </span>
      <span class="outcome">
        <strong class={change && change.verdict !== 'unclear' ? undefined : 'unclear'}>{changeText(change)}</strong>
        <small>{duration(summary?.trainingSeconds ?? 0)}</small>
      </span>
      <Icon name="next" />
    </a>
  );
}
