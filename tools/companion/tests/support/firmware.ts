import { onTestFinished } from 'vitest';
import { type Served, startFirmware } from '../../replay/firmware.ts';

/** Runs `headband app` until the test ends, and gives its address. */
export async function serve(served: Served = {}): Promise<string> {
  const { address, stop } = await startFirmware(served);
  onTestFinished(stop);
  return address;
}
