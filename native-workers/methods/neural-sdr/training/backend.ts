import { scramble } from '../../../resample/random.ts';
import type { Layer, Network } from './network.ts';

export interface DataShape {
  readonly rows: number;
  readonly inputs: number;
  /** 1 for classes, whose target is the class' position; else the number of responses. */
  readonly targets: number;
}

export interface Schedule {
  readonly batchSize: number;
  readonly dropout: number;
  readonly rate: number;
  /** The rate falls to 0 along half a cosine over `steps`; else it is constant. */
  readonly cosine: boolean;
  readonly steps: number;
  /** With the step, the layer, the row and the unit, it fixes each dropout decision. */
  readonly maskSeed: number;
}

/** A device that trains. Arguments and results are plain data, so the device may be in another process. */
export interface Backend {
  /** Makes room for the data, which `write` then fills block by block. */
  allocate(shape: DataShape): Promise<void>;
  write(firstRow: number, x: Float32Array, y: Float32Array): Promise<void>;
  begin(network: Network, schedule: Schedule): Promise<void>;
  /** One RMSprop step for each batch of `order`; a short last batch is divided by the full size. Gives the summed loss. */
  train(order: Int32Array, firstStep: number): Promise<number>;
  read(): Promise<Layer[]>;
  close(): Promise<void>;
}

export function rateAt({ rate, cosine, steps }: Schedule, step: number): number {
  return cosine ? (rate * (1 + Math.cos((Math.PI * step) / steps))) / 2 : rate;
}

/** A layer's masks are drawn under scramble(this + its position). */
export function maskKeyAt({ maskSeed }: Schedule, step: number): number {
  return scramble(maskSeed + Math.imul(step, 0x9e3779b9));
}
