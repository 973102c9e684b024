import { useState } from 'preact/hooks';
import type { App } from '../app/app.ts';
import { preferences } from '../app/preferences.ts';
import { changeOf } from '../history/change.ts';
import { allocationOf, LONGEST_TEXT, type SessionRecord, type Summary } from '../history/records.ts';
import { rewardRate } from '../history/summarize.ts';
import { goalText, planTitle, unitOf } from '../training/plan.ts';
import { Confirm, Problem, Title } from './controls.tsx';
import { Exports } from './Exports.tsx';
import { factsOf, overruledText } from './facts.ts';
import { changeRange, changeText, duration, percent, quantity, when } from './format.ts';
import { Icon } from './Icon.tsx';
import { usePlot } from './plot.ts';
import { summaryPlot } from './summaryPlot.ts';

interface Props {
  app: App;
  record: SessionRecord;
  summary: Summary;
}

export function SummaryScreen({ app, record, summary }: Props) {
  const [deleting, setDeleting] = useState(false);
  const { plan } = record;
  const holder = usePlot((element) => summaryPlot(element, summary), [summary]);
  const [before, during] = [quantity(summary.baselineValue, plan.goal), quantity(summary.trainingValue, plan.goal)];
  const change = changeOf(record);
  const overruled = overruledText(summary);

  return (
    <>
      <header>
        <a class="button round" href="#history" aria-label="Back to the history">
          <Icon name="back" />
        </a>
        <div>
          <Title>{planTitle(plan)}</Title>
          <small>
            {when(record.startedAt)}
            {allocationOf(record) === 'sham' && ' · sham'}
            {!summary.completed && ' · ended early'}
          </small>
        </div>
      </header>
      {overruled && <Problem>This may not be EEG. The session went on regardless of {overruled}.</Problem>}
      <section class="card verdict">
        <h2>{changeText(change)}</h2>
        <small>{change ? changeRange(change) : 'It takes about 20 s each of baseline and training.'}</small>
      </section>
      <dl class="figures">
        {[
          ['trained', duration(summary.trainingSeconds)],
          ['rewarded', percent(rewardRate(summary))],
        ].map(([label, figure]) => (
          <div key={label} class="card">
            <dt>{label}</dt>
            <dd>{figure}</dd>
          </div>
        ))}
      </dl>
      {summary.baselineValue !== undefined && (
        <section class="card chart">
          <h2>
            {goalText(plan.goal)}, {unitOf(plan.goal)}
          </h2>
          <div class="plot" ref={holder} role="img" aria-label={`From ${before} in the baseline to ${during} in training`} />
          <p class="legend">
            <span class="key solid">You</span>
            <span class="key dashed">Threshold</span>
            <span class="key shaded">Baseline</span>
          </p>
        </section>
      )}
      <dl class="card rows">
        {factsOf(record, summary).map(([label, fact], row) => (
          <div key={row} class="row fact">
            <dt>{label}</dt>
            <dd>{fact}</dd>
          </div>
        ))}
      </dl>
      {preferences.value.practitioner && record.concealed && <Reveal app={app} record={record} />}
      {(preferences.value.practitioner || record.notes) && (
        <label class="field notes">
          Notes
          <textarea
            rows={3}
            maxLength={LONGEST_TEXT.notes}
            value={record.notes}
            onInput={(event) => app.run(app.amend(record, { notes: event.currentTarget.value }))}
          />
        </label>
      )}
      <Exports app={app} record={record} summary={summary} />
      <button class="plain" onClick={() => setDeleting(true)}>
        <Icon name="bin" />
        Delete this session
      </button>
      {deleting && (
        <Confirm
          title="Delete this session?"
          text="Its recording goes too. This cannot be undone."
          action="Delete"
          onConfirm={() => app.run(app.delete([record]))}
          onClose={() => setDeleting(false)}
        />
      )}
    </>
  );
}

function Reveal({ app, record }: Pick<Props, 'app' | 'record'>) {
  const [asking, setAsking] = useState(false);
  return (
    <>
      <button onClick={() => setAsking(true)}>Reveal sham or real</button>
      {asking && (
        <Confirm
          title="Reveal sham or real?"
          text="The history and the exports will say it from now on."
          action="Reveal"
          onConfirm={() => app.run(app.amend(record, { concealed: false }))}
          onClose={() => setAsking(false)}
        />
      )}
    </>
  );
}
