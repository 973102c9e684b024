import axe from 'axe-core';
import type { Page } from 'playwright-core';
import { beforeEach, expect, test } from 'vitest';
import { courseFile } from '../support/course.ts';
import { hear, type Heard, installEar, listen } from '../support/ear.ts';
import { replayOf } from '../support/files.ts';
import { serve } from '../support/firmware.ts';
import { Host } from '../support/host.ts';
import { DIST, need } from '../support/needs.ts';
import {
  beginSession,
  endSession,
  importFile,
  openTab,
  phone,
  phoneWithBluetooth,
  press,
  see,
  seeSummary,
  showPractitionerTools,
} from '../support/phone.ts';
import { mean, wearer } from '../support/signals.ts';

beforeEach((context) => need(context, 'tool', 'app', 'chromium'));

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
    await see(page, 'This browser has no Web Bluetooth');
  }
  await openTab(page, 'History');
  await see(page, 'No sessions yet');
});

test('the first run explains itself once, and plays sounds that a phone’s speaker can', async () => {
  const { page } = await phoneWithBluetooth({ speed: 3 });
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

  await press(page, 'Connect by Bluetooth');
  await see(page, 'The headband sits well');
  await page.reload();
  await see(page, 'Settle in');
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

async function expectAccessible(page: Page): Promise<void> {
  for (const theme of ['light', 'dark'] as const) {
    await page.emulateMedia({ colorScheme: theme });
    await page.locator(`html[data-theme=${theme}]`).waitFor();
    const violations = await page.evaluate(async () => (await (window as unknown as { axe: typeof axe }).axe.run()).violations);
    expect(violations.map(({ id, nodes }) => `${id}: ${nodes.map(({ html }) => html).join()}`)).toEqual([]);
  }
  const small = await page.locator('a, button, select, summary, input, textarea').evaluateAll((controls) =>
    controls
      .filter((control) => control.checkVisibility())
      .map((control) => control.closest('label') ?? control)
      .filter((target) => Math.min(target.getBoundingClientRect().width, target.getBoundingClientRect().height) < 44)
      .map((target) => target.outerHTML),
  );
  expect(small).toEqual([]);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(page.viewportSize()?.width);
}

test('every screen of a small phone passes axe in light and dark, with targets of 44 pixels', async () => {
  const { page } = await phoneWithBluetooth({ speed: 2 }, { viewport: { width: 320, height: 640 }, reducedMotion: 'reduce' });
  await page.evaluate(axe.source);
  // As wide a font as a phone is likely to have.
  await page.evaluate(() => (document.body.style.fontFamily = 'DejaVu Sans, Verdana'));
  await see(page, 'Before you begin');
  await expectAccessible(page);
  await press(page, 'Connect by Bluetooth');
  await see(page, 'The headband sits well');
  await showPractitionerTools(page);
  for (const tab of ['Fit', 'Live', 'Train', 'Settings']) {
    await openTab(page, tab);
    await page.getByRole('heading', { name: tab, exact: true }).waitFor();
    if (tab === 'Live') {
      await expectAccessible(page);
      await page.getByLabel('Spectrum', { exact: true }).check();
    }
    if (tab === 'Train') {
      await page.getByLabel('Your own band').check();
      await press(page, 'Add an inhibit band');
    }
    if (tab === 'Settings') await page.getByText('Electrodes and converter').click();
    await expectAccessible(page);
  }
  await beginSession(page, 60);
  await see(page, 'Recording your baseline');
  await expectAccessible(page);
  await endSession(page);
  await expectAccessible(page);
  await importFile(page, courseFile());
  await see(page, 'Imported');
  await openTab(page, 'History');
  await see(page, 'Latest:');
  await expectAccessible(page);
});

test('a session can be had by keyboard alone', async () => {
  const { page } = await phoneWithBluetooth({ speed: 3 });
  async function tabTo(words: string, key = 'Enter'): Promise<void> {
    const focused = () =>
      page.evaluate(() => (document.activeElement?.closest('label, a, button') as HTMLElement | null)?.innerText ?? '');
    await expect.poll(() => page.keyboard.press('Tab').then(focused), { interval: 1 }).toMatch(new RegExp(`^${words}`));
    await page.keyboard.press(key);
  }
  await tabTo('Connect by Bluetooth');
  await tabTo('Choose a session');
  await tabTo('Alpha up', 'ArrowRight');
  await tabTo('Begin');
  await tabTo('End session');
  await tabTo('End$');
  await seeSummary(page);
  expect(await page.getByRole('heading', { level: 1 }).innerText()).toBe('Theta/beta down');
});
