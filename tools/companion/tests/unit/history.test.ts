import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { History } from '../../src/history/database.ts';
import { replayJournal, writeJournal } from '../../src/history/journal.ts';
import { summarize } from '../../src/history/summarize.ts';
import { Session } from '../../src/training/session.ts';
import { emptyPhone } from '../support/storage.ts';
import { blockOf, blocksOf, chunkOf, MONTAGE, noise, PLAN, RATE, RECORD, sine, wearer } from '../support/signals.ts';

const source = wearer((t) => 15 + 8 * sine(0.13, t));
let history: History;

function feed(session: Session, from: number, to: number): void {
  for (const block of blocksOf(source, from, to)) session.block(block, MONTAGE);
}

async function started(record = RECORD): Promise<Session> {
  await history.save(record);
  return Session.open(history, record);
}

const summary = () => summarize(RECORD, history.chunks(RECORD.id));

beforeEach(async () => {
  emptyPhone();
  vi.useFakeTimers({ toFake: ['Date', 'performance'], now: RECORD.startedAt });
  history = await History.open();
});
afterEach(() => void vi.useRealTimers());

test('a session runs its time and sums up', async () => {
  const record = { ...RECORD, plan: { ...PLAN, trainingSeconds: 230 } };
  const session = await started(record);
  feed(session, 0, 300 * RATE);
  await session.flush();
  const result = await summarize(record, history.chunks(record.id));
  expect(session.over.value).toEqual({});
  expect(result).toMatchObject({ completed: true, trainingSeconds: 230, gaps: 0, pausedSeconds: {} });
  expect(result.rewardedSeconds / 230).toBeCloseTo(session.feedback.value.rewardRate ?? NaN, 6);
  expect(result.trainingValue).toBeCloseTo(10, 0);
});

test('a page that closes before the database has answered loses no frame, and the session carries on', async () => {
  const before = await started();
  feed(before, 0, 20 * RATE);
  await before.flush();
  const append = vi.spyOn(history, 'append').mockReturnValue(new Promise(() => undefined));
  feed(before, 20 * RATE, 22 * RATE + 3);
  writeJournal(before.unsaved());
  append.mockRestore();

  vi.advanceTimersByTime(3000);
  await replayJournal(history);
  const after = await Session.open(history, RECORD);
  const { stage, secondsLeft, rewardRate } = before.feedback.value;
  expect(after.feedback.value).toMatchObject({ stage, secondsLeft, rewardRate, response: undefined });
  feed(after, 0, RATE);
  await after.flush();
  expect(await summary()).toMatchObject({ gaps: 1, lostFrames: 3 * RATE, seconds: (26 * RATE + 3) / RATE });
});

test('a journal does not bring back a deleted session', async () => {
  const session = await started();
  feed(session, 0, 100);
  writeJournal(session.unsaved());
  await history.delete(RECORD.id);
  await replayJournal(history);
  expect([await history.sessions(), (await summary()).seconds]).toEqual([[], 0]);
});

test('deleting one session leaves the others whole', async () => {
  for (const id of ['sessio', RECORD.id, 'session2']) {
    const session = await started({ ...RECORD, id });
    feed(session, 0, 2 * RATE);
    await session.flush();
  }
  await history.delete('sessio');
  await history.delete('session2');
  expect([await history.sessions(), (await summary()).seconds]).toEqual([[RECORD], 2]);
});

test('a session left for more than ten minutes is over, and keeps what it had', async () => {
  const session = await started();
  feed(session, 0, RATE);
  await session.flush();
  vi.advanceTimersByTime(11 * 60_000);
  feed(session, 11 * 60 * RATE, 11 * 61 * RATE);
  expect(session.over.value?.notice).toMatch(/interrupted/);
  expect((await Session.open(history, RECORD)).over.value?.notice).toMatch(/interrupted/);
  expect((await summary()).seconds).toBe(1);
});

test.each([3_600_000, -3_600_000])('setting the phone’s clock by %d ms does nothing to a healthy session', async (shift) => {
  const session = await started();
  feed(session, 0, RATE);
  vi.setSystemTime(Date.now() + shift);
  session.checkForEnd();
  feed(session, RATE, 2 * RATE);
  await session.flush();
  expect([session.over.value, await summary()]).toMatchObject([undefined, { seconds: 2, gaps: 0 }]);
});

test('a phone that slept for an hour without samples ends the session, though the page’s clock stood still', async () => {
  const session = await started();
  feed(session, 0, RATE);
  vi.setSystemTime(Date.now() + 3_600_000);
  vi.advanceTimersByTime(10_000);
  session.checkForEnd();
  expect(session.over.value?.notice).toMatch(/interrupted/);
});

test('a break that is forgotten ends the session after half an hour', async () => {
  await history.save(RECORD);
  const ticks = (count: number) => Array.from({ length: count }, (_, at) => ({ at, phase: 'break' }) as const);
  const notices = [];
  for (const minutes of [29, 31]) {
    await history.append([chunkOf(blockOf(source, 0, 1), { ticks: ticks(minutes * 300) })]);
    notices.push((await Session.open(history, RECORD)).over.value?.notice);
  }
  expect(notices).toEqual([undefined, expect.stringMatching(/paused for over 30 minutes/)]);
});

test('the limits outlive a reload, so tension cannot become the norm by one', async () => {
  const before = await started();
  feed(before, 0, 20 * RATE);
  await before.flush();
  const after = await Session.open(history, RECORD);
  for (const block of blocksOf((t, c) => source(t, c) + 30 * noise(t + 1, c), 0, 30 * RATE)) after.block(block, MONTAGE);
  expect(after.feedback.value).toMatchObject({ pause: 'muscle', idleSeconds: 30 });
});

test('a headband that comes back with another gain ends the session', async () => {
  const session = await started();
  for (const block of blocksOf(source, 0, 7)) session.block(block, { ...MONTAGE, fullScaleMicrovolts: 375_000 });
  expect([session.over.value?.notice, session.unsaved()]).toEqual([expect.stringMatching(/another gain/), []]);
});

test('full storage ends the session with a notice, and what failed is tried again', async () => {
  const session = await started();
  vi.spyOn(history, 'append').mockRejectedValueOnce(new DOMException('Full.', 'QuotaExceededError'));
  feed(session, 0, 2 * RATE);
  await session.flush();
  expect(session.over.value?.notice).toMatch(/Free some space/);
  expect(await summary()).toMatchObject({ seconds: 2, gaps: 0 });
});

test('a stall takes the reward away until new samples earn it', async () => {
  const session = await started();
  for (let at = 0; !session.response.value?.rewarded; at += 50) feed(session, at, at + 50);
  session.interrupt();
  expect([session.response.value, session.feedback.value.response]).toEqual([undefined, undefined]);
});
