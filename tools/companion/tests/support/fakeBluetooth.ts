import type { GATT } from '../../src/protocol/codes.ts';

/**
 * Runs in the page before the app, so it can use nothing from outside itself. It plays `navigator.bluetooth` with a
 * WebSocket for the air, and is as strict as Chromium: a tap to choose, only the service asked for, one operation
 * at a time, no notification before subscribing, and no characteristic that outlives its connection.
 */
export function installFakeBluetooth(uuids: typeof GATT): void {
  const failure = (name: string, message: string) => new DOMException(message, name);
  const device = Object.assign(new EventTarget(), { id: 'fake', name: 'Headband' });
  /** A test sets `data-choose` or `data-write` on the page's root to an error's name and message, to make that fail. */
  function failIfAsked(operation: 'choose' | 'write'): void {
    const [name, message = ''] = document.documentElement.dataset[operation]?.split('|') ?? [];
    if (name) throw failure(name, message);
  }
  let air: WebSocket | undefined;
  let busy = false;
  let latest = new Uint8Array();

  async function operate<T>(on: WebSocket, work: () => T): Promise<T> {
    if (busy) throw failure('NetworkError', 'GATT operation already in progress.');
    if (on !== air || on.readyState !== WebSocket.OPEN) throw failure('NetworkError', 'GATT Server is disconnected.');
    busy = true;
    try {
      const result = work();
      // A notification can come before the write that caused it is confirmed.
      await new Promise((resolve) => setTimeout(resolve, 15));
      return result;
    } finally {
      busy = false;
    }
  }

  function characteristic(on: WebSocket, uuid: string) {
    if (uuid === uuids.control)
      return {
        writeValueWithResponse: (bytes: Uint8Array<ArrayBuffer>) =>
          operate(on, () => {
            failIfAsked('write');
            on.send(bytes);
          }),
      };
    if (uuid !== uuids.data) throw failure('NotFoundError', 'No such characteristic.');
    const data = new EventTarget();
    // A message holds one or more packets, each after its length.
    const notify = ({ data: burst }: MessageEvent<ArrayBuffer>) => {
      const bytes = new Uint8Array(burst);
      for (let at = 0; at < bytes.length && on === air;) {
        const packet = bytes.slice(at + 1, (at += 1 + (bytes[at] ?? 0)));
        if (packet[0] === 1 || packet[0] === 2) latest = packet;
        Object.assign(data, { value: new DataView(packet.buffer) }).dispatchEvent(new Event('characteristicvaluechanged'));
      }
    };
    return Object.assign(data, { startNotifications: () => operate(on, () => void (on.onmessage = notify)) });
  }

  const gatt = {
    async connect() {
      const on = (air = new WebSocket(`ws://${location.host}/air`));
      on.binaryType = 'arraybuffer';
      await new Promise((resolve, reject) => {
        on.onopen = resolve;
        on.onerror = () => reject(failure('NetworkError', 'Connection attempt failed.'));
      });
      on.onclose = () => on === air && device.dispatchEvent(new Event('gattserverdisconnected'));
      return {
        getPrimaryService: (service: string) =>
          operate(on, () => {
            if (service !== uuids.service) throw failure('SecurityError', 'Origin is not allowed to access the service.');
            return { getCharacteristic: (uuid: string) => operate(on, () => characteristic(on, uuid)) };
          }),
      };
    },
    disconnect() {
      air?.close();
      air = undefined;
      device.dispatchEvent(new Event('gattserverdisconnected'));
    },
  };

  const bluetooth = {
    getAvailability: () => Promise.resolve(true),
    requestDevice({ filters }: { filters: { services: string[] }[] }) {
      if (!navigator.userActivation.isActive) return Promise.reject(failure('SecurityError', 'Must be handling a user gesture.'));
      if (!filters.some(({ services }) => services.includes(uuids.service)))
        return Promise.reject(failure('NotFoundError', 'None found.'));
      return Promise.resolve().then(() => {
        failIfAsked('choose');
        return Object.assign(device, { gatt });
      });
    },
  };
  Object.defineProperty(navigator, 'bluetooth', { value: bluetooth });
  // What the page had received when it closed, for a test to hold against what it kept.
  addEventListener('pagehide', () => sessionStorage.setItem('latest samples', latest.join()));
}
