import { expect, test } from 'vitest';
import { toBdf } from '../../src/export/bdf.ts';
import { toCsv } from '../../src/export/csv.ts';
import { originOf } from '../../src/history/origin.ts';
import { packCodes, type SessionRecord } from '../../src/history/records.ts';
import { summarize } from '../../src/history/summarize.ts';
import { Reader } from '../../src/protocol/reader.ts';
import { readSettings } from '../../src/protocol/settings.ts';
import { microvoltsPerCode } from '../../src/signal/block.ts';
import { openInMne, saved } from '../support/files.ts';
import { need } from '../support/needs.ts';
import { blockOf, chunkOf, logOf, MONTAGE, PLAN, RATE, RECORD } from '../support/signals.ts';

const testSignal = (seconds: number) => (Math.round(seconds * RATE) % 256 < 128 ? 1875 : -1875);
const HEADER_BYTES = 256 * (MONTAGE.names.length + 2);

test('MNE reads the test signal as ±1.875 mV, and finds a blink after a 3 s gap on its sample', async (context) => {
  need(context, 'mne');
  const log = [
    chunkOf(blockOf(testSignal, 0, 300)),
    chunkOf(blockOf(testSignal, 1050, 333), { blinks: [{ at: 1101, frames: 63 }] }),
  ];
  const opened = openInMne(await saved(await toBdf(RECORD, () => logOf(log), 'cleaned')));

  expect(opened).toMatchObject({ names: MONTAGE.names, rate: RATE, start: '2026-03-08T00:30:05+00:00' });
  expect(opened.annotations).toEqual([
    { text: 'BAD_gap', at: 300, frames: 750 },
    { text: 'blink', at: 1101, frames: 63 },
    { text: 'BAD_padding', at: 1383, frames: 117 },
  ]);
  const shown = (frame: number) => (frame >= 300 && frame < 1050 ? 299 : Math.min(frame, 1382));
  const errors = opened.microvolts.map((value, i) => Math.abs(value - testSignal(shown(Math.floor(i / 4)) / RATE)));
  expect(errors).toHaveLength(1500 * 4);
  expect(Math.max(...errors)).toBeLessThan(microvoltsPerCode(MONTAGE));
});

test('the edge codes reach the file unchanged, cleaned or raw', async () => {
  const log = [
    chunkOf(blockOf(testSignal, 0, 1), { cleaned: packCodes([1, 0x7fffff, -0x800000, -1]), raw: packCodes([0, 2, 3, 4]) }),
  ];
  const firstFrame = async (signal: 'cleaned' | 'raw') => {
    const file = Buffer.from(await (await toBdf(RECORD, () => logOf(log), signal)).arrayBuffer());
    return MONTAGE.names.map((_, channel) => file.readIntLE(HEADER_BYTES + channel * RATE * 3, 3));
  };
  expect([await firstFrame('cleaned'), await firstFrame('raw')]).toEqual([
    [1, 0x7fffff, -0x800000, -1],
    [0, 2, 3, 4],
  ]);
});

/** The recording field, and the last EEG signal's transducer and prefilter fields. */
async function wordsOf(record: SessionRecord, signal: 'cleaned' | 'raw'): Promise<string[]> {
  const file = Buffer.from(await (await toBdf(record, () => logOf([chunkOf(blockOf(testSignal, 0, 1))]), signal)).arrayBuffer());
  const signals = MONTAGE.names.length + 1;
  return [88, 256 + 16 * signals + 240, 256 + 136 * signals + 240].map((at) => file.toString('latin1', at, at + 80).trimEnd());
}

test('the header says what the file is, which headband made it, and how that was set', async () => {
  const info = { protocol: 1, firmwareVersion: '1.1.0', chipId: 0, chipChannels: 8, minMtu: 131, serialNumber: '1A2B3C4D' };
  const settings = readSettings(new Reader(new Uint8Array()));
  const real = { ...RECORD, startedAt: RECORD.startedAt + 123, origin: originOf({ ...info, capabilities: 63 }, settings) };
  expect(await wordsOf(real, 'cleaned')).toEqual([
    'Startdate 08-MAR-2026 X X Headband-2 cleaned eyes_open',
    'serial=1A2B3C4D firmware=1.1.0 gain=24 reference=srb1 mains=50 contact=on',
    'bias=on frontal=1,2 polarity=auto delay=40 start=20260307T233005.123Z',
  ]);
  expect((await wordsOf(real, 'raw'))[0]).toMatch(/ Headband-2 raw eyes_open$/);

  const changed = {
    reference: 2,
    mainsHz: 60,
    contactSensing: false,
    biasDrive: false,
    frontalPair: [3, 2],
    polarity: -1,
  } as const;
  const origin = originOf({ ...info, capabilities: 64 }, { ...settings, ...changed });
  expect(await wordsOf({ ...RECORD, origin, cleaning: false, plan: { ...PLAN, sham: true } }, 'cleaned')).toEqual([
    'Startdate 08-MAR-2026 X X Headband-2 raw simulated eyes_open sham',
    'serial=1A2B3C4D firmware=1.1.0 gain=24 reference=srb2 mains=60 contact=off',
    'bias=off frontal=4,3 polarity=negative delay=40 start=20260307T233005.000Z',
  ]);
});

test('odd names cannot shift or corrupt the header', async () => {
  const record = {
    ...RECORD,
    participant: `P 01\n${'ü'.repeat(27)}`,
    device: `my\nband ${'é'.repeat(90)}`,
    montage: { ...MONTAGE, names: ['a\0b', '😀', 'x'.repeat(40), 'O2'] },
  };
  const file = Buffer.from(
    await (await toBdf(record, () => logOf([chunkOf(blockOf(testSignal, 0, RATE))]), 'raw')).arrayBuffer(),
  );
  expect(file.toString('latin1', 1, HEADER_BYTES)).toMatch(/^[ -~]+$/);
  expect(file.toString('latin1', 8, 88)).toMatch(/^P_01_+ X X X +$/);
  expect(file.toString('latin1', HEADER_BYTES + 4 * RATE * 3)).toBe('+0\x14\x14\0\0');
});

test('MNE reads a marker as the text it was, whatever is in it, and sees sham and shed work named', async (context) => {
  need(context, 'mne');
  const markers = [
    { at: 10, text: `BAD ${'眼'.repeat(60)}` },
    { at: 9999, text: 'a\x14\0+9\x14b\n' },
  ];
  const ticks = [{ at: 49, phase: 'training', value: 1, threshold: 2, rewarded: true, shed: 'cleaning' }] as const;
  const log = [chunkOf(blockOf(testSignal, 0, RATE), { markers, ticks })];
  const path = await saved(await toBdf({ ...RECORD, plan: { ...PLAN, sham: true } }, () => logOf(log), 'cleaned'));
  expect(openInMne(path).annotations.map(({ at, text }) => `${at} ${text.trim()}`)).toEqual([
    '0 training',
    '0 sham reward',
    '0 headband paused cleaning',
    `10 marker: BAD ${'眼'.repeat(60)}`,
    '249 marker: a  +9 b',
  ]);
});

test('until it is revealed, a sham session exports just as a real one does', async () => {
  const ticks = [{ at: 49, phase: 'training', value: 1, threshold: 2, rewarded: true }] as const;
  const log = () => logOf([chunkOf(blockOf(testSignal, 0, RATE), { ticks })]);
  async function exportsOf(sham: boolean, concealed: boolean): Promise<string> {
    const record = { ...RECORD, recordedBy: 3, concealed, plan: { ...PLAN, sham } } as const;
    return (await (await toBdf(record, log, 'cleaned')).text()) + toCsv(record, await summarize(record, log()));
  }
  expect(await exportsOf(true, true)).toBe(await exportsOf(false, true));
  expect(await exportsOf(false, true)).toMatch(/,concealed,/);
  expect(await exportsOf(true, false)).toMatch(/X X Headband-0001 sham .*sham reward.*,sham,/s);
});

test('a session without samples says so', async () => {
  await expect(toBdf(RECORD, () => logOf([]), 'cleaned')).rejects.toThrow('no samples');
});

test('the CSV has totals and intervals, and a name cannot become a formula or a column', async () => {
  const record = {
    ...RECORD,
    participant: '=HYPERLINK("x")',
    notes: '-2\r\n+3',
    delaySeconds: 0.54,
    plan: { ...PLAN, sham: true, channels: ['=1+1', 'a,"b\n'] },
  };
  const ticks = [
    { at: 49, phase: 'baseline', value: 4 },
    { at: 99, phase: 'training', value: 2, threshold: 3, rewarded: false },
    { at: 149, phase: 'training', pause: 'muscle' },
    { at: 199, phase: 'training', value: 18, threshold: 3, rewarded: true },
  ] as const;
  const about = `2026-03-07T23:30:05.000Z,Alpha up,8-12 Hz,"'=1+1 a,""b ",uV,0.6`;
  const later = `"'=HYPERLINK(""x"")",open,sham,adaptive,,0.54`;
  const markers = [{ at: 125, text: '\t@SUM(1;2) – ü' }];
  expect(
    toCsv(record, await summarize(record, logOf([chunkOf(blockOf(testSignal, 0, 200), { ticks, markers })]))).split('\r\n'),
  ).toEqual([
    'started,program,band,channels,unit,target_rate,part,start_s,duration_s,value,threshold,rewarded_s,paused_s,reward_rate,' +
      'participant,eyes,feedback,threshold_mode,inhibits,delay_s,text',
    `${about},baseline total,0,0.2,4,,0,0,,${later},`,
    `${about},training total,0.2,0.6,6,,0.2,0.2,0.5,${later},`,
    `${about},notes,,,,,,,,${later},'-2  +3`,
    `${about},baseline,0,0.2,4,,0,0,,${later},`,
    `${about},training,0.2,0.6,6,3,0.2,0.2,0.5,${later},`,
    `${about},marker,0.5,,,,,,,${later},"' @SUM(1;2) – ü"`,
    '',
  ]);
});
