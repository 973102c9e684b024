import { Capability } from '../protocol/codes.ts';
import type { Info } from '../protocol/replies.ts';
import type { Settings } from '../protocol/settings.ts';

/** The headband that recorded a session, and those of its settings that shape the signal. */
export interface Origin extends Pick<Info, 'serialNumber' | 'firmwareVersion'> {
  readonly simulated: boolean;
  readonly settings: Pick<
    Settings,
    'gain' | 'reference' | 'mainsHz' | 'contactSensing' | 'biasDrive' | 'frontalPair' | 'polarity' | 'delayFrames'
  >;
}

export function originOf({ serialNumber, firmwareVersion, capabilities }: Info, settings: Settings): Origin {
  const { gain, reference, mainsHz, contactSensing, biasDrive, frontalPair, polarity, delayFrames } = settings;
  return {
    serialNumber,
    firmwareVersion,
    simulated: (capabilities & Capability.simulated) !== 0,
    settings: { gain, reference, mainsHz, contactSensing, biasDrive, frontalPair, polarity, delayFrames },
  };
}
