import { isSamples } from './host.ts';
import { beginSession, phoneWithBluetooth, press, secondsLeft } from './phone.ts';
import { RATE } from './signals.ts';

export interface Usage {
  minute: number;
  /** The JavaScript heap with its array buffers, after a collection. */
  kilobytes: number;
  nodes: number;
}

/** A read waits its turn behind the writes under way. The second covers the write that those let start. */
async function waitForStorage(): Promise<void> {
  const done = <T>(request: IDBRequest<T>) => new Promise<T>((resolve) => (request.onsuccess = () => resolve(request.result)));
  const database = await done(indexedDB.open('headband-history'));
  for (let read = 0; read < 2; read++) await done(database.transaction('chunks').objectStore('chunks').count());
  database.close();
}

/** What the page holds after each of these minutes of samples, in one hour-long session. */
export async function memoryAt(minutes: readonly number[]): Promise<Usage[]> {
  const { page, host } = await phoneWithBluetooth({ speed: 150 }, { reducedMotion: 'reduce' });
  const devtools = await page.context().newCDPSession(page);
  // At this speed minutes of samples can be on their way. So only a trickle passes until the session runs,
  // then a ration, and the page is measured with the link down.
  let [packets, frames] = [0, 0];
  host.tamper = (packet) => (isSamples(packet) && packets++ % 100 !== 0 ? undefined : packet);
  await press(page, 'Connect by Bluetooth');
  await beginSession(page, 60);

  const usages: Usage[] = [];
  for (const minute of minutes) {
    host.inRange = true;
    await new Promise<void>((resolve) => {
      host.tamper = (packet) => {
        if (isSamples(packet)) frames += packet.readUInt8(2) >> 4;
        if (frames >= minute * 60 * RATE) resolve();
        return packet;
      };
    });
    host.tamper = () => undefined;
    host.walkAway();
    await page.getByText('Paused: headband asleep or out of range').waitFor({ timeout: 0 });
    await page.evaluate(waitForStorage);
    await devtools.send('HeapProfiler.collectGarbage');
    const { usedSize, backingStorageSize } = await devtools.send('Runtime.getHeapUsage');
    const { nodes } = await devtools.send('Memory.getDOMCounters');
    const kilobytes = Math.round((usedSize + backingStorageSize) / 1000);
    usages.push({ minute: Math.round(60 - (await secondsLeft(page)) / 60), kilobytes, nodes });
  }
  return usages;
}
