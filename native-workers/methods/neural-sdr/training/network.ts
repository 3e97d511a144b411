import type { LayerShape } from '../../../kernels/wgsl/network.ts';
import { asMatrix, type Matrix } from '../../../linalg/matrix.ts';

export interface Architecture {
  /** Of the input, each hidden layer and the output. With `bottleneck`, the second is the reduced dimension. */
  readonly widths: readonly number[];
  /** The first layer is linear, has no bias or dropout, and keeps orthonormal columns. */
  readonly bottleneck: boolean;
  readonly activation: 'relu' | 'tanh';
  /** The outputs are the logits of classes; else numbers, fitted by squared error. */
  readonly classes: boolean;
}

/** Each is (inputs + 1) × outputs, row-major, with the bias in the last row. */
export interface Layer {
  readonly weights: Float32Array;
  /** RMSprop's running mean of each squared gradient. */
  readonly squares: Float32Array;
}

export interface Network extends Architecture {
  readonly layers: readonly Layer[];
}

export function layerShapes({ widths, bottleneck, activation }: Architecture, dropout: number): LayerShape[] {
  return widths.slice(1).map((outputs, position) => {
    const reduces = bottleneck && position === 0;
    const hidden = !reduces && position < widths.length - 2;
    return {
      position,
      inputs: widths[position],
      outputs,
      hasBias: !reduces,
      activation: hidden ? activation : 'linear',
      keep: hidden ? 1 - dropout : 1,
      threshold: hidden ? Math.floor(dropout * 2 ** 32) : 0,
    };
  });
}

/** inputs × outputs, without the bias. */
export function weightsOf(
  { widths, layers }: Network,
  position: number,
  part: keyof Layer = 'weights',
): Matrix {
  const [inputs, outputs] = [widths[position], widths[position + 1]];
  return asMatrix(inputs, outputs, Float64Array.from(layers[position][part].subarray(0, inputs * outputs)));
}

/** A layer that has not been trained yet. The bias is copied from `like`, or else is zero. */
export function freshLayer(W: Matrix, like?: Layer): Layer {
  const weights = new Float32Array(W.data.length + W.cols);
  weights.set(W.data);
  if (like) weights.set(like.weights.subarray(-W.cols), W.data.length);
  return { weights, squares: new Float32Array(weights.length) };
}
