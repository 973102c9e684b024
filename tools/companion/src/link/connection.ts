import { Result } from '../protocol/codes.ts';
import { type Command, encodeCommand } from '../protocol/commands.ts';
import { explainRefusal } from '../protocol/explain.ts';
import { decodePacket, type Packet, type PacketOf } from '../protocol/packets.ts';
import type { Answer } from '../protocol/replies.ts';
import type { Link, LinkListener } from './link.ts';
import { BATTERY_FLAT, LOST, NO_ANSWER, NOT_PAIRED } from './trouble.ts';

/** The headband answers within 3 s; the rest allows for a radio that stalls. */
const REPLY_MS = 8000;
/** A phone may still be negotiating the MTU when the first commands arrive. */
const MTU_RETRY = { times: 12, ms: 250 };
/** Long enough to type the passkey, which the first write asks for, on the phone or in `headband app`'s terminal. */
const OPERATION_MS = 60_000;

/** The headband understood and said no. The link is still good. */
export class Refusal extends Error {}

/** One connection over a link: it decodes packets, and pairs replies with commands. Ask one thing at a time. */
export class Connection {
  /** Whether the headband has answered anything, which shows that it knows this phone. */
  answered = false;

  private token = 0;
  private onReply: ((reply: PacketOf<'reply'>) => void) | undefined;
  private abandon: ((error: Error) => void) | undefined;
  private closed = false;

  constructor(private readonly link: Link) {}

  open(onPacket: (packet: Packet) => void, onClosed: LinkListener['closed']): Promise<void> {
    const packet = (bytes: Uint8Array) => {
      const decoded = decodePacket(bytes);
      if (!decoded) return;
      if (decoded.type === 'reply' && decoded.token === this.token) this.onReply?.(decoded);
      onPacket(decoded);
    };
    return this.within(OPERATION_MS, () => this.link.open({ packet, closed: onClosed }));
  }

  async ask(command: Command): Promise<Answer> {
    let reply = await this.exchange(command);
    for (let retry = 0; retry < MTU_RETRY.times && reply.result === Result.mtuTooSmall; retry++) {
      await this.within(OPERATION_MS, () => new Promise((resolve) => setTimeout(resolve, MTU_RETRY.ms)));
      reply = await this.exchange(command);
    }
    if (reply.result === Result.notAuthenticated) throw NOT_PAIRED;
    if (reply.result === Result.batteryFlat) throw BATTERY_FLAT;
    if (reply.result !== Result.ok) throw new Refusal(explainRefusal(reply));
    return reply.answer;
  }

  close(): void {
    this.closed = true;
    this.link.close();
    this.abandon?.(LOST);
  }

  private async exchange(command: Command): Promise<PacketOf<'reply'>> {
    this.token = (this.token + 1) & 0xff;
    // The reply can overtake the confirmation of the write.
    const replied = new Promise<PacketOf<'reply'>>((resolve) => (this.onReply = resolve));
    await this.within(OPERATION_MS, () => this.link.send(encodeCommand(command, this.token)));
    const reply = await this.within(this.answered ? REPLY_MS : OPERATION_MS, () => replied);
    this.answered = true;
    return reply;
  }

  private async within<T>(milliseconds: number, work: () => Promise<T>): Promise<T> {
    if (this.closed) throw LOST;
    const abandoned = new Promise<never>((_, reject) => (this.abandon = reject));
    const timer = setTimeout(() => this.abandon?.(NO_ANSWER), milliseconds);
    try {
      return await Promise.race([work(), abandoned]);
    } finally {
      clearTimeout(timer);
    }
  }
}
