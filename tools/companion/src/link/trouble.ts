// Why there is no stream, in a wearer's words.

/** A cause in a few words, and its cure as the message. */
export class Trouble extends Error {
  constructor(
    readonly title: string,
    cure: string,
    /** Trying again, unasked, would not help. */
    readonly final = false,
  ) {
    super(cure);
  }

  get line(): string {
    return `${this.title}. ${this.message}`;
  }
}

const PAIR_AFRESH =
  'A headband can forget its pairing when it sleeps. Forget it in the phone’s Bluetooth settings, and pair again by passkey.';

export const LOST = new Trouble('Connection lost', 'Keep the phone near the headband.');
export const OUT_OF_REACH = new Trouble('Headband asleep or out of range', 'Wake it with its button, and bring it closer.');
export const NOT_PAIRED = new Trouble('Not paired', PAIR_AFRESH, true);
/** Some phones report a stale bond as no more than a dropped link, each time before the first answer. */
export const PROBABLY_NOT_PAIRED = new Trouble('Probably not paired', PAIR_AFRESH);
export const BATTERY_FLAT = new Trouble('Battery flat', 'Take the headband off and charge it.', true);
export const PROBABLY_FLAT = new Trouble(
  'Battery probably flat',
  'It was low when the headband went. If its button does not wake it, take it off and charge it.',
);
export const NO_ANSWER = new Trouble('No answer from the headband', 'Switch it off and on.');
export const BLUETOOTH_OFF = new Trouble('Bluetooth is off', 'Switch it on in the phone’s settings.');
export const BLUETOOTH_DENIED = new Trouble(
  'Bluetooth is not allowed',
  'In the phone’s settings, give this browser the permission “Nearby devices”, and allow Bluetooth in its site settings.',
  true,
);
