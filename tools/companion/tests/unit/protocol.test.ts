import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CommandCode } from '../../src/protocol/codes.ts';
import { type Command, encodeCommand } from '../../src/protocol/commands.ts';
import { decodePacket, type Packet } from '../../src/protocol/packets.ts';
import { inRepository } from '../support/needs.ts';

type Fields = Record<string, unknown>;

const vectors = JSON.parse(readFileSync(inRepository('tests/vectors/protocol-v1.json'), 'utf8')) as {
  packets: { name: string; hex: string; decoded: Fields | null }[];
  commands: { name: string; hex: string; command: Fields }[];
};

// The vectors name what the app keeps as numbers. These are the tables of docs/using/protocol.md, in order.
const FAULTS =
  'None BusStuckLow BusStuckHigh WrongChip RegisterMismatch ConverterReset DataReadySilent BadFrames Storage SettingsLost Stalled';
const NAMED: Partial<Record<string, string>> = {
  mode: 'Electrodes TestSignal Shorted Impedance Injected',
  result:
    'Ok UnknownCommand Malformed InvalidValue NotAuthenticated SerialOnly MtuTooSmall Streaming NotStreaming UnknownSetting InvalidSetting Fault BatteryFlat',
  state: 'Booting Idle Streaming Recovering Stopping Faulted Asleep',
  learning: 'Settling NoBlinkYet Learned NoFrontalSignal FrontalDuplicated',
  reason: 'Requested Fault BatteryFlat MtuTooSmall',
  fault: FAULTS,
  lastFault: FAULTS,
};

const camel = (name: string) => name.replace(/^./, (first) => first.toLowerCase());

/** A vector's fields as the app spells them. */
function inOurTerms(fields: Fields): Fields {
  const translate = (key: string, value: unknown): unknown => {
    if (['settings', 'current', 'wanted'].includes(key)) {
      const { frontalLeft, frontalRight, ...rest } = value as Fields;
      return { ...rest, frontalPair: [frontalLeft, frontalRight] };
    }
    if (key === 'ohms') return (value as (number | null)[]).map((ohms) => ohms ?? Infinity);
    if (value === null || (key === 'batteryPercent' && value === 255)) return undefined;
    if (/microseconds$/i.test(key)) return BigInt(value as number);
    if (typeof value !== 'string') return value;
    if (key === 'type') return camel(value.replace('Corrected', ''));
    if (key === 'command') return CommandCode[camel(value) as keyof typeof CommandCode];
    return NAMED[key]?.split(' ').indexOf(value) ?? value;
  };
  // The app keeps what the pattern and the amounts restore, not the two themselves.
  const kept = Object.entries(fields).filter(([key]) => key !== 'pattern' && key !== 'amounts');
  return Object.fromEntries(kept.map(([key, value]) => [key, translate(key, value)]));
}

function flattened(packet: Packet): Fields {
  if (packet.type === 'reply') {
    const { answer, detail, ...rest } = packet;
    const { info, stream, ...body } = answer;
    return { ...rest, ...info, ...stream, ...body, ...(packet.result !== 0 && { detail }) };
  }
  // The vectors are frozen, and older than the flags for shed work and a count in doubt.
  if (packet.type === 'status') return { ...packet, shed: undefined, countInDoubt: undefined };
  if (packet.type !== 'samples') return packet;
  const { frames, channels, cleaned, raw, ...rest } = packet;
  const rows = (codes: Int32Array) =>
    Array.from({ length: frames }, (_, i) => [...codes.subarray(i * channels, (i + 1) * channels)]);
  return { ...rest, samples: rows(cleaned), raw: rows(raw) };
}

test.each(vectors.packets)('decodes the vector: $name', ({ hex, decoded }) => {
  const packet = decodePacket(Buffer.from(hex, 'hex'));
  expect(packet && flattened(packet)).toEqual(decoded ? inOurTerms(decoded) : undefined);
});

test.each(vectors.commands)('encodes the vector: $name', ({ hex, command }) => {
  const bytes = encodeCommand(inOurTerms(command) as unknown as Command, command.token as number);
  expect(Buffer.from(bytes).toString('hex')).toBe(hex);
});

test('no bytes make the decoder throw', () => {
  const packets = fc.tuple(fc.integer({ min: 0, max: 10 }), fc.uint8Array({ maxLength: 199, size: 'max' }));
  const property = fc.property(packets, ([type, rest]) => {
    expect(() => decodePacket(Uint8Array.of(type, ...rest))).not.toThrow();
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
});

test.each([
  [0x01, undefined],
  [0x11, 'learning'],
  [0x30, 'cleaning'],
])('status flags %d say that the headband has shed %s', (flags, shed) => {
  expect(decodePacket(new Uint8Array(36).fill(4, 0, 1).fill(flags, 4, 5))).toMatchObject({ type: 'status', shed });
});

const knownPackets = vectors.packets.flatMap(({ name, hex, decoded }) =>
  decoded ? [{ name, bytes: Buffer.from(hex, 'hex'), decoded }] : [],
);

test.each(['Samples', 'CorrectedSamples'])('%s with flag bit 3 and a trailing byte a frame read as without them', (type) => {
  const packets = knownPackets.filter(({ decoded }) => decoded.type === type);
  expect(packets).not.toEqual([]);
  for (const { bytes } of packets) {
    const later = Buffer.concat([bytes, Buffer.alloc(bytes.readUInt8(2) >> 4, 0xa5)]);
    later.writeUInt8(bytes.readUInt8(1) | 0b1000, 1);
    expect(decodePacket(later)).toEqual({ ...decodePacket(bytes), type: 'samples' });
  }
});

test('settings with the unknown key 0C read as without it', () => {
  const [heading, gain, unknown, mains] = [
    [3, 1, CommandCode.getSettings, 0],
    [0x03, 1, 12],
    [0x0c, 1, 1],
    [0x05, 1, 60],
  ];
  const known = decodePacket(Uint8Array.from([heading, gain, mains].flat()));
  expect(known).toMatchObject({ answer: { settings: { gain: 12, mainsHz: 60 } } });
  expect(decodePacket(Uint8Array.from([heading, gain, unknown, mains].flat()))).toEqual(known);
});
