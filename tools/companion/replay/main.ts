// npm run --silent replay -- FILE --program alpha|theta-beta|smr

import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { messageOf } from '../src/protocol/explain.ts';
import type { ProgramId } from '../src/training/plan.ts';
import { streamOf } from './firmware.ts';
import { bySecond, planFor, train } from './replay.ts';

const PROGRAM_NAMES = new Map<string, ProgramId>([
  ['alpha', 'alpha'],
  ['theta-beta', 'thetaBeta'],
  ['smr', 'smr'],
]);
const USAGE = `npm run --silent replay -- FILE --program ${[...PROGRAM_NAMES.keys()].join('|')} [--ticks] [-- READING OPTIONS]`;

function readCall() {
  const options = { program: { type: 'string' }, ticks: { type: 'boolean' } } as const;
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  const [file, ...reading] = positionals;
  const program = PROGRAM_NAMES.get(values.program ?? '');
  if (!file) throw new Error('No file is given.');
  if (!program) throw new Error(values.program ? `There is no program “${values.program}”.` : 'No program is given.');
  // npm runs a script in the package's folder, and says where it was called from.
  const called = resolve(process.env.INIT_CWD ?? '', file);
  return { path: existsSync(called) || !existsSync(file) ? called : resolve(file), program, reading, everyTick: values.ticks };
}

async function replay({ path, program, reading, everyTick }: ReturnType<typeof readCall>): Promise<void> {
  const stream = await streamOf(`sim:${path}`, true, reading);
  const { names, sampleRate } = stream.montage;
  const chosen = planFor(program, names);
  const { ticks, plan } = train(chosen, stream);
  const start = ticks.find(({ phase }) => phase === 'training');
  const dropped = chosen.channels.filter((name) => !plan.channels.includes(name));
  if (dropped.length > 0) console.error(`No signal at ${dropped.join(', ')}: going on without.`);
  console.error(
    start
      ? `Training on ${plan.channels.join(', ')} from ${(start.at / sampleRate).toFixed(1)} s.`
      : `The file has less than ${plan.baselineSeconds} s of usable signal, so the baseline never ends and nothing is rewarded.`,
  );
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
