// The two stages' starting networks, and the finish of the second.
import { mapEntries } from '../../linalg/elementwise.ts';
import { type Matrix, matrixOf } from '../../linalg/matrix.ts';
import { crossProduct, multiply } from '../../linalg/multiply.ts';
import { polarFactor } from '../../linalg/polar.ts';
import type { Random } from '../../resample/random.ts';
import { type Architecture, freshLayer, type Layer, type Network, weightsOf } from './training/network.ts';

/** Weights uniform on ±√(6 / (inputs + outputs)), biases 0. */
export function randomNetwork(architecture: Architecture, random: Random): Network {
  const { widths } = architecture;
  const layers = widths.slice(1).map((outputs, position) => {
    const reach = Math.sqrt(6 / (widths[position] + outputs));
    return freshLayer(matrixOf(widths[position], outputs, () => reach * (2 * random.uniform() - 1)));
  });
  return { ...architecture, layers };
}

/** The first network restricted to the span of the orthonormal B: at z it gives what that one gives at B Bᵀz. */
export function withBottleneck(first: Network, B: Matrix): Network {
  const [hidden, ...rest] = first.layers;
  const forgetting = ({ weights }: Layer): Layer => ({ weights, squares: new Float32Array(weights.length) });
  return {
    ...first,
    bottleneck: true,
    widths: first.widths.toSpliced(1, 0, B.cols),
    layers: [
      freshLayer(B),
      freshLayer(crossProduct(B, weightsOf(first, 0)), hidden),
      ...rest.map(forgetting),
    ],
  };
}

/** The same function with its bottleneck turned by the orthogonal R: B R, and Rᵀ times the next weights. */
export function turnBottleneck(network: Network, R: Matrix): Network {
  const turned = [multiply(polarFactor(weightsOf(network, 0)), R), crossProduct(R, weightsOf(network, 1))];
  const layers = network.layers.map((layer, position) => {
    if (position > 1) return layer;
    // A rotated gradient's mean square mixes the old ones by the squared entries of R.
    const mixing = mapEntries(R, (entry) => entry * entry);
    const old = weightsOf(network, position, 'squares');
    const squares = layer.squares.slice();
    squares.set((position === 0 ? multiply(old, mixing) : crossProduct(mixing, old)).data);
    return { weights: freshLayer(turned[position], layer).weights, squares };
  });
  return { ...network, layers };
}
