import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['tests/**/*.test.ts'],
    // Browser tests spend most of their time waiting for a stream, so more files run at once than there are cores.
    maxWorkers: 4,
    // Tests wait on conditions; these limits only end a hang.
    testTimeout: 600_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 120_000 } },
  },
});
