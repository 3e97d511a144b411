// A Web Worker in the application's window. It runs a fit's GPU calls on Chromium's WebGPU, because the Dawn package
// cannot read buffers back under Electron.
import { serveGpu } from './methods/neural-sdr/training/gpu-link.ts';

const answer = serveGpu(async () => navigator.gpu);

addEventListener(
  'message',
  ({ data }: MessageEvent<Uint8Array>) => void answer(data).then((reply) => postMessage(reply)),
);
