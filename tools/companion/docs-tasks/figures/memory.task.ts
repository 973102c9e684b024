import { test } from 'vitest';
import { memoryAt } from '../../tests/support/memory.ts';

test('memory over an hour', async () => {
  console.table(await memoryAt([5, 30, 60]));
});
