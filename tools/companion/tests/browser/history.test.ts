import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import type { Page } from 'playwright-core';
import { beforeEach, expect, test } from 'vitest';
import { courseFile } from '../support/course.ts';
import { version1 } from '../support/fixtures.ts';
import { Host } from '../support/host.ts';
import { need } from '../support/needs.ts';
import { exported, exportedFiles, factsOn, importFile, openTab, phone, see, seeSummary } from '../support/phone.ts';

beforeEach((context) => need(context, 'app', 'chromium'));

/** Runs in the page. It makes version 1's database, with the fixture and a copy that was left running. */
async function storeAsVersion1({ session, chunks }: { session: object; chunks: string }): Promise<void> {
  const opening = indexedDB.open('headband-history', 1);
  opening.onupgradeneeded = () => {
    const sessions = opening.result.createObjectStore('sessions', { keyPath: 'id' });
    const log = opening.result.createObjectStore('chunks', { keyPath: ['session', 'sequence'] });
    sessions.put(session);
    sessions.put({ ...session, id: 'running', startedAt: Date.now(), summary: undefined });
    const revive = (key: string, value: string) =>
      key === 'cleaned' || key === 'raw' ? Uint8Array.from(atob(value), (character) => character.charCodeAt(0)) : value;
    for (const chunk of JSON.parse(chunks, revive) as object[]) {
      log.put(chunk);
      log.put({ ...chunk, session: 'running', receivedAt: Date.now() });
    }
  };
  await new Promise((resolve) => (opening.onsuccess = resolve));
  opening.result.close();
}

test('version 1’s database opens whole, and moves to another phone in a file', async () => {
  const [first, second, host] = await Promise.all([phone(), phone(), Host.start()]);
  const fixture = version1();
  async function expectWhole(page: Page): Promise<void> {
    await openTab(page, 'History');
    await expect.poll(() => page.locator('.outcome strong').allInnerTexts()).toEqual(['Too short to tell', 'Too short to tell']);
    await page.locator('a[href="#history/session"]').click();
    await seeSummary(page);
    expect(await factsOn(page)).toMatchObject({ Baseline: '15.9 µV', Eyes: 'Not recorded' });
    const files = [...(await exportedFiles(page, /^Recording/, 2)), await exported(page, /^Raw recording/)];
    expect(files.map((path) => [basename(path), createHash('sha256').update(readFileSync(path)).digest('hex')])).toEqual([
      ['headband-2026-03-08-003005.bdf', fixture.cleanedSha256],
      ['headband-2026-03-08-003005.bdf.raw', fixture.rawSha256],
      ['headband-2026-03-08-003005-raw.bdf', fixture.rawSha256],
    ]);
    expect(readFileSync(await exported(page, /^Summary/), 'utf8')).toBe(fixture.csv);
  }

  await first.goto(`${host.address}icon.svg`);
  await first.evaluate(storeAsVersion1, fixture);
  await first.goto(host.address);
  await expectWhole(first);
  await openTab(first, 'Settings');
  const file = readFileSync(await exported(first, /^Export the history/), 'utf8');

  await second.goto(host.address);
  await importFile(second, file.slice(0, -5000));
  await see(second, 'so nothing was imported');
  await importFile(second, file);
  await see(second, 'Imported 2 sessions.');
  await importFile(second, file);
  await see(second, '2 sessions already here');
  await expectWhole(second);
});

test('progress has each course’s levels, and only a change beyond chance is called better', async () => {
  const [page, host] = await Promise.all([phone(), Host.start()]);
  await page.goto(host.address);
  await importFile(page, courseFile());
  await see(page, 'Imported 10 sessions');
  await openTab(page, 'History');
  const chart = page.locator('.progress', { hasText: 'Alpha up' });
  await chart.locator('canvas').waitFor();
  expect(await chart.locator('.key').allInnerTexts()).toEqual([
    'Baseline: 11.0 µV at first, 12.0 µV now',
    'Training: 11.2 µV at first, 17.0 µV now',
  ]);
  expect((await page.locator('.outcome strong').allInnerTexts()).sort()).toEqual([
    '42% better',
    '50% better',
    ...Array<string>(8).fill('No clear change'),
  ]);
});
