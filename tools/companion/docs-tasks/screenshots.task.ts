// Makes the pictures of docs/using/app.md, and the app's PNG icons from its SVG one.
// With SCREENS=FOLDER it also saves each screen there, in both themes and at full length.

import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { test } from 'vitest';
import { courseFile } from '../tests/support/course.ts';
import { type Host, isSamples, isStatus } from '../tests/support/host.ts';
import { inRepository } from '../tests/support/needs.ts';
import {
  beginSession,
  endSession,
  failBluetooth,
  importFile,
  openTab,
  phone,
  phoneWithBluetooth,
  press,
  see,
  showPractitionerTools,
} from '../tests/support/phone.ts';

const THEMES = ['light', 'dark'] as const;
const PACKETS_A_SECOND = 40;
const BLINK_PACKET = 0x05;
const IMPEDANCE_PACKET = 0x07;

/** Lets ten seconds pass, then a blink and two seconds more. Then nothing passes. */
function holdAfterBlink(host: Host): Promise<void> {
  const start = host.samples.length;
  let blinkAt = Infinity;
  return new Promise((resolve) => {
    host.tamper = (packet) => {
      if (packet[0] === BLINK_PACKET && host.samples.length > start + 10 * PACKETS_A_SECOND)
        blinkAt = Math.min(blinkAt, host.samples.length);
      if (host.samples.length < blinkAt + 2 * PACKETS_A_SECOND) return packet;
      resolve();
      return undefined;
    };
  });
}

test('icons', async () => {
  const icon = readFileSync(inRepository('tools/companion/public/icon.svg'), 'utf8');
  for (const size of [192, 512]) {
    const page = await phone({ viewport: { width: size, height: size }, isMobile: false });
    await page.setContent(`<body style="margin:0;display:grid">${icon}`);
    await page.screenshot({ path: inRepository(`tools/companion/public/icon-${size}.png`) });
  }
});

test('screens', async () => {
  const shots = new Map<string, Buffer>();
  async function shoot(page: Page, screen: string, ready = 'main'): Promise<void> {
    for (const theme of THEMES) {
      await page.emulateMedia({ colorScheme: theme });
      await page.locator(`html[data-theme=${theme}] ${ready}`).waitFor();
      await page.evaluate(() => new Promise((resolve) => setTimeout(resolve, 150)));
      shots.set(`${screen} ${theme}`, await page.screenshot({ animations: 'disabled' }));
      if (!process.env.SCREENS) continue;
      const whole = await page.screenshot({ animations: 'disabled', fullPage: true, scale: 'css' });
      writeFileSync(join(process.env.SCREENS, `${screen}-${theme}.png`), whole);
    }
  }

  const { page, host } = await phoneWithBluetooth({ speed: 20 }, { deviceScaleFactor: 1.5 });
  await shoot(page, 'welcome');
  await page.getByRole('link', { name: /^Guide/ }).click();
  await shoot(page, 'guide', 'dl');
  await page.goBack();
  await failBluetooth(page, 'choose', 'NotFoundError', 'User denied the browser permission to scan for Bluetooth devices.');
  await press(page, 'Connect by Bluetooth');
  await shoot(page, 'denied', '.problem');
  await failBluetooth(page, 'choose');
  // The simulated electrodes are all good, so one is made poor on the way to show the advice.
  host.tamper = (packet) => (packet[0] === IMPEDANCE_PACKET && packet.writeUInt32LE(1_200_000, 8 + 4 * 6), packet);
  await press(page, 'Connect by Bluetooth');
  await shoot(page, 'fit', '.advice');

  await openTab(page, 'Live');
  await page.getByLabel('Overlay').check();
  // The stream is held just after a blink, for less time than counts as a stall.
  for (const theme of THEMES) {
    await page.emulateMedia({ colorScheme: theme });
    await holdAfterBlink(host);
    shots.set(`live ${theme}`, await page.screenshot());
    host.tamper = (packet) => packet;
  }
  await openTab(page, 'Train');
  await shoot(page, 'train', '.programs');

  await beginSession(page, 20);
  await see(page, 'Lift the sun');
  host.tamper = (packet) => (isSamples(packet) ? packet.fill(1, 1, 2) : packet);
  await shoot(page, 'paused', '.scene.paused');
  host.tamper = (packet) => packet;
  for (const theme of THEMES) {
    await page.emulateMedia({ colorScheme: theme });
    // At this speed a reward is over before a picture is taken, so the scene is swapped for a still copy of itself.
    await page.waitForFunction(() => {
      const main = document.querySelector('main:has(.scene.rewarded)');
      const height = new DOMMatrix(main?.querySelector<SVGElement>('.sun')?.style.transform).f;
      if (!main || height > 140) return false;
      document.body.prepend(Object.assign(main.cloneNode(true), { id: 'still' }));
      return true;
    });
    shots.set(`session ${theme}`, await page.screenshot({ animations: 'disabled' }));
    await page.locator('#still').evaluate((still) => still.remove());
  }
  await shoot(page, 'summary', '.figures');
  await importFile(page, courseFile());
  await see(page, 'Imported');
  await openTab(page, 'History');
  await shoot(page, 'history', '.progress canvas >> nth=0');

  await showPractitionerTools(page);
  await shoot(page, 'settings', 'form');
  await openTab(page, 'Live');
  await page.getByLabel('Spectrum', { exact: true }).check();
  await see(page, 'Alpha peak at');
  await shoot(page, 'spectrum');
  await openTab(page, 'Train');
  await page.getByLabel('Closed').check();
  await page.getByLabel('Participant').fill('P07');
  await page.getByLabel('Threshold').selectOption('Fixed at baseline');
  await page.getByLabel('Closing baseline').selectOption('1 min');
  await page.getByLabel('Blocks').selectOption({ index: 3 });
  await press(page, 'Add an inhibit band');
  await page.getByLabel('Protocol name').fill('Evenings');
  await press(page, 'Save');
  await page.getByRole('heading', { name: 'Practitioner' }).evaluate((heading) => heading.scrollIntoView());
  await shoot(page, 'plan');
  await beginSession(page, 60);
  await see(page, 'Follow the sound');
  await page.getByLabel('Marker').fill('Door opened');
  await press(page, 'Mark');
  await press(page, 'Lower the threshold');
  await shoot(page, 'monitor', '.scene:not(.paused)');
  host.tamper = (packet) => (isStatus(packet) ? packet.fill(0x38, 4, 5) : packet);
  await shoot(page, 'shed', '.aside');
  host.tamper = (packet) => (isSamples(packet) ? packet.fill(1 << 6, 3, 4) : packet);
  await shoot(page, 'electrode', 'button.primary');
  host.tamper = (packet) => packet;
  await failBluetooth(page, 'write', 'SecurityError', 'GATT operation not authorized.');
  host.walkAway();
  await see(page, 'out of range');
  await shoot(page, 'away');
  host.inRange = true;
  await see(page, 'not paired');
  await shoot(page, 'unpaired');
  await endSession(page);
  await page.getByLabel('Notes').fill('Restless at first.');
  await shoot(page, 'record');

  const sheets = {
    'app-light': ['fit light', 'live light', 'train light', 'session light', 'summary light'],
    'app-dark': ['welcome dark', 'session dark', 'paused dark', 'unpaired dark', 'history dark'],
    'app-practitioner': ['spectrum light', 'plan light', 'monitor light', 'electrode light', 'record light'],
  };
  for (const [name, screens] of Object.entries(sheets)) {
    const sheet = await phone({ viewport: { width: 1572, height: 674 }, isMobile: false });
    const images = screens.map((screen) => `<img src="data:image/png;base64,${shots.get(screen)?.toString('base64') ?? ''}">`);
    const style = 'body{margin:12px;display:flex;gap:12px;background:#7d8a8b}img{width:300px;border-radius:18px}';
    await sheet.setContent(`<style>${style}</style>${images.join('')}`);
    await sheet.screenshot({ path: inRepository(`docs/images/${name}.png`) });
  }
});
