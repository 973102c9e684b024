import axe from 'axe-core';
import type { Page } from 'playwright-core';
import { beforeEach, expect, test } from 'vitest';
import { courseFile } from '../support/course.ts';
import { need } from '../support/needs.ts';
import {
  beginSession,
  endSession,
  importFile,
  openTab,
  phoneWithBluetooth,
  press,
  see,
  seeSummary,
  showPractitionerTools,
} from '../support/phone.ts';

beforeEach((context) => need(context, 'tool', 'app', 'chromium'));

async function expectAccessible(page: Page): Promise<void> {
  for (const theme of ['light', 'dark'] as const) {
    await page.emulateMedia({ colorScheme: theme });
    await page.locator(`html[data-theme=${theme}]`).waitFor();
    const violations = await page.evaluate(
      async () => (await (window as unknown as { axe: typeof axe }).axe.run({ resultTypes: ['violations'] })).violations,
    );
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
  await see(page, 'Welcome');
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
      await press(page, 'Save');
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
  await see(page, 'Training: ');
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
