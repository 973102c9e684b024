import { signal } from '@preact/signals';
import { Learning, Mode } from '../protocol/codes.ts';
import type { Packet, PacketOf } from '../protocol/packets.ts';
import type { StreamFormat } from '../protocol/replies.ts';
import type { Settings } from '../protocol/settings.ts';
import type { Block, Montage, Shed, Span } from '../signal/block.ts';
import { Timeline } from './timeline.ts';

export interface EegListener {
  block(block: Block, montage: Montage): void;
  blink(blink: Span): void;
}

/** Channels are chosen and exported by name, so two that share one are told apart by their numbers. */
const distinct = (names: readonly string[]) =>
  names.map((name, i) => (names.indexOf(name) === names.lastIndexOf(name) ? name : `${name} (${i + 1})`));

/** Turns a headband's packets into EEG on one timeline, and into what is known of contact and battery. */
export class Stream {
  readonly listeners = new Set<EegListener>();
  /** They hear the EEG under the impedance probe, which is good for judging an electrode and for nothing else. */
  readonly probeListeners = new Set<Pick<EegListener, 'block'>>();
  /** The running stream's, or else the last one's. */
  readonly montage = signal<Montage | undefined>(undefined);
  /** Nothing while no stream runs. */
  readonly mode = signal<number | undefined>(undefined);
  readonly status = signal<PacketOf<'status'> | undefined>(undefined);
  readonly ohms = signal<readonly number[] | undefined>(undefined);
  readonly badChannels = signal(0);
  readonly referenceOff = signal(false);
  /** How long the cleaner holds a frame. */
  readonly delayFrames = signal(0);
  /** What the running stream has put aside to keep up. */
  readonly shed = signal<Shed | undefined>(undefined);

  private readonly timeline = new Timeline();
  private settling = true;
  private blinked = false;
  private countInDoubt = false;

  /** Whether the packet brought samples. */
  take(packet: Packet, settings: Settings | undefined): boolean {
    if (packet.type === 'samples') return this.takeSamples(packet);
    if (packet.type === 'reply' && packet.answer.stream && settings) {
      this.begin(packet.answer.stream, settings);
    } else if (packet.type === 'status') {
      this.status.value = packet;
      if (this.mode.value !== undefined) this.shed.value = packet.shed;
      this.countInDoubt = packet.countInDoubt;
      this.settling = packet.learning === Learning.settling;
    } else if (packet.type === 'impedance') {
      this.ohms.value = packet.ohms;
    } else if (packet.type === 'blink' && this.mode.value === Mode.electrodes) {
      const blink = {
        at: this.timeline.positionOf(packet.startIndex),
        frames: Math.max(1, (packet.endIndex - packet.startIndex) | 0),
      };
      this.blinked = true;
      for (const listener of this.listeners) listener.blink(blink);
    }
    return false;
  }

  /** From here until the next Start's reply, samples are ignored. */
  end(): void {
    this.mode.value = this.shed.value = undefined;
  }

  forgetHeadband(): void {
    this.end();
    this.montage.value = this.status.value = this.ohms.value = undefined;
  }

  private begin(format: StreamFormat, settings: Settings): void {
    const montage: Montage = {
      names: distinct(Array.from({ length: format.channelCount }, (_, i) => settings.channelNames[i] ?? `Ch${i + 1}`)),
      sampleRate: format.rateHz,
      fullScaleMicrovolts: (format.referenceMillivolts * 1000) / format.gain,
      mainsHz: settings.mainsHz,
    };
    if (JSON.stringify(montage) !== JSON.stringify(this.montage.value)) this.montage.value = montage;
    if (format.mode === Mode.impedance) this.ohms.value = undefined;
    this.delayFrames.value = format.delayFrames;
    this.mode.value = format.mode;
    this.settling = true;
    this.countInDoubt = false;
    this.timeline.begin(format);
  }

  private takeSamples(packet: PacketOf<'samples'>): boolean {
    const montage = this.montage.value;
    if (this.mode.value === undefined || packet.channels !== montage?.names.length) return false;
    const at = this.timeline.place(packet.firstIndex, packet.frames);
    if (at === undefined) return false;

    // Every channel is measured against the reference, so without it none is good.
    const badChannels = packet.referenceOff ? (1 << packet.channels) - 1 : packet.badContact;
    this.badChannels.value = packet.badContact;
    this.referenceOff.value = packet.referenceOff;
    const { frames, cleaned, raw, muscle, movement } = packet;
    const { settling, blinked, countInDoubt } = this;
    const block = {
      at,
      frames,
      cleaned,
      raw,
      muscle,
      movement,
      badChannels,
      settling,
      blinked,
      countInDoubt,
      shed: this.shed.value,
    };
    this.blinked = false;
    const listeners = this.mode.value === Mode.electrodes ? this.listeners : this.probeListeners;
    for (const listener of listeners) listener.block(block, montage);
    return true;
  }
}
