import { createHash } from 'node:crypto';
import { beforeEach, expect, test, vi } from 'vitest';
import { openDB } from 'idb';
import { toBdf } from '../../src/export/bdf.ts';
import { toCsv } from '../../src/export/csv.ts';
import { exportHistory, importHistory } from '../../src/history/archive.ts';
import { History } from '../../src/history/database.ts';
import { chunksFromText, replayJournal } from '../../src/history/journal.ts';
import { summarize } from '../../src/history/summarize.ts';
import { version1, version2, version3 } from '../support/fixtures.ts';
import { emptyPhone } from '../support/storage.ts';

beforeEach(emptyPhone);

/** Stores a fixture as its version did, with the last chunk still in the journal. */
async function store(version: number, { session, chunks }: { session: object; chunks: string }): Promise<void> {
  const database = await openDB('headband-history', version, {
    upgrade(created) {
      created.createObjectStore('sessions', { keyPath: 'id' });
      created.createObjectStore('chunks', { keyPath: ['session', 'sequence'] });
    },
  });
  await database.put('sessions', session);
  for (const chunk of chunksFromText(chunks).slice(0, -1)) await database.put('chunks', chunk);
  database.close();
  localStorage.setItem('headband-journal-1', JSON.stringify((JSON.parse(chunks) as unknown[]).slice(-1)));
}

async function expectWhole(history: History, { session: stored, cleanedSha256, rawSha256, csv }: ReturnType<typeof version1>) {
  const [session, ...others] = await history.sessions();
  if (!session?.summary) throw new Error('The session is gone.');
  const log = () => history.chunks(session.id);
  const sha256 = async (signal: 'cleaned' | 'raw') =>
    createHash('sha256')
      .update(new Uint8Array(await (await toBdf(session, log, signal)).arrayBuffer()))
      .digest('hex');
  expect([session, others]).toMatchObject([stored, []]);
  expect(await summarize(session, log())).toEqual(stored.summary);
  expect([await sha256('cleaned'), await sha256('raw'), toCsv(session, session.summary)]).toEqual([
    cleanedSha256,
    rawSha256,
    csv,
  ]);
}

test.each([
  [1, version1],
  [2, version2],
  [3, version3],
])('a history stored by version %d opens and exports as it did, here and on another phone', async (version, fixture) => {
  await store(version, fixture());
  const history = await History.open();
  await replayJournal(history);
  await expectWhole(history, fixture());

  const file = await exportHistory(history);
  emptyPhone();
  const other = await History.open();
  await importHistory(other, file);
  await expectWhole(other, fixture());
});

test('the migration claims nothing that version 1 did not record', async () => {
  await store(1, version1());
  const [session] = await (await History.open()).sessions();
  expect(session).toMatchObject({
    recordedBy: 1,
    participant: '',
    plan: { eyes: 'unknown', threshold: 'adaptive', sham: false },
  });
  expect(session?.delaySeconds).toBeUndefined();
});

test('a migration that fails leaves version 1 as it was, for the next try', async () => {
  await store(1, version1());
  vi.spyOn(IDBObjectStore.prototype, 'put').mockImplementationOnce(() => {
    throw new DOMException('Full.', 'QuotaExceededError');
  });
  await expect(History.open()).rejects.toThrow();
  expect(await (await History.open()).sessions()).toMatchObject([{ ...version1().session, recordedBy: 1 }]);
});

test.each([
  [2, version2],
  [3, version3],
])('a history file exported by version %d imports whole', async (_, fixture) => {
  const history = await History.open();
  await importHistory(history, new Blob([fixture().archive]));
  await expectWhole(history, fixture());
});
