import { growTo, type Pointer } from './module.ts';
import { instantiateKernels, SLACK_BYTES } from './wasm.ts';

/** The exports of `assembly/envelope.ts`, documented there. */
interface EnvelopeKernels {
  heapBase(): Pointer;
  envelopeLayout(m: number, u: number, mu: Pointer, V: Pointer, G: Pointer, work: Pointer): Pointer;
  envelopeCost(): number;
  envelopeGradient(out: Pointer): number;
  envelopeHessian(z: Pointer, out: Pointer): void;
  envelopePrecondition(r: Pointer, out: Pointer, tangent: boolean): void;
}

const padded = (length: number): number => 32 * Math.ceil(length / 4);

/** The envelope kernels with a memory of their own, which holds one problem and one basis at a time. */
export class EnvelopeMemory {
  readonly kernels: EnvelopeKernels;
  readonly #memory: WebAssembly.Memory;
  #V?: Float64Array;
  #u = -1;
  /** Each has the shape of the basis, and is valid until the next `load`. */
  basis = new Float64Array(0);
  input = new Float64Array(0);
  output = new Float64Array(0);

  constructor() {
    const { exports, memory } = instantiateKernels();
    this.kernels = exports as unknown as EnvelopeKernels;
    this.#memory = memory;
  }

  /** mu: m. V: m × m, which identifies the problem and must not change. G: m × u. */
  load(mu: Float64Array, V: Float64Array, G: Float64Array, u: number): void {
    if (V !== this.#V || u !== this.#u) this.#layOut(mu, V, u);
    this.basis.set(G);
  }

  #layOut(mu: Float64Array, V: Float64Array, u: number): void {
    const m = mu.length;
    const ofM = 64 * Math.ceil(this.kernels.heapBase() / 64);
    const ofV = ofM + padded(m);
    const ofG = ofV + padded(m * m);
    const tall = padded(m * u);
    growTo(this.#memory, this.kernels.envelopeLayout(m, u, ofM, ofV, ofG, ofG + 3 * tall) + SLACK_BYTES);
    const { buffer } = this.#memory;
    new Float64Array(buffer, ofM, m).set(mu);
    new Float64Array(buffer, ofV, m * m).set(V);
    this.basis = new Float64Array(buffer, ofG, m * u);
    this.input = new Float64Array(buffer, ofG + tall, m * u);
    this.output = new Float64Array(buffer, ofG + 2 * tall, m * u);
    this.#V = V;
    this.#u = u;
  }
}
