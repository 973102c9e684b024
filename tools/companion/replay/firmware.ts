// The simulated firmware behind `headband app`, for Node. The replay, the tests and the figures all use it.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { WebSocket as NodeSocket } from 'ws';
import { Headband } from '../src/link/headband.ts';
import type { Link } from '../src/link/link.ts';
import { closingTrouble } from '../src/link/socket.ts';
import { Mode } from '../src/protocol/codes.ts';
import type { Block, Montage } from '../src/signal/block.ts';

/** The newest build of the `headband` tool. */
export const TOOL = ['Debug', 'Release']
  .map((configuration) => join(import.meta.dirname, `../../Headband.Cli/bin/${configuration}/net10.0/headband.dll`))
  .filter(existsSync)
  .sort((a, b) => statSync(b).mtimeMs - statSync(a).mtimeMs)[0];

const MOST_TRIES = 10;
/** An idle .NET thread spins before it sleeps, which takes the processor from whatever runs beside it. */
const THRIFTY = { DOTNET_ThreadPool_UnfairSemaphoreSpinLimit: '0', DOTNET_TieredPGO: '0', DOTNET_EnableDiagnostics: '0' };

export interface Served {
  from?: string;
  speed?: number;
  /** Without a built app, a blank page is served. */
  files?: string;
  /** More options of `headband app`, such as those that say how to read a file. */
  options?: readonly string[];
}

export interface Streamed {
  readonly blocks: readonly Block[];
  readonly montage: Montage;
}

/** Runs `headband app` until `stop`. */
export async function startFirmware({ from = 'sim', speed = 1000, files, options = [] }: Served) {
  if (!TOOL) throw new Error('The headband tool is not built. Run “dotnet build tools/Headband.Cli” in the repository.');
  const blank = mkdtempSync(join(tmpdir(), 'companion-'));
  writeFileSync(join(blank, 'index.html'), '');
  const call = [TOOL, 'app', '--from', from, '--speed', String(speed), '--port', '0', '--files', files ?? blank, ...options];
  const server = spawn('dotnet', call, { stdio: ['ignore', 'pipe', 'pipe'], env: { ...process.env, ...THRIFTY } });
  let errors = '';
  server.on('error', ({ message }) => (errors += `dotnet did not start (${message}). Install the .NET 10 SDK.`));
  server.stderr.on('data', (text: Buffer) => (errors += text.toString()));
  const exited = new Promise((resolve) => server.on('close', resolve));
  async function stop(): Promise<void> {
    server.kill('SIGKILL');
    await exited;
  }
  try {
    for await (const address of createInterface(server.stdout)) if (URL.canParse(address)) return { address, stop };
    await exited;
    throw new Error(errors.trim().replace(/^headband: /, ''));
  } finally {
    // The server has read its files by now.
    rmSync(blank, { recursive: true });
  }
}

export const socketTo = (address: string) => new NodeSocket(`${address}stream`, { origin: new URL(address).origin });

/** The app's link to `headband app`. */
export function linkTo(address: string): Link {
  let socket: NodeSocket | undefined;
  return {
    async open(listener) {
      socket = socketTo(address);
      socket.on('message', (bytes: Buffer) => listener.packet(bytes));
      socket.on('close', (code, reason) => listener.closed(closingTrouble(code, reason.toString())));
      await once(socket, 'open');
    },
    send: (command) => Promise.resolve(socket?.send(command)),
    close: () =>
      socket
        ?.removeAllListeners()
        .on('error', () => undefined)
        .terminate(),
  };
}

/** Every block that the firmware makes of a recording. A block's `at` is its place in the file. */
export async function streamOf(from: string, cleaning = true, options: readonly string[] = []): Promise<Streamed> {
  const { address, stop } = await startFirmware({ from, options });
  const headband = new Headband();
  const blocks: Block[] = [];
  let montage: Montage | undefined;
  headband.stream.listeners.add({
    block(block, itsMontage) {
      blocks.push(block);
      montage = itsMontage;
    },
    blink: () => undefined,
  });
  headband.wishFor({ mode: Mode.electrodes, cleaning });
  // At this speed the headband's ten idle minutes are over in a second, so on a busy computer it can fall asleep before
  // the stream starts. Connecting wakes it. Once samples have come, a second connection would not be the same timeline.
  for (let tries = 0; tries < MOST_TRIES && !montage && !headband.trouble.value?.final; tries++) {
    headband.connect(linkTo(address));
    await new Promise<void>((resolve) =>
      headband.state.subscribe((state) => (state === 'disconnected' || state === 'reconnecting') && resolve()),
    );
  }
  const trouble = headband.trouble.value;
  headband.disconnect();
  await stop();
  if (!montage || !trouble?.final) throw new Error(`The firmware did not play the file to its end. ${trouble?.message ?? ''}`);
  return { blocks, montage };
}
