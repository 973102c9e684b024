import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join } from 'node:path';
import { onTestFinished } from 'vitest';
import { type WebSocket, WebSocketServer } from 'ws';
import { socketTo } from '../../replay/firmware.ts';
import { decodePacket, type PacketOf } from '../../src/protocol/packets.ts';
import { DIST } from './needs.ts';

const FOLDER = '/some/deep/folder/';
/** A hurried stream goes to the page in bursts, as a radio's does. A message for each packet would cost more than the app. */
const BURST_MS = 40;
const TYPES: Partial<Record<string, string>> = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
};

/** A plain static host with the app in a folder, and beside it the air between the fake Bluetooth and the firmware. */
export class Host {
  /** Everything that went over the air since the latest Start. */
  samples: PacketOf<'samples'>[] = [];
  /** Changes a packet on its way, or loses it. */
  tamper: (packet: Buffer) => Buffer | undefined = (packet) => packet;
  inRange = true;
  /** Each connected phone's way to be hung up on. */
  private readonly phones = new Set<() => void>();
  private readonly server = createServer(({ url = '' }, response) => {
    const file = join(DIST, url.slice(FOLDER.length) || 'index.html');
    if (!url.startsWith(FOLDER) || !existsSync(file)) response.writeHead(404).end();
    else response.writeHead(200, { 'content-type': TYPES[extname(file)] ?? 'application/octet-stream' }).end(readFileSync(file));
  });

  static async start(firmware?: string, hurried = false): Promise<Host> {
    const host = new Host();
    if (firmware) {
      new WebSocketServer({ server: host.server, verifyClient: () => host.inRange }).on('connection', (phone) =>
        host.relay(phone, firmware, hurried ? BURST_MS : 0),
      );
    }
    await once(host.server.listen(0, '127.0.0.1'), 'listening');
    host.address = `http://127.0.0.1:${(host.server.address() as AddressInfo).port}${FOLDER}`;
    onTestFinished(() => host.stop());
    return host;
  }

  address = '';

  walkAway(): void {
    this.inRange = false;
    for (const hangUp of this.phones) hangUp();
  }

  stop(): void {
    this.walkAway();
    this.server.close().closeAllConnections();
  }

  private relay(phone: WebSocket, firmware: string, burstMs: number): void {
    const headband = socketTo(firmware).on('error', () => phone.close());
    const opened = new Promise((resolve) => headband.on('open', resolve));
    let burst: Buffer[] = [];
    function flush(): void {
      if (burst.length > 0) phone.send(Buffer.concat(burst));
      burst = [];
    }
    function hangUp(): void {
      flush();
      phone.close();
    }
    this.phones.add(hangUp);
    phone.on('message', (command: Buffer) => void opened.then(() => headband.send(command)));
    phone.on('close', () => {
      this.phones.delete(hangUp);
      headband.terminate();
    });
    headband.on('close', hangUp);
    headband.on('message', (sent: Buffer) => {
      const bytes = this.tamper(sent);
      if (!bytes || phone.readyState !== phone.OPEN) return;
      const packet = decodePacket(bytes);
      if (packet?.type === 'samples') this.samples.push(packet);
      if (packet?.type === 'reply' && packet.answer.stream) this.samples = [];
      if (burst.length === 0) setTimeout(flush, burstMs);
      burst.push(Buffer.of(bytes.length), bytes);
    });
  }
}

/** Whether these are the bytes of a Samples or a CorrectedSamples packet. */
export const isSamples = (packet: Buffer) => packet[0] === 1 || packet[0] === 2;

export const isStatus = (packet: Buffer) => packet[0] === 4;
