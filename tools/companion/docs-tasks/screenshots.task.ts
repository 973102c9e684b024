// Makes the pictures of docs/using/app.md, and the app's PNG icons from its SVG one.

import { readFileSync } from 'node:fs';
import type { Page } from 'playwright-core';
import { test } from 'vitest';
import { type Host, isSamples } from '../tests/support/host.ts';
import { inRepository } from '../tests/support/needs.ts';
import { beginSession, openTab, phone, phoneWithBluetooth, press, see } from '../tests/support/phone.ts';

const THEMES = ['light', 'dark'] as const;
const PACKETS_A_SECOND = 36;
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
    }
  }

  const { page, host } = await phoneWithBluetooth({ speed: 20 }, { deviceScaleFactor: 1.5 });
  await shoot(page, 'welcome');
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
  await openTab(page, 'Settings');
  await shoot(page, 'settings', 'form');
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
  await openTab(page, 'History');
  await shoot(page, 'history', '.entry');

  const sheets = {
    'app-light': ['fit light', 'live light', 'train light', 'session light', 'summary light'],
    'app-dark': ['welcome dark', 'settings dark', 'session dark', 'paused dark', 'history dark'],
  };
  for (const [name, screens] of Object.entries(sheets)) {
    const sheet = await phone({ viewport: { width: 1572, height: 674 }, isMobile: false });
    const images = screens.map((screen) => `<img src="data:image/png;base64,${shots.get(screen)?.toString('base64') ?? ''}">`);
    const style = 'body{margin:12px;display:flex;gap:12px;background:#7d8a8b}img{width:300px;border-radius:18px}';
    await sheet.setContent(`<style>${style}</style>${images.join('')}`);
    await sheet.screenshot({ path: inRepository(`docs/images/${name}.png`) });
  }
});
