import type { Pointer } from './module.ts';
import { after, Workspace } from './workspace.ts';

/** The exports of `assembly/envelope.ts`, documented there. */
interface EnvelopeKernels {
  envelopeLayout(m: number, u: number, mu: Pointer, V: Pointer, G: Pointer, work: Pointer): Pointer;
  envelopeCost(): number;
  envelopeGradient(out: Pointer): number;
  envelopeHessian(z: Pointer, out: Pointer): void;
  envelopePrecondition(r: Pointer, out: Pointer, tangent: boolean): void;
}

/** Holds one problem and one basis at a time. */
export class EnvelopeMemory extends Workspace<EnvelopeKernels> {
  #V?: Float64Array;
  #u = -1;
  /** Each has the shape of the basis, and is valid until the next `load`. */
  basis: Float64Array = new Float64Array(0);
  input: Float64Array = new Float64Array(0);
  output: Float64Array = new Float64Array(0);

  /** mu: m. V: m × m, which identifies the problem and must not change. G: m × u. */
  load(mu: Float64Array, V: Float64Array, G: Float64Array, u: number): void {
    if (V !== this.#V || u !== this.#u) this.#layOut(mu, V, u);
    this.basis.set(G);
  }

  #layOut(mu: Float64Array, V: Float64Array, u: number): void {
    const m = mu.length;
    const ofV = after(this.base, m);
    const ofG = after(ofV, m * m);
    const input = after(ofG, m * u);
    const output = after(input, m * u);
    this.growTo(this.kernels.envelopeLayout(m, u, this.base, ofV, ofG, after(output, m * u)));
    this.view(this.base, m).set(mu);
    this.view(ofV, m * m).set(V);
    this.basis = this.view(ofG, m * u);
    this.input = this.view(input, m * u);
    this.output = this.view(output, m * u);
    this.#V = V;
    this.#u = u;
  }
}
