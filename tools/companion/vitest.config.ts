import { defineConfig } from 'vitest/config';

// Tests wait on conditions; these limits only end a hang.
export const PATIENCE = { testTimeout: 600_000, hookTimeout: 120_000, expect: { poll: { timeout: 120_000 } } };

export default defineConfig({
  test: {
    // Browser tests spend much of their time waiting for a stream, so more files run at once than there are cores.
    maxWorkers: 4,
    projects: [
      { test: { ...PATIENCE, name: 'system', include: ['tests/{browser,firmware}/*.test.ts'] } },
      // Sharing a process saves loading and compiling the same code for each file.
      { test: { ...PATIENCE, name: 'unit', include: ['tests/unit/*.test.ts'], isolate: false } },
    ],
  },
});
