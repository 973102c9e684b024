import type { Page } from 'playwright-core';
import { beforeEach, expect, test } from 'vitest';
import { type Heard, installEar, listen } from '../support/ear.ts';
import { isSamples } from '../support/host.ts';
import { chooseMedia, webmOf } from '../support/media.ts';
import { need } from '../support/needs.ts';
import { beginSession, endSession, factsOn, openTab, phoneWithBluetooth, press, see } from '../support/phone.ts';
import { mean } from '../support/signals.ts';

const TONE_HZ = 2000;
const FULL_RMS = 0.5 / Math.SQRT2;

beforeEach((context) => need(context, 'tool', 'app', 'chromium'));

/** Waits until the file's tone has held this share of its full volume for five readings. */
async function hearTone(page: Page, share: number): Promise<void> {
  const near = ({ hz, rms }: Heard) => Math.abs(hz - TONE_HZ) < 30 && Math.abs(rms / FULL_RMS / share - 1) < 0.1;
  await listen(page);
  await expect.poll(async () => (await listen(page)).filter(near).length, { interval: 200 }).toBeGreaterThanOrEqual(5);
}

test('the wearer’s own video follows the reward in brightness and volume, and waits in a break', async () => {
  const { page, host } = await phoneWithBluetooth({ speed: 6 });
  await openTab(page, 'Train');
  await press(page, 'Connect by Bluetooth');
  await chooseMedia(page, 'notes.webm', Buffer.from('No film.'));
  await see(page, 'This browser cannot play “notes.webm”');
  const [song, film] = await Promise.all([webmOf(page, TONE_HZ, false), webmOf(page, TONE_HZ, true)]);
  await chooseMedia(page, 'song.webm', song);
  await see(page, 'Its volume follows the reward');
  await chooseMedia(page, '<b>film.webm', film);
  await see(page, '<b>film.webm');
  await page.evaluate(installEar);
  await beginSession(page, 60);

  const shown = (opacity: number) => page.locator(`.film video[style="opacity: ${opacity};"]`).waitFor();
  await see(page, 'Keep the picture bright');
  await Promise.all([shown(1), hearTone(page, 1)]);
  host.tamper = (packet) => (isSamples(packet) ? packet.fill(1, 1, 2) : packet);
  await Promise.all([shown(0.1), hearTone(page, 0.1)]);
  await press(page, 'Pause');
  await page.waitForFunction(() => document.querySelector('video')?.paused);
  await press(page, 'Resume');
  await page.waitForFunction(() => document.querySelector('video')?.paused === false);
  await endSession(page);
  expect(await factsOn(page)).toMatchObject({ Sound: 'Own video' });
});

test.each(['Surf', 'Chimes'])('the built-in sound %s swells, within what a phone’s speaker can play', async (name) => {
  const { page } = await phoneWithBluetooth({ speed: 1 });
  await openTab(page, 'Train');
  await press(page, 'Connect by Bluetooth');
  await page.evaluate(installEar);
  await page.getByLabel(name).check();
  const heard: Heard[] = [];
  await expect.poll(async () => (heard.push(...(await listen(page))), heard.some(({ rms }) => rms > 0.06))).toBe(true);
  expect(heard.some(({ rms }) => rms > 0.003 && rms < 0.025)).toBe(true);
  expect(mean(heard.filter(({ rms }) => rms > 0.003).map(({ below450Hz }) => below450Hz))).toBeLessThan(0.05);
});
