import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import type { TestContext } from 'vitest';
import { TOOL } from '../../replay/firmware.ts';

export const inRepository = (path: string) => join(import.meta.dirname, '../../../..', path);

export const DIST = inRepository('tools/companion/dist');
/** The Python that Debian's python3-mne installs into. */
export const PYTHON = '/usr/bin/python3';

export const CHROMIUM =
  process.env.CHROMIUM ??
  (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)))
    .find(existsSync);

const MISSING = {
  tool: () => TOOL === undefined && 'the headband tool (dotnet build)',
  app: () => !existsSync(DIST) && 'the built app (npm run build)',
  chromium: () => CHROMIUM === undefined && 'Chromium on PATH or in $CHROMIUM',
  shared: () => !existsSync(inRepository('../shared/data')) && 'the recordings in ../shared',
  mne: () => spawnSync(PYTHON, ['-c', 'import importlib.util as u; assert u.find_spec("mne")']).status !== 0 && 'python3-mne',
};

/** Skips a test, with the reason, where what it needs is missing. With CI=true it fails, unless there is no ../shared. */
export function need(context: TestContext, ...needs: (keyof typeof MISSING)[]): void {
  const missing = needs.map((name) => MISSING[name]()).filter((text) => text !== false);
  if (missing.length === 0) return;
  const reason = `Needs ${missing.join(' and ')}.`;
  const cannotBeInstalled = needs.includes('shared') && !existsSync(inRepository('../shared'));
  if (process.env.CI === 'true' && !cannotBeInstalled) throw new Error(reason);
  context.skip(reason);
}
