import { useState } from 'preact/hooks';
import type { App } from '../app/app.ts';
import { type Signal, toBdf } from '../export/bdf.ts';
import { toCsv } from '../export/csv.ts';
import { fileStem } from '../export/naming.ts';
import type { SessionRecord, Summary } from '../history/records.ts';
import { download } from './download.ts';
import { Icon } from './Icon.tsx';

export function Exports({ app, record, summary }: { app: App; record: SessionRecord; summary: Summary }) {
  const [busy, setBusy] = useState(false);
  const stem = fileStem(record);
  const bdf = (signal: Signal) => toBdf(record, () => app.history.chunks(record.id), signal);

  /** Cleaning never costs data. Both files are made before either is saved, so that a failure leaves no half of the pair. */
  async function saveRecording(): Promise<void> {
    const [cleaned, raw] = [await bdf('cleaned'), await bdf('raw')];
    download(`${stem}.bdf`, cleaned);
    download(`${stem}.bdf.raw`, raw);
  }
  const saveRaw = async () => download(`${stem}-raw.bdf`, await bdf('raw'));
  const saveSummary = () => download(`${stem}.csv`, new Blob([toCsv(record, summary)], { type: 'text/csv' }));
  const slowly = (save: () => Promise<void>) => () => {
    setBusy(true);
    app.run(save().finally(() => setBusy(false)));
  };

  const exports: { label: string; hint?: string; format: string; save: () => void }[] = [
    { label: 'Recording', hint: 'Two files: keep the .bdf and its .raw together.', format: 'BDF+', save: slowly(saveRecording) },
    { label: 'Raw recording', format: 'BDF+', save: slowly(saveRaw) },
    { label: 'Summary', format: 'CSV', save: saveSummary },
  ];
  return (
    <section class="stack" aria-busy={busy}>
      <h2>{busy ? 'Preparing the file…' : 'Export'}</h2>
      <div class="card rows">
        {exports.map(({ label, hint, format, save }) => (
          <button key={label} class="row" onClick={() => busy || save()}>
            <span>
              {label} {hint && <small>{hint}</small>}
            </span>{' '}
            <small>{format}</small>
            <Icon name="download" />
          </button>
        ))}
      </div>
    </section>
  );
}
