import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { Headband } from '../../src/link/headband.ts';
import type { Link, LinkListener } from '../../src/link/link.ts';
import { LOST, NOT_PAIRED, OUT_OF_REACH, PROBABLY_FLAT, PROBABLY_NOT_PAIRED, type Trouble } from '../../src/link/trouble.ts';
import { CommandCode, Mode, Result } from '../../src/protocol/codes.ts';
import type { Block } from '../../src/signal/block.ts';

const u32 = (value: number) => [0, 8, 16, 24].map((shift) => (value >>> shift) & 0xff);

/** A two-channel headband that does only what the test says, for the faults that the simulator cannot time. */
class ScriptedLink implements Link {
  listener: LinkListener | undefined;
  opened = 0;
  reachable = true;
  firstIndex = 0;
  writeFails: Trouble | undefined;
  readonly refusals = new Map<number, number[]>();

  open(listener: LinkListener): Promise<void> {
    this.opened++;
    this.listener = listener;
    return this.reachable ? Promise.resolve() : Promise.reject(OUT_OF_REACH);
  }

  send([code = 0, token = 0, mode = 0]: Uint8Array): Promise<void> {
    if (this.writeFails) return Promise.reject(this.writeFails);
    const bodies: Partial<Record<number, number[]>> = {
      [CommandCode.getInfo]: [1, 1, 0, 0, 0x3e, 8, 131, 0, ...u32(31), ...u32(1)],
      [CommandCode.start]: [mode, 2, 24, 40, 250, 0, 0x94, 0x11, ...u32(this.firstIndex)],
      [CommandCode.stop]: [0],
    };
    this.notify(0x03, token, code, ...(this.refusals.get(code) ?? [Result.ok, ...(bodies[code] ?? [])]));
    return Promise.resolve();
  }

  close(): void {
    this.listener = undefined;
  }

  notify(...bytes: number[]): void {
    this.listener?.packet(Uint8Array.from(bytes));
  }

  fiveFrames(index: number, flags = 0): void {
    this.notify(0x01, flags, 0x52, 0, ...u32(index), ...new Array<number>(30).fill(0));
  }
}

let link: ScriptedLink;
let headband: Headband;
let blocks: Block[];

async function connect(): Promise<void> {
  headband.connect(link);
  await vi.advanceTimersByTimeAsync(0);
}

beforeEach(() => {
  vi.useFakeTimers();
  [link, headband, blocks] = [new ScriptedLink(), new Headband(), []];
  headband.stream.listeners.add({ block: (block) => blocks.push(block), blink: () => undefined });
});
afterEach(() => void vi.useRealTimers());

test.each([1, 255, 256, 257, 65_536])('%d lost frames are a gap of exactly that, across the wrap of the index', async (lost) => {
  link.firstIndex = 2 ** 32 - 5;
  await connect();
  link.fiveFrames(link.firstIndex);
  link.fiveFrames(lost);
  expect(blocks.map(({ at }) => at)).toEqual([0, 5 + lost]);
});

test('a repeated packet is not taken twice', async () => {
  await connect();
  for (const index of [0, 5, 5, 0, 10]) link.fiveFrames(index);
  expect(blocks.map(({ at }) => at)).toEqual([0, 5, 10]);
});

test('packets in 500 ms bursts are neither a stall nor a gap', async () => {
  await connect();
  for (let index = 0; index < 2500; index += 5) {
    if (index % 125 === 0) await vi.advanceTimersByTimeAsync(500);
    expect(headband.stalled.value).toBe(false);
    link.fiveFrames(index);
  }
  expect(blocks.at(-1)?.at).toBe(2495);
});

test('silence on a live link is a stall within 2 s, and a new connection after 10 s', async () => {
  await connect();
  link.fiveFrames(0);
  await vi.advanceTimersByTimeAsync(1500);
  expect(headband.stalled.value).toBe(true);
  link.fiveFrames(5);
  expect([headband.stalled.value, link.opened]).toEqual([false, 1]);
  await vi.advanceTimersByTimeAsync(10_500);
  expect([headband.state.value, link.opened]).toEqual(['connected', 2]);
});

test('a dropped link is tried until it answers, and the gap is as long as it was away', async () => {
  await connect();
  link.fiveFrames(0);
  link.reachable = false;
  link.listener?.closed(LOST);
  await vi.advanceTimersByTimeAsync(7000);
  expect(headband.state.value).toBe('reconnecting');
  link.reachable = true;
  await vi.advanceTimersByTimeAsync(750);
  link.fiveFrames(0);
  expect(blocks.at(-1)?.at).toBe(5 + Math.round(7.75 * 250) + 40);
});

test('a first connection that fails is reported and not repeated', async () => {
  link.reachable = false;
  await connect();
  await vi.advanceTimersByTimeAsync(60_000);
  expect([headband.state.value, headband.problem.value, link.opened]).toEqual(['disconnected', OUT_OF_REACH.line, 1]);
});

test('a connection that is cancelled leaves no timer and no message', async () => {
  link.open = () => new Promise(() => undefined);
  await connect();
  headband.disconnect();
  await vi.advanceTimersByTimeAsync(0);
  expect([headband.state.value, headband.problem.value, vi.getTimerCount()]).toEqual(['disconnected', undefined, 0]);
});

test.each([
  [CommandCode.getInfo, [Result.notAuthenticated, 0, 0], /passkey/],
  [CommandCode.start, [Result.mtuTooSmall, 131, 0], /too small/],
  [CommandCode.start, [Result.batteryFlat, 0, 0], /charge it/],
  [CommandCode.start, [Result.fault, 6, 0], /gives no samples/],
  [CommandCode.start, [200, 0, 0], /code 200/],
])('refusing command %d with %j is explained', async (code, refusal, words) => {
  link.refusals.set(code, refusal);
  await connect();
  await vi.advanceTimersByTimeAsync(3000);
  expect(headband.problem.value).toMatch(words);
});

test('a refused setting is named, and the stream starts again', async () => {
  await connect();
  link.refusals.set(CommandCode.resetSettings, [Result.invalidSetting, 0x06, 0]);
  await expect(headband.configure({ type: 'resetSettings' })).rejects.toThrow('Electrodes above the eyes');
  await vi.advanceTimersByTimeAsync(0);
  expect(headband.stream.mode.value).toBe(Mode.electrodes);
});

test('an MTU that is still being negotiated is waited for', async () => {
  link.refusals.set(CommandCode.getSettings, [Result.mtuTooSmall, 131, 0]);
  await connect();
  await vi.advanceTimersByTimeAsync(1000);
  link.refusals.clear();
  await vi.advanceTimersByTimeAsync(250);
  expect([headband.stream.mode.value, headband.problem.value, link.opened]).toEqual([Mode.electrodes, undefined, 1]);
});

test('a flat battery is named, and stays named when the headband has gone to sleep', async () => {
  await connect();
  link.notify(0x09, 2, 0, 0, ...u32(0), ...u32(0), ...u32(0));
  link.listener?.closed(LOST);
  await vi.advanceTimersByTimeAsync(60_000);
  expect([headband.state.value, headband.trouble.value?.title, link.opened]).toEqual(['disconnected', 'Battery flat', 1]);
});

test.each([
  [0, OUT_OF_REACH],
  [0b10, PROBABLY_FLAT],
])('a headband that goes after status flags %d is explained by them', async (flags, trouble) => {
  await connect();
  link.notify(0x04, 2, 0, 2, flags, ...new Array<number>(31).fill(0));
  link.reachable = false;
  link.listener?.closed(LOST);
  await vi.advanceTimersByTimeAsync(2000);
  expect([headband.state.value, headband.trouble.value]).toEqual(['reconnecting', trouble]);
});

test('a stale bond ends the retries, which could not cure it', async () => {
  await connect();
  link.writeFails = NOT_PAIRED;
  link.listener?.closed(LOST);
  await vi.advanceTimersByTimeAsync(60_000);
  expect([headband.state.value, headband.trouble.value, link.opened]).toEqual(['disconnected', NOT_PAIRED, 2]);
});

test('one failed write does not blame the pairing, but hanging up again before any answer does', async () => {
  link.writeFails = LOST;
  await connect();
  expect(headband.trouble.value).toBe(LOST);
  await connect();
  expect(headband.trouble.value).toBe(PROBABLY_NOT_PAIRED);
});

test('with no stream wished for, silence is no stall, and the headband may sleep', async () => {
  await connect();
  headband.wishFor({ mode: undefined, cleaning: true });
  await vi.advanceTimersByTimeAsync(600_000);
  expect([headband.stream.mode.value, headband.stalled.value, link.opened]).toEqual([undefined, false, 1]);
  link.listener?.closed(LOST);
  await vi.advanceTimersByTimeAsync(60_000);
  expect([headband.state.value, headband.problem.value, link.opened]).toEqual(['disconnected', undefined, 1]);
});

test('without the reference every channel is bad', async () => {
  await connect();
  link.fiveFrames(0, 0b100);
  expect(blocks[0]?.badChannels).toBe(0b11);
});

test('samples under the impedance probe are never passed on as EEG', async () => {
  headband.wishFor({ mode: Mode.impedance, cleaning: true });
  await connect();
  link.fiveFrames(0);
  expect([headband.stream.mode.value, blocks]).toEqual([Mode.impedance, []]);
});
