import type { Page } from 'playwright-core';
import { press } from './phone.ts';

/** Runs in the page. It films a second of a white picture with a steady tone, or records the tone alone. */
async function record({ hz, picture }: { hz: number; picture: boolean }): Promise<number[]> {
  const context = new AudioContext();
  const [tone, microphone] = [new OscillatorNode(context, { frequency: hz }), context.createMediaStreamDestination()];
  tone.connect(new GainNode(context, { gain: 0.5 })).connect(microphone);
  tone.start();
  const canvas = Object.assign(document.createElement('canvas'), { width: 64, height: 48 });
  const tracks = [...microphone.stream.getTracks(), ...(picture ? canvas.captureStream().getTracks() : [])];
  const brush = canvas.getContext('2d');
  if (brush) brush.fillStyle = 'white';
  const painting = setInterval(() => brush?.fillRect(0, 0, canvas.width, canvas.height), 50);
  const recorder = new MediaRecorder(new MediaStream(tracks));
  const recorded = new Promise<Blob>((resolve) => (recorder.ondataavailable = ({ data }) => resolve(data)));
  const started = new Promise((resolve) => (recorder.onstart = resolve));
  recorder.start();
  await started;
  await new Promise((resolve) => setTimeout(resolve, 1500));
  recorder.stop();
  clearInterval(painting);
  const bytes = new Uint8Array(await (await recorded).arrayBuffer());
  await context.close();
  return [...bytes];
}

export const webmOf = async (page: Page, hz: number, picture: boolean) =>
  Buffer.from(await page.evaluate(record, { hz, picture }));

export async function chooseMedia(page: Page, name: string, buffer: Buffer): Promise<void> {
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), press(page, /The file never leaves|the reward\.$/)]);
  await chooser.setFiles({ name, mimeType: 'video/webm', buffer });
}
