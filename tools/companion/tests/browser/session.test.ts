import { readFileSync } from 'node:fs';
import type { Page } from 'playwright-core';
import { beforeEach, expect, test } from 'vitest';
import { decodePacket, type PacketOf } from '../../src/protocol/packets.ts';
import { microvoltsPerCode } from '../../src/signal/block.ts';
import { installEar, listen, type NOTES, hear } from '../support/ear.ts';
import { openInMne } from '../support/files.ts';
import { serve } from '../support/firmware.ts';
import { isSamples } from '../support/host.ts';
import { DIST, need } from '../support/needs.ts';
import {
  beginSession,
  endSession,
  exported,
  openTab,
  phone,
  phoneWithBluetooth,
  press,
  secondsLeft,
  see,
  seeSummary,
} from '../support/phone.ts';
import { MONTAGE } from '../support/signals.ts';

const CHANNELS = 8;

beforeEach((context) => need(context, 'tool', 'app', 'chromium'));

/** An exported recording with its samples as codes again, up to its padding. */
async function recording(page: Page, button: RegExp) {
  const opened = openInMne(await exported(page, button));
  const spans = (name: string) => opened.annotations.filter(({ text }) => text === name);
  // BDF's digital range is one code short at the top, which puts its zero half a code up.
  const code = (microvolts: number) => Math.round((microvolts / microvoltsPerCode(MONTAGE)) * (1 - 2 ** -24) - 0.5);
  const codes = Int32Array.from(opened.microvolts.subarray(0, (spans('BAD_padding')[0]?.at ?? Infinity) * CHANNELS), code);
  return { ...opened, codes, spans };
}

const bytesOf = (codes: Int32Array) => Buffer.from(codes.buffer, codes.byteOffset, codes.byteLength);
const sent = (packets: PacketOf<'samples'>[], version: 'cleaned' | 'raw') =>
  Buffer.concat(packets.map((packet) => bytesOf(packet[version])));

/** Keeps the latest wake lock where a test can see it. */
function watchScreen(): void {
  const { dataset } = document.documentElement;
  const request = () => {
    dataset.awake = 'yes';
    return Promise.resolve({ release: () => Promise.resolve(void (dataset.awake = 'no')) });
  };
  Object.defineProperty(navigator, 'wakeLock', { value: { request } });
}

test('a whole session over Bluetooth, and exports that MNE opens with the very samples sent', async (context) => {
  need(context, 'mne');
  const { page, host } = await phoneWithBluetooth({ speed: 25 }, { locale: 'de-DE' });
  await press(page, 'Connect by Bluetooth');
  await see(page, 'The headband sits well');
  await beginSession(page, 1);
  await seeSummary(page);
  const packets = [...host.samples];
  expect(await page.locator('.figures dd').allInnerTexts()).toEqual(['1 min', expect.stringMatching(/^[2-9]\d%$/)]);
  await see(page, /from the baseline\. Allowing for chance/);
  await page.locator('.plot canvas').waitFor();

  const [cleaned, raw] = [await recording(page, /^Recording/), await recording(page, /^Raw recording/)];
  expect(readFileSync(await exported(page, /^Raw recording/), 'latin1')).toMatch(
    /Headband-2 raw .*serial=[0-9A-F]{8} firmware=1\./,
  );
  expect(cleaned.names.join(' ')).toBe('Fp1 Fp2 F7 F8 T7 T8 O1 O2');
  expect(cleaned.spans('training').map(({ frames }) => frames)).toEqual([60 * 250]);
  expect(cleaned.spans('BAD_gap')).toEqual([]);
  expect(cleaned.spans('blink').length).toBeGreaterThan(10);
  const offset = sent(packets, 'cleaned').indexOf(bytesOf(cleaned.codes));
  expect(offset).toBeGreaterThanOrEqual(0);
  expect(sent(packets, 'raw').indexOf(bytesOf(raw.codes))).toBe(offset);
  expect(bytesOf(raw.codes).equals(bytesOf(cleaned.codes))).toBe(false);
  expect(readFileSync(await exported(page, /^Summary/), 'utf8')).toMatch(/,O1 O2,uV,0\.6,training total,[\d.]+,60,\d+\.\d+,,/);

  await page.reload();
  await openTab(page, 'History');
  await page.getByRole('link', { name: /Alpha up/ }).click();
  await press(page, 'Delete this session');
  await press(page, 'Delete');
  await see(page, 'No sessions yet');
  await page.reload();
  await see(page, 'No sessions yet');
});

test('feedback pauses, with its own sound and the reason, on muscle, bad contact, a gap and a stall', async () => {
  const { page, host } = await phoneWithBluetooth({ speed: 12 });
  await page.evaluate(watchScreen);
  await page.evaluate(installEar);
  await press(page, 'Connect by Bluetooth');
  await beginSession(page, 60);
  let packets = 0;
  const faults: [string, keyof typeof NOTES, (packet: Buffer) => Buffer | undefined][] = [
    ['Paused: muscle tension', 'paused', (packet) => packet.fill(1, 1, 2)],
    ['Paused: poor contact at O1', 'lost', (packet) => packet.fill(1 << 6, 3, 4)],
    ['Paused: signal lost', 'paused', (packet) => (packets++ % 20 < 2 ? undefined : packet)],
    ['Paused: stream stalled', 'lost', () => undefined],
  ];
  for (const [reason, cue, fault] of faults) {
    host.tamper = (packet) => packet;
    await page.locator('html[data-awake=yes] .scene.rewarded').waitFor();
    await hear(page, 'hum');
    await listen(page);
    host.tamper = (packet) => (isSamples(packet) ? fault(packet) : packet);
    await see(page, reason);
    await hear(page, cue);
    await hear(page, 'silence');
    expect(await page.locator('.scene.paused').count()).toBe(1);
  }
  await endSession(page);
  await page.locator('html[data-awake=no]').waitFor();
});

test('a dropped link and a reload lose nothing received, and each leaves a marked gap', async (context) => {
  need(context, 'mne');
  const { page, host } = await phoneWithBluetooth({ speed: 15 });
  const trains = async () => {
    await see(page, 'Lift the sun');
    const left = await secondsLeft(page);
    await expect.poll(() => secondsLeft(page)).toBeLessThan(left - 5);
  };
  await press(page, 'Connect by Bluetooth');
  await beginSession(page, 60);
  await trains();

  host.walkAway();
  await see(page, 'Paused: headband asleep or out of range');
  const beforeDrop = sent(host.samples, 'cleaned');
  host.inRange = true;
  await trains();

  const left = await secondsLeft(page);
  await page.reload();
  await see(page, 'Paused: not connected');
  expect(await secondsLeft(page)).toBeLessThanOrEqual(left);
  const latest = await page.evaluate(() => sessionStorage.getItem('latest samples') ?? '');
  const beforeReload = sent([decodePacket(Uint8Array.from(latest.split(','), Number)) as PacketOf<'samples'>], 'cleaned');
  await press(page, 'Connect by Bluetooth');
  await trains();
  await endSession(page);

  const { codes, spans } = await recording(page, /^Recording/);
  const [drop, reload, ...others] = spans('BAD_gap').map(({ at }) => bytesOf(codes.subarray(0, at * CHANNELS)));
  expect(others).toEqual([]);
  expect(drop?.equals(beforeDrop.subarray(-drop.length))).toBe(true);
  expect(reload?.subarray(-beforeReload.length)).toEqual(beforeReload);
  expect([spans('baseline').length, spans('training').length]).toEqual([1, 1]);
});

test('under `headband app` a session takes itself up after a reload, and a second window waits', async () => {
  const [page, address] = await Promise.all([phone(), serve({ speed: 15, files: DIST })]);
  await page.goto(address);
  await press(page, 'Connect to the simulator');
  await beginSession(page, 60);
  await see(page, 'Lift the sun');
  await page.reload();
  await see(page, 'Lift the sun');

  const second = await page.context().newPage();
  await second.goto(address);
  await see(second, 'Open in another window');
  await page.close();
  await see(second, 'Lift the sun');
  await endSession(second);
  await see(second, /^2, .* in all$/);
});
