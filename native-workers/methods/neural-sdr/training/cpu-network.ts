import type { Pointer } from '../../../kernels/module.ts';
import { ACTIVATION_CODES, type NetworkMemory } from '../../../kernels/network.ts';
import type { LayerShape } from '../../../kernels/wgsl/network.ts';
import { scramble } from '../../../resample/random.ts';
import { type Layer, layerShapes, type Network } from './network.ts';

export const roundUp = (count: number, multiple: number): number => multiple * Math.ceil(count / multiple);

/** The units of one level, for every row of a batch. The unit after the padded ones is always 1, for the bias. */
export interface Level {
  readonly width: number;
  readonly padded: number;
  readonly stride: number;
  readonly values: Pointer;
  readonly deltas: Pointer;
}

interface PlacedLayer extends LayerShape {
  readonly from: Level;
  readonly to: Level;
  readonly depth: number;
  readonly weights: Pointer;
  readonly squares: Pointer;
}

/** A network laid out for the SIMD kernels. All its buffers are reserved here, so a step allocates nothing. */
export class CpuNetwork {
  readonly levels: readonly Level[];
  readonly #memory: NetworkMemory;
  readonly #layers: readonly PlacedLayer[];
  readonly #scratch: Pointer;

  constructor(memory: NetworkMemory, network: Network, batchSize: number, dropout: number) {
    const rows = roundUp(batchSize, 4);
    this.#memory = memory;
    this.levels = network.widths.map((width, index) => {
      const padded = roundUp(width, index === 0 ? 4 : 8);
      // The extra 8 also keep rows from lying a power of two apart, where they would share cache sets.
      const stride = padded + 8;
      const level = {
        width,
        padded,
        stride,
        values: memory.reserve(rows * stride),
        deltas: memory.reserve(rows * stride),
      };
      const values = memory.floats(level.values, rows * stride);
      for (let r = 0; r < rows; r++) values[r * stride + padded] = 1;
      return level;
    });
    this.#layers = layerShapes(network, dropout).map((shape, position) => {
      const [from, to] = this.levels.slice(position);
      const depth = from.padded + (shape.hasBias ? 4 : 0);
      const layer = {
        ...shape,
        from,
        to,
        depth,
        weights: memory.reserve(depth * to.padded),
        squares: memory.reserve(depth * to.padded),
      };
      this.#transfer(layer, network.layers[position], 'in');
      return layer;
    });
    const [first] = this.#layers;
    const forPolar = network.bottleneck ? first.to.padded * (first.depth + first.to.padded) : 0;
    this.#scratch = memory.reserve(Math.max(forPolar, 8 * Math.max(...network.widths.slice(1))));
  }

  /** Between row-major order and the kernels' panels. */
  #transfer(placed: PlacedLayer, layer: Layer, direction: 'in' | 'out'): void {
    const { inputs, outputs, depth, hasBias, from, to } = placed;
    for (const key of ['weights', 'squares'] as const) {
      const panels = this.#memory.floats(placed[key], depth * to.padded);
      const plain = layer[key];
      for (let i = 0; i < inputs + Number(hasBias); i++) {
        const start = 8 * (i < inputs ? i : from.padded);
        for (let j = 0; j < outputs; j++) {
          const place = (j & ~7) * depth + start + (j & 7);
          if (direction === 'in') panels[place] = plain[i * outputs + j];
          else plain[i * outputs + j] = panels[place];
        }
      }
    }
  }

  read(): Layer[] {
    return this.#layers.map((placed) => {
      const size = (placed.inputs + 1) * placed.outputs;
      const layer = { weights: new Float32Array(size), squares: new Float32Array(size) };
      this.#transfer(placed, layer, 'out');
      return layer;
    });
  }

  /** From the first level's values to all the others'. */
  forward(rows: number, maskKey: number): void {
    for (const { position, depth, outputs, from, to, weights, activation, keep, threshold } of this.#layers) {
      // prettier-ignore
      this.#memory.kernels.forward(
        rows, depth, outputs, from.values, from.stride, weights, to.values, to.stride,
        ACTIVATION_CODES[activation], keep, threshold, scramble(maskKey + position),
      );
    }
  }

  /** From the last level's deltas down to those of level `lowest`, which is at least 1. */
  backward(rows: number, lowest: number): void {
    for (let position = this.#layers.length - 1; position >= lowest; position--) {
      const { depth, inputs, outputs, from, to, weights } = this.#layers[position];
      const { activation, keep } = this.#layers[position - 1];
      // prettier-ignore
      this.#memory.kernels.backward(
        rows, depth, outputs, inputs, to.deltas, to.stride, weights, from.values, from.deltas, from.stride,
        ACTIVATION_CODES[activation], keep, this.#scratch,
      );
    }
  }

  /** One RMSprop step from the deltas that `backward` left. */
  update(rows: number, rate: number): void {
    const { kernels } = this.#memory;
    for (const { depth, outputs, from, to, weights, squares, hasBias } of this.#layers) {
      kernels.update(
        rows,
        depth,
        outputs,
        from.values,
        from.stride,
        to.deltas,
        to.stride,
        weights,
        squares,
        rate,
      );
      if (!hasBias) kernels.orthonormalize(depth, outputs, weights, this.#scratch);
    }
  }
}
