import { type Browser, type BrowserContextOptions, chromium, type Download, type Page } from 'playwright-core';
import { afterAll, expect, onTestFinished } from 'vitest';
import type { Served } from '../../replay/firmware.ts';
import { GATT } from '../../src/protocol/codes.ts';
import { installFakeBluetooth } from './fakeBluetooth.ts';
import { scratch } from './files.ts';
import { serve } from './firmware.ts';
import { Host } from './host.ts';
import { CHROMIUM } from './needs.ts';

/** Chromium would load its address bar's pages for every window, though nobody sees them. */
const NO_ADDRESS_BAR =
  '--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup,WebUIOmniboxFullPopup,SpareRendererForSitePerProcess';

let browser: Promise<Browser> | undefined;
afterAll(async () => (await browser)?.close());

/** Runs in the page. Without a graphics card, painting the scene's transitions would take most of the processor. */
function stopTransitions(): void {
  const sheet = new CSSStyleSheet();
  sheet.replaceSync('* { transition: none !important }');
  document.adoptedStyleSheets = [sheet];
}

/** Runs in the page. In a hurried session words can come and go between two looks, so all are kept. */
function keepGuidance(): void {
  const said = ((window as unknown as { said: Set<string> }).said = new Set<string>());
  const keep = () => said.add(document.querySelector('.guidance h2')?.textContent ?? '');
  new MutationObserver(keep).observe(document, { subtree: true, childList: true, characterData: true });
}

/** Every heading that a session has shown since the page was loaded. */
export const guidanceOn = (page: Page) => page.evaluate(() => [...(window as unknown as { said: Set<string> }).said]);

/** A phone-sized page. The test fails if the page throws, or asks for anything beyond loopback. */
export async function phone(options: BrowserContextOptions = {}): Promise<Page> {
  browser ??= chromium.launch({ executablePath: CHROMIUM, args: ['--disable-gpu', '--disable-quic', NO_ADDRESS_BAR] });
  const context = await (
    await browser
  ).newContext({ viewport: { width: 390, height: 844 }, isMobile: true, hasTouch: true, locale: 'en-GB', ...options });
  context.setDefaultTimeout(120_000);
  await context.addInitScript(stopTransitions);
  await context.addInitScript(keepGuidance);
  const faults: string[] = [];
  context.on('weberror', (thrown) => faults.push(thrown.error().stack ?? ''));
  context.on('request', (request) => /^(blob:)?http:\/\/127\.0\.0\.1:/.test(request.url()) || faults.push(request.url()));
  context.on('console', (message) => message.text().includes('Content Security Policy') && faults.push(message.text()));
  onTestFinished(async ({ task }) => {
    if (task.result?.state === 'fail') for (const page of context.pages()) console.log(await page.locator('body').innerText());
    await context.close();
    expect(faults).toEqual([]);
  });
  return context.newPage();
}

/** The app on a static host, with the firmware behind a fake `navigator.bluetooth`. It is not connected yet. */
export async function phoneWithBluetooth(served: Served, options?: BrowserContextOptions): Promise<{ page: Page; host: Host }> {
  const [page, host] = await Promise.all([
    phone(options),
    serve(served).then((firmware) => Host.start(firmware, served.speed !== 1)),
  ]);
  await page.addInitScript(installFakeBluetooth, GATT);
  await page.goto(host.address);
  return { page, host };
}

export const press = (page: Page, name: string | RegExp) => page.getByRole('button', { name, exact: true }).click();

export const openTab = (page: Page, name: string) => page.getByRole('navigation').getByRole('link', { name }).click();

export const see = (page: Page, text: string | RegExp) => page.getByText(text).first().waitFor();

export const seeSummary = (page: Page) => page.locator('.figures').waitFor();

export async function beginSession(page: Page, minutes: number): Promise<void> {
  await openTab(page, 'Train');
  await page.getByLabel('Baseline', { exact: true }).selectOption('30 s');
  await page.getByLabel('Training', { exact: true }).selectOption(`${minutes} min`);
  await press(page, 'Begin');
  await page.getByRole('timer').waitFor();
}

export async function endSession(page: Page): Promise<void> {
  await press(page, 'End session');
  await press(page, 'End');
  await seeSummary(page);
}

export async function secondsLeft(page: Page): Promise<number> {
  const [minutes = NaN, seconds = NaN] = (await page.getByRole('timer').innerText()).split(/[: ]/).map(Number);
  return 60 * minutes + seconds;
}

/** Presses an export button and gives the files that it downloads, in the order of their names. */
export async function exportedFiles(page: Page, button: RegExp, count: number): Promise<string[]> {
  const downloads: Download[] = [];
  await Promise.all([page.waitForEvent('download', (download) => downloads.push(download) === count), press(page, button)]);
  return Promise.all(
    downloads
      .sort((a, b) => a.suggestedFilename().localeCompare(b.suggestedFilename()))
      .map(async (download) => {
        const path = scratch(download.suggestedFilename());
        await download.saveAs(path);
        return path;
      }),
  );
}

/** The file that an export button downloads; of a recording's two, the cleaned one. */
export async function exported(page: Page, button: RegExp): Promise<string> {
  const [path = ''] = await exportedFiles(page, button, button.test('Recording') ? 2 : 1);
  return path;
}

/** Makes an operation of the fake Bluetooth fail with this error, or work again. */
export const failBluetooth = (page: Page, operation: 'choose' | 'write', name = '', message = '') =>
  page.evaluate(([key, error]) => void (document.documentElement.dataset[key] = error), [
    operation,
    `${name}|${message}`,
  ] as const);

export async function showPractitionerTools(page: Page): Promise<void> {
  await openTab(page, 'Settings');
  await page.getByRole('switch', { name: 'Practitioner tools' }).check();
}

export async function importFile(page: Page, text: string): Promise<void> {
  await openTab(page, 'Settings');
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), press(page, /^Import a history/)]);
  await chooser.setFiles({ name: 'history.jsonl', mimeType: 'text/plain', buffer: Buffer.from(text) });
}

/** A summary's rows, by their labels. */
export const factsOn = async (page: Page) =>
  Object.fromEntries((await page.locator('.fact').allInnerTexts()).map((row) => row.split('\n') as [string, string]));
