import { GATT } from '../protocol/codes.ts';
import { messageOf } from '../protocol/explain.ts';
import type { Link, LinkListener } from './link.ts';
import { BLUETOOTH_DENIED, BLUETOOTH_OFF, LOST, NOT_PAIRED, OUT_OF_REACH, Trouble } from './trouble.ts';

export const hasBluetooth = () => 'bluetooth' in navigator;

// Chromium gives one name to many errors: a closed list, a denied permission and a missing adapter are all NotFoundError.
// Only the message tells them apart, and it is never translated.
const CANCELLED = /cancel/i;
const CAUSES: readonly (readonly [RegExp, Trouble])[] = [
  [/permission|disabled/i, BLUETOOTH_DENIED],
  [/adapter|not available/i, BLUETOOTH_OFF],
  [/authenticat|not authori[sz]ed|not paired|encrypt/i, NOT_PAIRED],
];

const causeOf = (error: unknown) => CAUSES.find(([words]) => words.test(messageOf(error)))?.[1];

/** Shows the browser's list of headbands; nothing if the wearer closes it. Needs a tap or a key. */
export async function chooseHeadband(): Promise<BluetoothDevice | undefined> {
  try {
    return await navigator.bluetooth.requestDevice({ filters: [{ services: [GATT.service] }] });
  } catch (error) {
    const cause = causeOf(error) ?? ((await navigator.bluetooth.getAvailability()) ? undefined : BLUETOOTH_OFF);
    if (!cause && CANCELLED.test(messageOf(error))) return undefined;
    throw cause ?? new Trouble('No headband was chosen', `Try again. The browser said: ${messageOf(error)}`);
  }
}

/** A headband chosen before this page was loaded. Few browsers remember one; the others need a tap. */
export async function rememberedHeadband(id: string | undefined): Promise<BluetoothDevice | undefined> {
  if (!hasBluetooth() || !('getDevices' in navigator.bluetooth)) return undefined;
  return (await navigator.bluetooth.getDevices().catch(() => [])).find((device) => device.id === id);
}

export class BluetoothLink implements Link {
  private control: BluetoothRemoteGATTCharacteristic | undefined;
  private listening = new AbortController();

  constructor(private readonly device: BluetoothDevice) {}

  async open(listener: LinkListener): Promise<void> {
    const { signal } = (this.listening = new AbortController());
    const server = await this.device.gatt?.connect().catch((error: unknown) => {
      throw causeOf(error) ?? OUT_OF_REACH;
    });
    if (!server) throw BLUETOOTH_DENIED;
    try {
      const service = await server.getPrimaryService(GATT.service);
      // Characteristics do not outlive a connection, so each one looks them up afresh.
      this.control = await service.getCharacteristic(GATT.control);
      const data = await service.getCharacteristic(GATT.data);
      const onValue = () => {
        if (data.value) listener.packet(new Uint8Array(data.value.buffer, data.value.byteOffset, data.value.byteLength));
      };
      (data as EventTarget).addEventListener('characteristicvaluechanged', onValue, { signal });
      (this.device as EventTarget).addEventListener('gattserverdisconnected', () => listener.closed(LOST), { signal });
      await data.startNotifications();
    } catch (error) {
      throw causeOf(error) ?? LOST;
    }
  }

  async send(command: Uint8Array<ArrayBuffer>): Promise<void> {
    if (!this.control) throw LOST;
    try {
      await this.control.writeValueWithResponse(command);
    } catch (error) {
      throw causeOf(error) ?? LOST;
    }
  }

  close(): void {
    this.listening.abort();
    this.control = undefined;
    this.device.gatt?.disconnect();
  }
}
