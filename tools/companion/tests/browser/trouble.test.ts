import { beforeEach, expect, test } from 'vitest';
import { replayOf } from '../support/files.ts';
import { isStatus } from '../support/host.ts';
import { need } from '../support/needs.ts';
import {
  beginSession,
  endSession,
  factsOn,
  failBluetooth,
  openTab,
  phoneWithBluetooth,
  press,
  secondsLeft,
  see,
} from '../support/phone.ts';
import { noise, RATE, sine, wearer } from '../support/signals.ts';

const CONNECT = 'Connect by Bluetooth';

/** Adds noise to the first two of a Samples packet's four channels. */
function frown(packet: Buffer): Buffer {
  for (let at = 8; packet[0] === 1 && at < packet.length; at += 12) {
    const seconds = (packet.readUInt32LE(4) + at / 12 + 9999) / RATE;
    for (const channel of [0, 1]) {
      packet.writeIntBE(packet.readIntBE(at + 3 * channel, 3) + Math.round(1200 * noise(seconds, channel)), at + 3 * channel, 3);
    }
  }
  return packet;
}

beforeEach((context) => need(context, 'tool', 'app', 'chromium'));

test('each way for a connection to fail is named, and a session is offered the way out', async () => {
  const { page, host } = await phoneWithBluetooth({ speed: 8 });
  await failBluetooth(page, 'choose', 'NotFoundError', 'User cancelled the requestDevice() chooser.');
  await press(page, CONNECT);
  expect(await page.getByRole('alert').count()).toBe(0);
  await failBluetooth(page, 'choose', 'NotFoundError', 'User denied the browser permission to scan for Bluetooth devices.');
  await press(page, CONNECT);
  await see(page, 'Nearby devices');
  await failBluetooth(page, 'choose');
  await failBluetooth(page, 'write', 'NotSupportedError', 'GATT operation failed for unknown reason.');
  await press(page, CONNECT);
  await see(page, 'Connection lost');
  await failBluetooth(page, 'write');
  await press(page, CONNECT);
  await beginSession(page, 60);

  host.walkAway();
  await see(page, 'Paused: headband asleep or out of range');
  await page.getByRole('button', { name: CONNECT }).waitFor();
  await failBluetooth(page, 'write', 'SecurityError', 'GATT operation not authorized.');
  host.inRange = true;
  await see(page, 'Forget it in the phone’s Bluetooth settings');
  await failBluetooth(page, 'write');
  await press(page, CONNECT);
  await page.locator('.scene:not(.paused)').waitFor();

  const stoppedByFlatBattery = Buffer.alloc(16).fill(9, 0, 1).fill(2, 1, 2);
  host.tamper = (packet) => (isStatus(packet) ? stoppedByFlatBattery : packet);
  await see(page, 'Paused: battery flat');
  host.tamper = (packet) => packet;
  await press(page, CONNECT);
  await page.locator('.scene:not(.paused)').waitFor();
});

test('a flat electrode is named and dropped, and tension that lasts is named and can be given a new baseline', async () => {
  const resting = wearer((t) => 12 + 5 * sine(0.13, t));
  const from = await replayOf((t, c) => (c === 2 ? 0 : resting(t, c)), 1800);
  const { page, host } = await phoneWithBluetooth({ from, speed: 15 });
  await openTab(page, 'Train');
  await press(page, CONNECT);
  await beginSession(page, 60);
  await see(page, 'Paused: O1 is flat');
  await press(page, 'Go on without O1');
  await see(page, 'Lift the sun');
  host.tamper = frown;
  await see(page, 'Let your forehead go soft');
  await press(page, 'Take a new baseline');
  await see(page, 'Lift the sun');
  await endSession(page);
  expect(await factsOn(page)).toMatchObject({ Electrodes: 'O2, without O1' });
});

test('shed work is told and recorded, a set clock changes nothing, and the stream stops off its screens', async () => {
  const { page, host } = await phoneWithBluetooth({ speed: 10 });
  await press(page, CONNECT);
  await beginSession(page, 60);
  for (const [flags, words] of [
    [0x19, 'does not learn your blink'],
    [0x78, 'leaves blinks in'],
  ] as const) {
    host.tamper = (packet) => (isStatus(packet) ? packet.fill(flags, 4, 5) : packet);
    await see(page, words);
  }
  host.tamper = (packet) => packet;
  await page.getByText('leaves blinks in').waitFor({ state: 'detached' });

  await see(page, 'Lift the sun');
  await page.evaluate(() => {
    const now = Date.now.bind(Date);
    Date.now = () => now() + 3_600_000;
  });
  const left = await secondsLeft(page);
  await expect.poll(() => secondsLeft(page)).toBeLessThan(left - 5);

  const stopped = new Promise<void>((resolve) => (host.tamper = (packet) => (packet[0] === 9 && resolve(), packet)));
  await endSession(page);
  await stopped;
  const facts = await factsOn(page);
  expect(facts).toMatchObject({ Gaps: 'None', Eyes: 'Open', 'Feedback delay': 'About 0.54 s' });
  expect(Object.keys(facts).filter((label) => label.startsWith('Headband busy'))).toHaveLength(3);
  const sent = host.samples;
  await openTab(page, 'History');
  await see(page, 'Delete all sessions');
  // A Start would have begun a new list.
  expect(host.samples).toBe(sent);
  await openTab(page, 'Live');
  await expect.poll(() => host.samples !== sent).toBe(true);
});

test('the wrong mains setting gets a hint that corrects it', async () => {
  const from = await replayOf((t, c) => 12 * noise(t, c) + 60 * sine(60, t), 600);
  const { page } = await phoneWithBluetooth({ from, speed: 5 });
  await openTab(page, 'Live');
  await press(page, CONNECT);
  await press(page, 'Use 60 Hz');
  await see(page, 'without 60 Hz mains');
  expect(await page.getByText('The mains here').count()).toBe(0);
});
