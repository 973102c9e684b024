import { defineConfig } from 'vitest/config';
import { PATIENCE } from '../vitest.config.ts';

// These tasks make the figures and pictures in docs/using/app*.md with the tests' own harness.
export default defineConfig({
  test: { ...PATIENCE, fileParallelism: false, include: ['**/*.task.ts'], disableConsoleIntercept: true },
});
