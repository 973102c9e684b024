import fc from 'fast-check';
import { beforeEach, expect, test, vi } from 'vitest';
import { exportHistory, importHistory } from '../../src/history/archive.ts';
import { History } from '../../src/history/database.ts';
import { version2 } from '../support/fixtures.ts';
import { blockOf, chunkOf, noise, RECORD } from '../support/signals.ts';
import { emptyPhone } from '../support/storage.ts';

const { archive, session } = version2();
let history: History;

const load = (text: string) => importHistory(history, new Blob([text]));
const everything = async () => (await exportHistory(history)).text();

beforeEach(async () => {
  emptyPhone();
  history = await History.open();
});

test('a session that is here already is left as it is', async () => {
  await load(archive);
  await history.save({ ...session, notes: 'Written since.' });
  const before = await everything();
  expect(await load(archive)).toEqual({ added: 0, known: 1 });
  expect(await everything()).toBe(before);
});

test('another session with the same id is added beside it, once', async () => {
  const own = { ...RECORD, id: session.id, startedAt: 5 };
  const chunk = chunkOf(blockOf(noise, 0, 9), { session: own.id });
  await history.save(own);
  await history.append([chunk]);
  expect([await load(archive), await load(archive)]).toEqual([
    { added: 1, known: 0 },
    { added: 0, known: 1 },
  ]);
  expect(await history.sessions()).toEqual([{ ...session, id: `${session.id}_` }, own]);
  for await (const stored of history.chunks(own.id)) expect(stored).toEqual(chunk);
});

test('a history longer than any batch comes back the same, with text in any script', async () => {
  for (const id of ['a', 'b']) {
    await history.save({ ...RECORD, id, notes: '眼\n"😀'.repeat(500) });
    const block = blockOf(noise, 0, 250);
    await history.append(Array.from({ length: 210 }, (_, i) => chunkOf({ ...block, at: 250 * i }, { session: id, sequence: i })));
  }
  const text = await everything();
  emptyPhone();
  history = await History.open();
  await load(`\uFEFF${text.replaceAll('\n', '\r\n')}`);
  const lines = (file: string) =>
    file
      .trim()
      .split('\n')
      .map((line): unknown => JSON.parse(line));
  expect(lines(await everything())).toEqual(lines(text));
});

const lines = archive.trim().split('\n');

test.each([
  ['empty', '', /not a history file/],
  ['a CSV', 'started,program\r\n', /not a history file/],
  ['one endless line', 'x'.repeat(3_000_000), /not a history file/],
  ['newer', archive.replace('"version":2', '"version":4'), /newer version/],
  ['cut at a line', lines.slice(0, -2).join('\n'), /cut short/],
  ['cut in a line', archive.slice(0, -500), /damaged in line/],
  ['missing a line', lines.toSpliced(3, 1).join('\n'), /damaged/],
  [
    'out of order',
    lines
      .with(2, lines[3] ?? '')
      .with(3, lines[2] ?? '')
      .join('\n'),
    /damaged in or before line 4/,
  ],
  ['twice over', archive + archive, /after its end/],
  ['of an unknown program', archive.replace('"alpha"', '"__proto__"'), /line 2 \(session.plan.program\)/],
  ['with a path for an id', archive.replace(/"id":"\w+"/, '"id":"../x"'), /session.id/],
  ['with no date', archive.replace(/"startedAt":\d+/, '"startedAt":1e300'), /startedAt/],
  ['with half a frame', archive.replace('"cleaned":"', '"cleaned":"AAAA'), /line 3/],
  ['with a gap of weeks', archive.replace('"at":0,', '"at":2000000000,'), /line 3/],
])('a file that is %s is refused with the reason, and nothing changes', async (_, text, reason) => {
  await history.save(RECORD);
  const before = await everything();
  await expect(load(text)).rejects.toThrow(reason);
  expect(await everything()).toBe(before);
});

test('no value in any field gets past as anything but a session or a refusal', async () => {
  const fields = [...archive.matchAll(/(?<=":)(-?[\d.]+|true|false|"[^"]{0,40}")/g)].slice(0, 70);
  const property = fc.asyncProperty(fc.constantFrom(...fields), fc.json({ maxDepth: 1 }), async ({ index, 0: old }, value) => {
    emptyPhone();
    history = await History.open();
    const outcome = await load(archive.slice(0, index) + value + archive.slice(index + old.length)).catch(String);
    if (typeof outcome === 'string') expect(outcome).toMatch(/so nothing was imported/);
    expect(await history.sessions()).toHaveLength(typeof outcome === 'string' ? 0 : 1);
  });
  await fc.assert(property, { seed: 1, numRuns: 150 });
});

test('an import that fills the phone leaves no half session, and can be repeated', async () => {
  vi.spyOn(history, 'save').mockRejectedValueOnce(new DOMException('Full.', 'QuotaExceededError'));
  await expect(load(archive)).rejects.toThrow('Full');
  expect([await history.sessions(), (await history.chunks(session.id).next()).done]).toEqual([[], true]);
  expect(await load(archive)).toEqual({ added: 1, known: 0 });
});
