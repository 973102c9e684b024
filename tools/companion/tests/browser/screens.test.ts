import type { Page } from 'playwright-core';
import { beforeEach, expect, test } from 'vitest';
import { hear, type Heard, installEar, listen } from '../support/ear.ts';
import { replayOf } from '../support/files.ts';
import { serve } from '../support/firmware.ts';
import { Host } from '../support/host.ts';
import { DIST, need } from '../support/needs.ts';
import { beginSession, openTab, phone, phoneWithBluetooth, press, see } from '../support/phone.ts';
import { mean, wearer } from '../support/signals.ts';

const SMALL = { width: 360, height: 640 };

beforeEach((context) => need(context, 'tool', 'app', 'chromium'));

async function expectOnFirstScreen(page: Page, text: string): Promise<void> {
  const { y = NaN, height = NaN } = (await page.getByText(text).boundingBox()) ?? {};
  expect(y + height).toBeLessThan((await page.getByRole('navigation').boundingBox())?.y ?? NaN);
}

test('the build installs and starts offline from any folder, and tells a browser without Bluetooth so', async () => {
  const [page, host] = await Promise.all([phone(), Host.start()]);
  await page.addInitScript(() => Reflect.deleteProperty(Navigator.prototype, 'bluetooth'));
  await page.goto(host.address);
  await page.evaluate(() => navigator.serviceWorker.ready);
  const devtools = await page.context().newCDPSession(page);
  const { installabilityErrors } = await devtools.send('Page.getInstallabilityErrors');
  expect(installabilityErrors.filter(({ errorId }) => errorId !== 'in-incognito')).toEqual([]);

  host.stop();
  for (const address of [`${host.address}index.html?from=home`, host.address]) {
    await page.goto(address);
    await expectOnFirstScreen(page, 'This browser has no Web Bluetooth');
  }
  await openTab(page, 'History');
  await see(page, 'No sessions yet');
});

test('the first run has Connect on its first screen, and a guide with sounds that a phone’s speaker can play', async () => {
  const { page } = await phoneWithBluetooth({ speed: 3 }, { viewport: SMALL });
  await expectOnFirstScreen(page, 'Connect by Bluetooth');
  await expectOnFirstScreen(page, 'Never wear it on a cable');
  await page.getByRole('link', { name: /^Guide/ }).click();
  for (const words of ['Never wear it on a cable', 'serial terminal', 'Rewards the sensorimotor rhythm']) await see(page, words);
  await page.evaluate(installEar);
  await press(page, /^Training/);
  await hear(page, 'hum');
  const heard: Heard[] = [];
  await expect.poll(async () => (heard.push(...(await listen(page))), heard.some(({ rms }) => rms > 0.09))).toBe(true);
  // It swells through many levels on its way up.
  expect(new Set(heard.map(({ rms }) => Math.round(100 * rms))).size).toBeGreaterThan(4);
  expect(mean(heard.filter(({ rms }) => rms > 0.01).map(({ below450Hz }) => below450Hz))).toBeLessThan(0.02);
  await press(page, /^A pause/);
  await hear(page, 'paused');

  await page.getByRole('link', { name: 'Back' }).click();
  await press(page, 'Connect by Bluetooth');
  await see(page, 'The headband sits well');
  await page.reload();
  await see(page, 'Settle in');
  expect(await page.getByText('has been updated').count()).toBe(0);
  await page.evaluate(() => localStorage.setItem('headband-preferences-1', '{"introduced":true,"program":"gamma","inhibits":7}'));
  await page.reload();
  await see(page, 'The app has been updated');
  await openTab(page, 'Settings');
  await page.getByRole('link', { name: /^Guide/ }).click();
  await see(page, 'Never wear it on a cable');
});

test('a railed electrode is on the map with advice, and the end of a replay is explained', async () => {
  const from = await replayOf((t, channel) => (channel === 2 ? 187_500 : wearer(() => 10)(t, channel)), 600);
  const { page } = await phoneWithBluetooth({ from, speed: 10 });
  await press(page, 'Connect by Bluetooth');
  await page.getByRole('listitem', { name: 'O1: Off' }).waitFor();
  await page.getByRole('listitem', { name: /^O2: Good \d+ kΩ/ }).waitFor();
  await see(page, 'Seat it against the head');
  expect(await page.locator('.battery').innerText()).toMatch(/^\d+%$/);
  await beginSession(page, 1);
  await see(page, 'Paused: O1 is railed');
  await page.getByRole('button', { name: 'Go on without O1' }).waitFor();

  await page.goto(await serve({ from: await replayOf(() => 0, 5), files: DIST }));
  await press(page, 'Connect to the recording');
  await see(page, 'The recording has ended');
});

test('settings reach the headband, a refusal is explained, and names stay text', async () => {
  const { page } = await phoneWithBluetooth({ speed: 3 });
  await press(page, 'Connect by Bluetooth');
  await openTab(page, 'Settings');
  await page.getByLabel('60 Hz').check();
  await page.getByText('Electrodes and converter').click();
  await page.getByLabel('Name of channel 3').fill('<b>x');
  await page.getByLabel('Above the right eye').selectOption('Fp1');
  await press(page, 'Save to the headband');
  await see(page, 'The headband refused “Electrodes above the eyes”');
  await page.getByLabel('Above the right eye').selectOption('Fp2');
  await press(page, 'Save to the headband');
  await see(page, 'Saved on the headband');

  await page.reload();
  await openTab(page, 'Live');
  await press(page, 'Connect by Bluetooth');
  await see(page, 'without 60 Hz mains');
  await openTab(page, 'Train');
  await page.getByRole('checkbox', { name: '<b>x' }).waitFor();
});

/** Whether the live plot has a good many pixels in one of the theme's colours. */
const plotShows = (page: Page, name: string) =>
  page.locator('.plot canvas').evaluate((canvas: HTMLCanvasElement, property) => {
    const wanted =
      getComputedStyle(canvas)
        .getPropertyValue(property)
        .slice(1)
        .match(/../g)
        ?.map((hex) => parseInt(hex, 16)) ?? [];
    const pixels = canvas.getContext('2d')?.getImageData(0, 0, canvas.width, canvas.height).data ?? [];
    let count = 0;
    for (let i = 0; i < pixels.length; i += 4)
      count += Number(wanted.every((level, part) => Math.abs((pixels[i + part] ?? 0) - level) < 8));
    return count > 300;
  }, `--${name}`);

test('the live view draws cleaned, raw or both, and marks blinks', async () => {
  const { page } = await phoneWithBluetooth({ speed: 3 });
  await openTab(page, 'Live');
  await press(page, 'Connect by Bluetooth');
  for (const [view, colours] of Object.entries({ Cleaned: [true, false], Raw: [false, true], Overlay: [true, true] })) {
    await page.getByRole('radio', { name: view }).check();
    await expect.poll(async () => [await plotShows(page, 'accent'), await plotShows(page, 'raw')]).toEqual(colours);
  }
  await expect.poll(() => plotShows(page, 'shade')).toBe(true);
});
