// npm run --silent replay -- FILE --program alpha|theta-beta|smr|alpha-theta

import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { messageOf } from '../src/protocol/explain.ts';
import { FAULTS, type Unfit } from '../src/signal/quality.ts';
import { PAUSE_REASONS } from '../src/training/gate.ts';
import type { ProgramId } from '../src/training/plan.ts';
import { type Tick, TICK_SECONDS } from '../src/training/tick.ts';
import { FAULT_WORDS, PAUSES } from '../src/ui/format.ts';
import { streamOf } from './firmware.ts';
import { bySecond, planFor, train } from './replay.ts';

const PROGRAM_NAMES = new Map<string, ProgramId>([
  ['alpha', 'alpha'],
  ['theta-beta', 'thetaBeta'],
  ['smr', 'smr'],
  ['alpha-theta', 'alphaTheta'],
]);
const USAGE = `npm run --silent replay -- FILE --program ${[...PROGRAM_NAMES.keys()].join('|')} [--eyes-closed] [--ticks] [-- READING OPTIONS]`;

function readCall() {
  const options = { program: { type: 'string' }, ticks: { type: 'boolean' }, 'eyes-closed': { type: 'boolean' } } as const;
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  const [file, ...reading] = positionals;
  const program = PROGRAM_NAMES.get(values.program ?? '');
  if (!file) throw new Error('No file is given.');
  if (!program) throw new Error(values.program ? `There is no program “${values.program}”.` : 'No program is given.');
  // npm runs a script in the package's folder, and says where it was called from.
  const called = resolve(process.env.INIT_CWD ?? '', file);
  const path = existsSync(called) || !existsSync(file) ? called : resolve(file);
  return { path, program, reading, everyTick: values.ticks, eyesClosed: values['eyes-closed'] };
}

/** What held a baseline up. */
function reasonsFor(ticks: readonly Tick[], unfit: readonly Unfit[]): string {
  const pauses = PAUSE_REASONS.flatMap((reason) => {
    const seconds = Math.round(TICK_SECONDS * ticks.filter(({ pause }) => pause === reason).length);
    return seconds > 0 ? [`${PAUSES[reason].title} for ${seconds} s`] : [];
  });
  const faults = FAULTS.flatMap((fault) => {
    const names = unfit.filter((one) => one.fault === fault).map(({ name }) => name);
    return names.length > 0 ? [` There is ${FAULT_WORDS[fault].word} at ${names.join(', ')}.`] : [];
  });
  return `Paused: ${pauses.join(', ') || 'never'}.${faults.join('')}`;
}

async function replay({ path, program, reading, everyTick, eyesClosed }: ReturnType<typeof readCall>): Promise<void> {
  const stream = await streamOf(`sim:${path}`, true, reading);
  const { names, sampleRate } = stream.montage;
  const chosen = { ...planFor(program, names), ...(eyesClosed && { eyes: 'closed' as const }) };
  const { ticks, plan, unfit } = train(chosen, stream);
  const start = ticks.find(({ phase }) => phase === 'training');
  const dropped = chosen.channels.filter((name) => !plan.channels.includes(name));
  if (dropped.length > 0) console.error(`No signal at ${dropped.join(', ')}: going on without.`);
  console.error(
    start
      ? `Training on ${plan.channels.join(', ')} from ${(start.at / sampleRate).toFixed(1)} s.`
      : `The file has less than ${plan.baselineSeconds} s of usable signal, so the baseline never ends and nothing is rewarded.`,
  );
  if (!start) console.error(reasonsFor(ticks, unfit));
  const rows = everyTick
    ? ticks.map(({ at, rewarded = false, pause, phase, value, threshold }) => {
        return { second: at / sampleRate, rewarded, paused: pause !== undefined, reason: pause, phase, value, threshold };
      })
    : bySecond(ticks, sampleRate);
  console.log(`[\n${rows.map((row) => JSON.stringify(row)).join(',\n')}\n]`);
}

function fail(exitCode: number, line: string): void {
  console.error(`replay: ${line}`);
  process.exitCode = exitCode;
}

try {
  await replay(readCall()).catch((error: unknown) => fail(1, messageOf(error)));
} catch (error) {
  fail(2, `${messageOf(error).replace(/\. .*/s, '.')} Call: ${USAGE}`);
}
