import { useRef, useState } from 'preact/hooks';
import type { App } from '../app/app.ts';
import { exportHistory } from '../history/archive.ts';
import { download } from './download.ts';
import { count } from './format.ts';
import { Icon } from './Icon.tsx';

const sessions = (number: number) => count(number, 'session');

/** Export and import of the whole history. */
export function Transfer({ app }: { app: App }) {
  const [busy, setBusy] = useState(false);
  const [outcome, setOutcome] = useState('');
  const picker = useRef<HTMLInputElement>(null);

  async function perform(work: () => Promise<string>): Promise<void> {
    setBusy(true);
    setOutcome('');
    app.notice.value = undefined;
    try {
      setOutcome(await work());
    } finally {
      setBusy(false);
    }
  }
  async function save(): Promise<string> {
    download(`headband-history-${new Date().toISOString().slice(0, 10)}.jsonl`, await exportHistory(app.history));
    return `Exported ${sessions(app.sessions.value.length)}.`;
  }
  function load(input: HTMLInputElement): void {
    const file = input.files?.[0];
    // The same file can then be chosen again.
    input.value = '';
    if (!file) return;
    app.run(
      perform(async () => {
        const { added, known } = await app.import(file);
        return `Imported ${sessions(added)}.${known > 0 ? ` Left as they were: ${sessions(known)} already here.` : ''}`;
      }),
    );
  }

  return (
    <section class="stack" aria-busy={busy}>
      <div class="card rows">
        <button class="row" onClick={() => busy || app.run(perform(save))}>
          <span>
            Export the history <small>Every session with its recording, in one file.</small>
          </span>
          <Icon name="download" />
        </button>
        <button class="row" onClick={() => busy || picker.current?.click()}>
          <span>
            Import a history <small>Adds to what is here, and replaces nothing.</small>
          </span>
          <Icon name="upload" />
        </button>
      </div>
      <input ref={picker} type="file" hidden onChange={(event) => load(event.currentTarget)} />
      <p class="hint" role="status">
        {busy ? 'Working…' : outcome}
      </p>
    </section>
  );
}
