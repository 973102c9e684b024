import { readFileSync } from 'node:fs';
import { beforeEach, expect, test } from 'vitest';
import { replayOf } from '../support/files.ts';
import { isSamples } from '../support/host.ts';
import { need } from '../support/needs.ts';
import {
  beginSession,
  endSession,
  exported,
  factsOn,
  guidanceOn,
  openTab,
  phoneWithBluetooth,
  press,
  secondsLeft,
  see,
  seeSummary,
  showPractitionerTools,
} from '../support/phone.ts';
import { noise, wearer } from '../support/signals.ts';

beforeEach((context) => need(context, 'tool', 'app', 'chromium'));

test('a session with every one of the practitioner’s tools, and its record', async () => {
  const { page, host } = await phoneWithBluetooth({ speed: 12 });
  await openTab(page, 'Train');
  await press(page, 'Connect by Bluetooth');
  await see(page, 'Reward target');
  expect(await page.getByText('Sham').count()).toBe(0);
  await showPractitionerTools(page);
  await openTab(page, 'Live');
  await page.getByLabel('Spectrum', { exact: true }).check();
  await see(page, /^Alpha peak at (9\.[89]|10\.[012]) Hz/);
  await press(page, 'Train around the peak');

  await page.getByLabel('Closed').check();
  await page.getByRole('switch', { name: 'Sound' }).uncheck();
  await see(page, 'With closed eyes you need the sound');
  await page.getByRole('switch', { name: 'Sound' }).check();
  await page.getByLabel('Participant').fill('=<i>P 7');
  await page.getByLabel('Threshold').selectOption('Fixed at a value');
  await see(page, 'Give the threshold a value');
  await page.getByLabel('Value, µV').fill('12.5');
  await page.getByLabel('Closing baseline').selectOption('30 s');
  await page.getByRole('switch', { name: 'Sham' }).check();
  await press(page, 'Add an inhibit band');
  // Tension keeps the baseline waiting, so that the session cannot be over before it is paused.
  host.tamper = (packet) => (isSamples(packet) ? packet.fill(1, 1, 2) : packet);
  await beginSession(page, 1);
  await press(page, 'Pause');
  await see(page, 'Paused: a break');
  host.tamper = (packet) => packet;
  const [left, sent] = [await secondsLeft(page), host.samples.length];
  await page.getByLabel('Marker').fill('<b>door</b>');
  await press(page, 'Mark');
  await expect.poll(() => host.samples.length).toBeGreaterThan(sent + 200);
  expect(await secondsLeft(page)).toBe(left);
  expect(await page.locator('body').innerText()).not.toMatch(/sham/i);
  await press(page, 'Resume');
  await seeSummary(page);
  expect(await guidanceOn(page)).toEqual(
    expect.arrayContaining(['Close your eyes for the baseline', 'Recording your closing baseline']),
  );
  await page.getByLabel('Notes').fill('@slept badly');
  await exported(page, /^Recording/);

  await page.reload();
  await seeSummary(page);
  expect(await factsOn(page)).toMatchObject({ Feedback: 'Concealed' });
  expect(readFileSync(await exported(page, /^Summary/), 'utf8')).not.toMatch(/sham/i);
  expect((await page.locator('body').innerText()).match(/.*sham.*/gi)).toEqual(['Reveal sham or real']);
  await openTab(page, 'History');
  await see(page, 'Delete all sessions');
  expect(await page.locator('body').innerText()).not.toMatch(/sham/i);
  await page.goBack();
  await press(page, 'Reveal sham or real');
  await press(page, 'Reveal');
  await see(page, 'Sham: it followed noise');
  const facts = await factsOn(page);
  expect(facts).toMatchObject({
    Feedback: 'Sham: it followed noise',
    Participant: '=<i>P 7',
    Eyes: 'Closed',
    Threshold: 'Fixed at 12.5 µV',
    'Inhibit band': '4–8 Hz above 150%',
  });
  expect(Object.keys(facts)).toEqual(expect.arrayContaining(['Closing baseline', 'Breaks']));
  expect(Object.values(facts)).toContain('<b>door</b>');
  expect(readFileSync(await exported(page, /^Summary/), 'utf8')).toMatch(
    /,8-12 Hz up,.*,notes,+'=<i>P 7,closed,sham,set,.*,'@slept badly/,
  );
});

test('a participant’s saved protocol runs in blocks, with live values and a threshold that moves', async () => {
  const { page } = await phoneWithBluetooth({ speed: 15 });
  await showPractitionerTools(page);
  await openTab(page, 'Train');
  await press(page, 'Connect by Bluetooth');
  await page.getByLabel('Participant').fill('P1');
  await page.getByLabel('Alpha/theta').check();
  await page.getByLabel('Baseline', { exact: true }).selectOption('30 s');
  await page.getByLabel('Training', { exact: true }).selectOption('10 min');
  await page.getByLabel('Blocks').selectOption('10 of 1:00');
  await page.getByLabel('Rest between').selectOption('20 s');
  await press(page, 'Add an inhibit band');
  await page.getByLabel('From, Hz').fill('2');
  await page.getByLabel('To, Hz').fill('4');
  await page.getByLabel('Protocol name').fill('<i>Evening');
  await press(page, 'Save');
  await page.getByLabel('SMR up').check();
  await page.getByLabel('Blocks').selectOption('One');
  await page.getByLabel('To, Hz').fill('9');
  await page.getByLabel('Participant').fill('P2');
  await page.getByRole('button', { name: /^<i>Evening/ }).waitFor({ state: 'detached' });

  await page.reload();
  await press(page, 'Connect by Bluetooth');
  await page.getByLabel('Participant').fill('P1');
  await press(page, /^<i>Evening/);
  await expect.poll(() => page.getByLabel('To, Hz').inputValue()).toBe('4');
  await press(page, 'Begin');
  await press(page, 'Raise the threshold');
  await see(page, 'Moved to 105%');
  await page.getByRole('img', { name: 'The last 6 seconds of O1 and O2' }).locator('canvas').waitFor();
  await expect
    .poll(() => page.locator('.gauges').textContent())
    .toMatch(/^4–8 Hz over 8–12 Hz\d+\.\d\dInhibit 2–4 Hz[\d.]+ µV limit [\d.]+ µV$/);
  await see(page, /in block [2-9] of 10/);
  await endSession(page);
  expect(await factsOn(page)).toMatchObject({
    Participant: 'P1',
    Eyes: 'Closed',
    Blocks: '10, with rests of 20 s',
    'Threshold moved': 'Last to 105%',
  });
  expect(readFileSync(await exported(page, /^Summary/), 'utf8')).toMatch(/,training,.*,rest,.*,training,.*,threshold moved,/s);
});

test('an electrode with no brain in it is named on Fit and in the baseline, and going on regardless is recorded', async () => {
  const from = await replayOf((t, c) => (c === 2 ? 400 * noise(t, c) : wearer(() => 12)(t, c)), 900);
  const { page } = await phoneWithBluetooth({ from, speed: 10 });
  await press(page, 'Connect by Bluetooth');
  await see(page, 'O1 · more signal than a brain gives');
  await see(page, 'Dampen it and the reference');
  await showPractitionerTools(page);
  await beginSession(page, 60);
  await see(page, 'Paused: more signal than a brain gives at O1');
  await page.getByRole('button', { name: 'Go on without O1' }).waitFor();
  await press(page, 'Go on regardless');
  await see(page, 'Lift the sun');
  await endSession(page);
  await see(page, 'went on regardless of more signal than a brain gives at O1');
});
