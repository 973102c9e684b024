import { Reader } from './reader.ts';
import { reply } from './replies.ts';

const PATTERN_SHIFT = 12;
const PATTERN_HALF = 1 << (PATTERN_SHIFT - 1);
const UNKNOWN_BATTERY = 255;
const OPEN_ELECTRODE = 0xffffffff;

const bit = (flags: number, number: number) => (flags & (1 << number)) !== 0;

function samples(read: Reader, corrected: boolean) {
  const flags = read.u8();
  const shape = read.u8();
  const [frames, channels] = [shape >> 4, shape & 0x0f];
  if (frames === 0 || channels === 0) return undefined;
  const badContact = read.u8();
  const firstIndex = read.u32();
  const pattern = corrected ? Array.from({ length: channels }, read.i16) : [];
  const cleaned = new Int32Array(frames * channels);
  const raw = corrected ? new Int32Array(cleaned.length) : cleaned;
  for (let first = 0; first < cleaned.length; first += channels) {
    for (let channel = 0; channel < channels; channel++) cleaned[first + channel] = read.sample();
    if (!corrected) continue;
    const amount = read.i16();
    pattern.forEach((weight, channel) => {
      raw[first + channel] = (cleaned[first + channel] ?? 0) + ((weight * amount + PATTERN_HALF) >> PATTERN_SHIFT);
    });
  }
  const [muscle, movement, referenceOff] = [bit(flags, 0), bit(flags, 1), bit(flags, 2)];
  return { type: 'samples', muscle, movement, referenceOff, frames, channels, badContact, firstIndex, cleaned, raw } as const;
}

function status(read: Reader) {
  const [state, lastFault, learning, flags, battery] = [read.u8(), read.u8(), read.u8(), read.u8(), read.u8()];
  return {
    type: 'status',
    state,
    lastFault,
    learning,
    cleaning: bit(flags, 0),
    batteryLow: bit(flags, 1),
    referenceOff: bit(flags, 2),
    hasAnchor: bit(flags, 3),
    shed: bit(flags, 5) ? ('cleaning' as const) : bit(flags, 4) ? ('learning' as const) : undefined,
    countInDoubt: bit(flags, 6),
    batteryPercent: battery === UNKNOWN_BATTERY ? undefined : battery,
    batteryMillivolts: read.u16(),
    cpuLoadPermille: read.u16(),
    electrodesOff: read.u8(),
    railedChannels: read.u8(),
    flatChannels: read.u8(),
    queuePercent: read.u8(),
    faultCount: read.u16(),
    lostInCapture: read.u32(),
    lostOnLink: read.u32(),
    anchorIndex: read.u32(),
    anchorMicroseconds: read.u64(),
  } as const;
}

function blink(read: Reader) {
  read.take(3);
  return {
    type: 'blink',
    startIndex: read.u32(),
    peakIndex: read.u32(),
    endIndex: read.u32(),
    amplitudeCodes: read.i32(),
  } as const;
}

function marker(read: Reader) {
  read.take(1);
  return { type: 'marker', code: read.u16(), index: read.u32() } as const;
}

function impedance(read: Reader) {
  const channels = read.u8();
  read.take(2);
  const index = read.u32();
  const ohms = Array.from({ length: channels }, read.u32).map((value) => (value === OPEN_ELECTRODE ? Infinity : value));
  return { type: 'impedance', index, ohms } as const;
}

function interrupted(read: Reader) {
  const fault = read.u8();
  read.take(2);
  return { type: 'interrupted', fault, firstIndex: read.u32(), frameCount: read.u32() } as const;
}

function stopped(read: Reader) {
  const [reason, fault] = [read.u8(), read.u8()];
  read.take(1);
  return { type: 'stopped', reason, fault, endIndex: read.u32(), lostInCapture: read.u32(), lostOnLink: read.u32() } as const;
}

const DECODERS = {
  0x01: (read: Reader) => samples(read, false),
  0x02: (read: Reader) => samples(read, true),
  0x03: reply,
  0x04: status,
  0x05: blink,
  0x06: marker,
  0x07: impedance,
  0x08: interrupted,
  0x09: stopped,
};

export type Packet = NonNullable<ReturnType<(typeof DECODERS)[keyof typeof DECODERS]>>;
export type PacketOf<Type extends Packet['type']> = Extract<Packet, { type: Type }>;

/** Nothing for a packet that is to be skipped: one of an unknown type, or shorter than its layout. */
export function decodePacket(bytes: Uint8Array): Packet | undefined {
  const decoders: Partial<Record<number, (read: Reader) => Packet | undefined>> = DECODERS;
  const read = new Reader(bytes);
  try {
    return decoders[read.u8()]?.(read);
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}
