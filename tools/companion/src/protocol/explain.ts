// The headband's codes in a wearer's words: the cause, then the cure. Those that end a connection are in link/trouble.ts.

import { Result, StopReason } from './codes.ts';
import type { PacketOf } from './packets.ts';
import { MAX_CHANNELS, SETTING_KEYS, type Settings } from './settings.ts';

export const SETTING_LABELS: Record<keyof Settings, string> = {
  name: 'Name',
  channels: 'Channels',
  gain: 'Gain',
  reference: 'Reference',
  mainsHz: 'Mains frequency',
  frontalPair: 'Electrodes above the eyes',
  polarity: 'Blink direction',
  delayFrames: 'Look-ahead',
  sleepMinutes: 'Sleep when idle',
  biasDrive: 'Bias drive',
  contactSensing: 'Contact sensing',
  channelNames: 'Electrode names',
};

const FAULTS = [
  'none',
  'the converter’s data line is stuck low',
  'the converter’s data line is stuck high',
  'the converter is no ADS1299',
  'the converter did not keep its set-up',
  'the converter reset itself',
  'the converter gives no samples',
  'the converter’s samples are garbled',
  'the settings could not be saved',
  'the settings were lost, and there is a new passkey',
  'it stalled and restarted',
];

const PACKETS_TOO_SMALL = 'This Bluetooth connection’s packets are too small for EEG. Connect again, or try another phone.';

export const faultText = (fault: number) => FAULTS[fault] ?? `fault ${fault}`;

const faultAdvice = (fault: number) => `The headband has a fault: ${faultText(fault)}. Switch it off and on again.`;

function settingLabel(key: number): string {
  const { channelNames } = SETTING_KEYS;
  const first = key >= channelNames && key < channelNames + MAX_CHANNELS ? channelNames : key;
  const setting = (Object.keys(SETTING_KEYS) as (keyof Settings)[]).find((name) => SETTING_KEYS[name] === first);
  return setting ? SETTING_LABELS[setting] : `Setting ${key}`;
}

export function explainRefusal({ result, detail }: PacketOf<'reply'>): string {
  switch (result) {
    case Result.mtuTooSmall:
      return PACKETS_TOO_SMALL;
    case Result.streaming:
      return 'The headband is streaming to something else. Stop that first.';
    case Result.unknownSetting:
      return `This headband has no setting “${settingLabel(detail)}”. Update its firmware.`;
    case Result.invalidSetting:
      return `The headband refused “${settingLabel(detail)}”: it is out of range or at odds with another setting.`;
    case Result.fault:
      return faultAdvice(detail);
    default:
      return `The headband refused with code ${result}. Update the app and the firmware.`;
  }
}

export function explainStop({ reason, fault }: PacketOf<'stopped'>): string {
  switch (reason) {
    case StopReason.requested:
      return 'The stream was stopped from elsewhere.';
    case StopReason.fault:
      return faultAdvice(fault);
    case StopReason.mtuTooSmall:
      return PACKETS_TOO_SMALL;
    default:
      return `The headband stopped for reason ${reason}.`;
  }
}

export const messageOf = (error: unknown) => (error instanceof Error ? error.message : String(error));
