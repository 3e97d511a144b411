// Small training problems, for comparing back ends with each other and with finite differences.
import { scale } from '../../native-workers/linalg/elementwise.ts';
import { orthonormalize } from '../../native-workers/linalg/qr.ts';
import { CpuBackend } from '../../native-workers/methods/neural-sdr/training/cpu-backend.ts';
import { freshLayer } from '../../native-workers/methods/neural-sdr/training/network.ts';
import { Random } from '../../native-workers/resample/random.ts';

/** Odd sizes, so that every kernel meets its padding. */
export const ARCHITECTURES = [
  { widths: [5, 19, 2], bottleneck: false, activation: 'relu', classes: false },
  { widths: [9, 13, 10, 3], bottleneck: false, activation: 'tanh', classes: true },
  { widths: [13, 3, 21, 9, 4], bottleneck: true, activation: 'relu', classes: true },
  { widths: [14, 10, 11, 1], bottleneck: true, activation: 'tanh', classes: false },
];

export function trainingProblem(architecture, { rows = 27, ...schedule } = {}) {
  const random = Random.fromSeed(1);
  const { widths, bottleneck, classes } = architecture;
  const targets = classes ? 1 : widths.at(-1);
  const layers = widths.slice(1).map((outputs, l) => {
    const W = scale(random.normalMatrix(widths[l], outputs), widths[l] ** -0.5);
    if (bottleneck && l === 0) return freshLayer(orthonormalize(W));
    return freshLayer(W, {
      weights: Float32Array.from(random.normalMatrix(1, outputs).data, (bias) => bias / 4),
    });
  });
  return {
    shape: { rows, inputs: widths[0], targets },
    x: Float32Array.from(random.normalMatrix(rows, widths[0]).data),
    y: Float32Array.from({ length: rows * targets }, () =>
      classes ? random.integer(widths.at(-1)) : random.normal(),
    ),
    order: Int32Array.from(random.permutation(rows)),
    network: { ...architecture, layers },
    schedule: {
      batchSize: 32,
      dropout: 0.4,
      rate: 0.003,
      cosine: true,
      steps: 100,
      maskSeed: 5,
      ...schedule,
    },
  };
}

/** One pass over the rows. */
export async function trainOn(backend, { shape, x, y, order, network, schedule }) {
  await backend.allocate(shape);
  await backend.write(0, x, y);
  await backend.begin(network, schedule);
  const loss = await backend.train(order, 0);
  return { loss, layers: await backend.read() };
}

/** The largest absolute difference in any weight, and the relative ones in the loss and the RMSprop state. */
export async function differenceFromCpu(backend, problem) {
  const [theirs, ours] = [await trainOn(backend, problem), await trainOn(new CpuBackend(), problem)];
  const all = ({ layers }, part) => layers.flatMap((layer) => [...layer[part]]);
  const gap = (part) => {
    const others = all(theirs, part);
    return Math.max(...all(ours, part).map((value, i) => Math.abs(value - others[i])));
  };
  return Math.max(
    gap('weights'),
    gap('squares') / Math.max(...all(ours, 'squares')),
    Math.abs(theirs.loss / ours.loss - 1),
  );
}
