import { NetworkMemory } from '../../../kernels/network.ts';
import { type Backend, type DataShape, maskKeyAt, rateAt, type Schedule } from './backend.ts';
import { CpuNetwork, roundUp } from './cpu-network.ts';
import type { Layer, Network } from './network.ts';

/** Float32 WebAssembly SIMD. The data stay in the module's memory through all stages. */
export class CpuBackend implements Backend {
  readonly #memory = new NetworkMemory();
  #data = { rows: 0, inputs: 0, targets: 0, x: 0, y: 0, order: 0, end: 0 };
  #stage?: { network: CpuNetwork; schedule: Schedule; classes: boolean };

  async allocate(shape: DataShape): Promise<void> {
    const memory = this.#memory;
    const [x, y, order] = [shape.inputs, shape.targets, 1].map((width) => memory.reserve(shape.rows * width));
    this.#data = { ...shape, x, y, order, end: memory.top };
  }

  async write(firstRow: number, x: Float32Array, y: Float32Array): Promise<void> {
    const data = this.#data;
    this.#memory.floats(data.x + 4 * firstRow * data.inputs, x.length).set(x);
    this.#memory.floats(data.y + 4 * firstRow * data.targets, y.length).set(y);
  }

  async begin(network: Network, schedule: Schedule): Promise<void> {
    this.#memory.top = this.#data.end;
    const placed = new CpuNetwork(this.#memory, network, schedule.batchSize, schedule.dropout);
    this.#stage = { network: placed, schedule, classes: network.classes };
  }

  async train(order: Int32Array, firstStep: number): Promise<number> {
    if (!this.#stage) throw new Error('Training has not begun');
    const { network, schedule, classes } = this.#stage;
    const { kernels } = this.#memory;
    const { batchSize } = schedule;
    const data = this.#data;
    const input = network.levels[0];
    const output = network.levels[network.levels.length - 1];
    this.#memory.integers(data.order, order.length).set(order);

    let loss = 0;
    for (let first = 0, step = firstStep; first < order.length; first += batchSize, step++) {
      const count = Math.min(batchSize, order.length - first);
      const rows = roundUp(count, 4);
      const batch = data.order + 4 * first;
      kernels.gather(count, batch, data.x, data.inputs, input.values, input.stride);
      network.forward(rows, maskKeyAt(schedule, step));
      // prettier-ignore
      loss += kernels.outputDeltas(
        count, rows, batch, data.y, output.width, classes, output.values, output.deltas, output.stride, 1 / batchSize,
      );
      network.backward(rows, 1);
      network.update(rows, rateAt(schedule, step));
    }
    return loss;
  }

  async read(): Promise<Layer[]> {
    return this.#stage?.network.read() ?? [];
  }

  async close(): Promise<void> {
    this.#stage = undefined;
  }
}
