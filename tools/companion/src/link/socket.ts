import type { Link, LinkListener } from './link.ts';
import { Trouble } from './trouble.ts';

/** `headband app` closes with this code, and a reason, when connecting again by itself would not help. */
const FINAL_CLOSE = 4000;
const LOOPBACK = ['localhost', '127.0.0.1'];

const NO_SERVER = new Trouble('No answer from “headband app”', 'Start it again.');

export const closingTrouble = (code: number, reason: string) =>
  reason ? new Trouble('Disconnected', reason, code === FINAL_CLOSE) : NO_SERVER;

/** What `headband app` offers behind its WebSocket; nothing if the page came from another server. */
export async function servedSource(): Promise<string | undefined> {
  if (!LOOPBACK.includes(location.hostname)) return undefined;
  try {
    const { source } = (await (await fetch('source.json')).json()) as { source?: unknown };
    return typeof source === 'string' ? source : undefined;
  } catch {
    return undefined;
  }
}

/** The same packets and commands as over Bluetooth, one to a binary message. */
export class SocketLink implements Link {
  private socket: WebSocket | undefined;
  private listening = new AbortController();

  constructor(private readonly createSocket = () => new WebSocket(new URL('stream', location.href.replace(/^http/, 'ws')))) {}

  open(listener: LinkListener): Promise<void> {
    const { signal } = (this.listening = new AbortController());
    const socket = (this.socket = this.createSocket());
    socket.binaryType = 'arraybuffer';
    socket.addEventListener('message', ({ data }) => listener.packet(new Uint8Array(data as ArrayBuffer)), { signal });
    socket.addEventListener('close', ({ code, reason }) => listener.closed(closingTrouble(code, reason)), { signal });
    return new Promise((resolve, reject) => {
      socket.addEventListener('open', () => resolve());
      socket.addEventListener('error', () => reject(NO_SERVER));
    });
  }

  send(command: Uint8Array<ArrayBuffer>): Promise<void> {
    this.socket?.send(command);
    return Promise.resolve();
  }

  close(): void {
    this.listening.abort();
    this.socket?.close();
    this.socket = undefined;
  }
}
