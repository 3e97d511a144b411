// The mean, deviation and equal-tailed interval of draws, cell by cell.
import { copyIn, copyOut, kernels, mark, type Pointer, release, reserve } from '../../kernels/wasm.ts';
import { type Matrix, zeros } from '../../linalg/matrix.ts';
import { range, zeroVector } from '../../linalg/vector.ts';

export type Summary<T = Matrix> = Readonly<Record<'mean' | 'sd' | 'lower' | 'upper', T>>;

/** The exports of `assembly/draws.ts`, documented there. */
// prettier-ignore
export const drawKernels = () => kernels as unknown as {
  summarizeDraws(cells: number, count: number, draws: Pointer, position: number, out: Pointer, work: Pointer): void;
  sumComponents(cells: number, R: number, count: number, left: Pointer, rights: Pointer, out: Pointer): void;
};

/** A draw of column j stands for offsets[j] + factors[j] · draw. The factors are positive. */
export interface Units {
  readonly factors?: ArrayLike<number>;
  readonly offsets?: ArrayLike<number>;
}

export class Summarizer {
  readonly summary: Summary;
  readonly #draws: number;
  readonly #position: number;
  readonly #units: Units;

  constructor(rows: number, cols: number, draws: number, level: number, units: Units = {}) {
    const [mean, sd, lower, upper] = range(0, 4).map(() => zeros(rows, cols));
    this.summary = { mean, sd, lower, upper };
    this.#draws = draws;
    this.#position = ((draws - 1) * (1 - level)) / 2;
    this.#units = units;
  }

  /** Records `cells` cells from `first` on, whose draws lie in the kernels' memory, a row for each. */
  recordAt(first: number, cells: number, draws: Pointer): void {
    const start = mark();
    const out = reserve(4 * cells);
    drawKernels().summarizeDraws(cells, this.#draws, draws, this.#position, out, reserve(this.#draws));
    const found = copyOut(out, zeroVector(4 * cells));
    release(start);
    const { mean, sd, lower, upper } = this.summary;
    const { factors, offsets } = this.#units;
    for (let k = 0, cell = first; k < cells; k++, cell++) {
      const factor = factors?.[cell % mean.cols] ?? 1;
      const offset = offsets?.[cell % mean.cols] ?? 0;
      mean.data[cell] = offset + factor * found[4 * k];
      sd.data[cell] = factor * found[4 * k + 1];
      lower.data[cell] = offset + factor * found[4 * k + 2];
      upper.data[cell] = offset + factor * found[4 * k + 3];
    }
  }

  record(cell: number, draws: Float64Array): void {
    const start = mark();
    this.recordAt(cell, 1, copyIn(draws));
    release(start);
  }
}
