import { readFileSync } from 'node:fs';
import { beforeEach, expect, test } from 'vitest';
import { need } from '../support/needs.ts';
import {
  beginSession,
  exported,
  factsOn,
  openTab,
  phoneWithBluetooth,
  press,
  secondsLeft,
  see,
  seeSummary,
  showPractitionerTools,
} from '../support/phone.ts';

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
  await beginSession(page, 1);
  await see(page, 'Close your eyes for the baseline');
  await press(page, 'Pause');
  await see(page, 'Paused: a break');
  const [left, sent] = [await secondsLeft(page), host.samples.length];
  await page.getByLabel('Marker').fill('<b>door</b>');
  await press(page, 'Mark');
  await expect.poll(() => host.samples.length).toBeGreaterThan(sent + 200);
  expect(await secondsLeft(page)).toBe(left);
  expect(await page.locator('body').innerText()).not.toMatch(/sham/i);
  await press(page, 'Resume');
  await see(page, 'Recording your closing baseline');
  await seeSummary(page);
  await page.getByLabel('Notes').fill('@slept badly');
  await exported(page, /^Recording/);

  await page.reload();
  await seeSummary(page);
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
