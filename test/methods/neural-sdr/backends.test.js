import { describe, expect, test } from 'vitest';
import { dawnLink, loadDawn } from '../../../native-workers/jobs/dawn.ts';
import { scale } from '../../../native-workers/linalg/elementwise.ts';
import { asMatrix, diagonalMatrix, toRows } from '../../../native-workers/linalg/matrix.ts';
import { crossProduct, multiply, outerProduct, sandwich } from '../../../native-workers/linalg/multiply.ts';
import { polarFactor } from '../../../native-workers/linalg/polar.ts';
import { range, sum, vectorOf, zeroVector } from '../../../native-workers/linalg/vector.ts';
import { Evaluator } from '../../../native-workers/methods/neural-sdr/evaluator.ts';
import {
  gradientSpectrum,
  projectedGradients,
} from '../../../native-workers/methods/neural-sdr/gradients.ts';
import { turnBottleneck, withBottleneck } from '../../../native-workers/methods/neural-sdr/networks.ts';
import { CpuBackend } from '../../../native-workers/methods/neural-sdr/training/cpu-backend.ts';
import { GpuBackend } from '../../../native-workers/methods/neural-sdr/training/gpu-backend.ts';
import { ComputeDevice } from '../../../native-workers/methods/neural-sdr/training/gpu-device.ts';
import { connectGpu } from '../../../native-workers/methods/neural-sdr/training/gpu-link.ts';
import { freshLayer, weightsOf } from '../../../native-workers/methods/neural-sdr/training/network.ts';
import { Random } from '../../../native-workers/resample/random.ts';
import { slopeAtZero } from '../../support/derivatives.js';
import { ARCHITECTURES, differenceFromCpu, trainingProblem, trainOn } from '../../support/network.js';
import { expectClose, expectOrthonormal, randomBasis } from '../../support/numeric.js';

/** The network in float64, straight from its definition. */
function outputOf({ widths, bottleneck, activation, classes }, weights, input) {
  let values = Array.from(input);
  weights.forEach((W, l) => {
    const outputs = widths[l + 1];
    const sums = range(0, outputs).map((j) =>
      sum([...values, 1].map((value, i) => value * W[i * outputs + j])),
    );
    const linear = l === weights.length - 1 || (bottleneck && l === 0);
    values = linear ? sums : sums.map(activation === 'relu' ? (value) => Math.max(value, 0) : Math.tanh);
  });
  return classes ? values.map((logit) => Math.exp(logit) / sum(values.map(Math.exp))) : values;
}

function lossOf({ network, shape: { rows, inputs, targets }, x, y }, weights) {
  return sum(
    range(0, rows).map((i) => {
      const output = outputOf(network, weights, x.subarray(i * inputs, (i + 1) * inputs));
      return network.classes
        ? -Math.log(output[y[i]])
        : sum(output.map((value, k) => (value - y[i * targets + k]) ** 2));
    }),
  );
}

const exactWeights = ({ layers }) => layers.map(({ weights }) => Float64Array.from(weights));

function sampleOf({ shape: { rows, inputs }, x }) {
  const scaling = { means: zeroVector(inputs), kept: range(0, inputs), factors: vectorOf(inputs, () => 1) };
  return { x: asMatrix(rows, inputs, Float64Array.from(x)), scaling };
}

describe.each(ARCHITECTURES)('a network of $widths', (architecture) => {
  test('a step follows the finite-difference gradient by the rule of RMSprop', async () => {
    const problem = trainingProblem(architecture, { dropout: 0 });
    const weights = exactWeights(problem.network);
    const { loss, layers } = await trainOn(new CpuBackend(), problem);
    expect(loss / lossOf(problem, weights)).toBeCloseTo(1, 4);
    weights.forEach((W, l) => {
      const reduces = architecture.bottleneck && l === 0;
      const count = W.length - (reduces ? architecture.widths[1] : 0);
      // 27 rows are a short batch, which is still divided by 32.
      const gradient = vectorOf(count, (i) => {
        const moved = (by) => lossOf(problem, weights.with(l, W.with(i, W[i] + by)));
        return slopeAtZero(moved, 1e-7) / 32;
      });
      expectClose(
        layers[l].squares.subarray(0, count),
        gradient.map((g) => 0.1 * g * g),
        1e-3,
      );
      const stepped = gradient.map((g, i) => W[i] - (0.003 * g) / (Math.sqrt(0.1) * Math.abs(g) + 1e-7));
      const expected = reduces
        ? polarFactor(asMatrix(architecture.widths[0], architecture.widths[1], stepped))
        : stepped;
      expectClose(layers[l].weights.subarray(0, count), expected, 1e-4);
    });
  });

  test('the evaluator gives its outputs, and the second moment of their gradients', () => {
    const problem = trainingProblem(architecture, { rows: 131 });
    const { network } = problem;
    const [sample, weights, rows] = [sampleOf(problem), exactWeights(network), range(0, 131)];
    const inputs = toRows(sample.x);
    expectClose(
      new Evaluator(network).outputs(sample, rows),
      inputs.map((input) => outputOf(network, weights, input)),
      1e-5,
    );

    const slopes = inputs.flatMap((input) => {
      const at = (j, by) => outputOf(network, weights, input.with(j, input[j] + by));
      const ends = input.map((_, j) => [at(j, 1e-7), at(j, -1e-7)]);
      return range(0, architecture.widths.at(-1)).flatMap((k) =>
        ends.map(([above, below]) => (above[k] - below[k]) / 2e-7),
      );
    });
    const J = asMatrix(slopes.length / inputs[0].length, inputs[0].length, Float64Array.from(slopes));
    const { values, vectors } = gradientSpectrum(network, 0, sample, rows);
    expectClose(sandwich(vectors, diagonalMatrix(values)), scale(crossProduct(J), 1 / 131), 1e-4);
    expectClose(projectedGradients(network, sample, rows, vectors), multiply(J, vectors), 1e-4);
  });
});

test("with dropout, the gradient is that of the loss under the step's own mask", async () => {
  const problem = trainingProblem(ARCHITECTURES[1]);
  const { layers } = await trainOn(new CpuBackend(), problem);
  const [first, ...rest] = problem.network.layers;
  const lossWith = async (i, by) => {
    const moved = { ...first, weights: first.weights.with(i, first.weights[i] + by) };
    return (
      await trainOn(new CpuBackend(), {
        ...problem,
        network: { ...problem.network, layers: [moved, ...rest] },
      })
    ).loss;
  };
  const sizes = [];
  for (const i of range(0, 26)) {
    sizes.push(Math.abs((await lossWith(i, 0.01)) - (await lossWith(i, -0.01))) / 0.02 / 32);
  }
  expectClose(
    layers[0].squares.slice(0, 26).map((v) => Math.sqrt(10 * v)),
    sizes,
    2e-3,
  );
});

test('dropout is drawn for each unit and row, and keeps the mean', async () => {
  // 64 units that are all 1, averaged: the output has mean 1 and variance ρ / (1 − ρ) / 64.
  const constant = (inputs, outputs, weight) =>
    freshLayer(
      asMatrix(
        inputs,
        outputs,
        vectorOf(inputs * outputs, () => weight),
      ),
    );
  const problem = trainingProblem({ widths: [1, 64, 1], activation: 'relu' }, { rows: 20_000, rate: 0 });
  const network = { ...problem.network, layers: [constant(1, 64, 1), constant(64, 1, 1 / 64)] };
  const { loss } = await trainOn(new CpuBackend(), {
    ...problem,
    network,
    x: problem.x.fill(1),
    y: problem.y.fill(1),
  });
  expect(loss / 20_000 / (0.4 / 0.6 / 64)).toBeCloseTo(1, 1);
});

test.each([0.003, 0.5])('the bottleneck stays orthonormal at rate %f', async (rate) => {
  const problem = trainingProblem(ARCHITECTURES[3], { rows: 333, rate });
  const { layers } = await trainOn(new CpuBackend(), problem);
  expectOrthonormal(weightsOf({ ...problem.network, layers }, 0), 1e-5 / Math.sqrt(10));
});

test('stage 2 starts as stage 1 at B Bᵀz, and turning its bottleneck changes no prediction', () => {
  const random = Random.fromSeed(2);
  const problem = trainingProblem(ARCHITECTURES[1]);
  const [sample, rows, B] = [sampleOf(problem), range(0, 27), randomBasis(random, 9, 3)];
  const second = withBottleneck(problem.network, B);
  const projected = { ...sample, x: outerProduct(multiply(sample.x, B), B) };
  const expected = new Evaluator(problem.network).outputs(projected, rows);
  expectClose(new Evaluator(second).outputs(sample, rows), expected, 1e-5);
  expectClose(
    new Evaluator(turnBottleneck(second, randomBasis(random, 3))).outputs(sample, rows),
    expected,
    1e-5,
  );
});

// Elsewhere there is no software GPU for Dawn to use.
describe.runIf(process.platform === 'linux')('under Dawn', () => {
  test.each(ARCHITECTURES)("steps on $widths equal the CPU's within 1e-4", async (architecture) => {
    for (const settings of [{ rows: 27 }, { rows: 150, batchSize: 21 }]) {
      const { backend } = await connectGpu(dawnLink);
      expect(await differenceFromCpu(backend, trainingProblem(architecture, settings))).toBeLessThan(1e-4);
      await backend.close();
    }
  });

  test('x may span several buffers, and an epoch several submissions', async () => {
    const device = new ComputeDevice(await (await (await loadDawn()).requestAdapter()).requestDevice());
    const problem = trainingProblem(
      { ...ARCHITECTURES[0], widths: [3, 4, 1], activation: 'tanh' },
      { rows: 300, batchSize: 1, steps: 300 },
    );
    expect(await differenceFromCpu(new GpuBackend(device, 1500), problem)).toBeLessThan(1e-4);
    device.destroy();
  });

  test('a device that has gone fails the next call', async () => {
    const { backend } = await connectGpu(dawnLink);
    const problem = trainingProblem(ARCHITECTURES[0]);
    await trainOn(backend, problem);
    await backend.close();
    await expect(backend.train(problem.order, 1)).rejects.toMatchObject({ name: 'GpuFailure' });
  });
});
