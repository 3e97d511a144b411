import { projects } from './api.ts';

/** Lends this window's WebGPU to running fits: each gets a Web Worker, which answers the calls that the host relays. */
export class GpuLender {
  readonly #project: string;
  readonly #workers = new Map<number, { run: string; worker: Worker }>();

  constructor(project: string) {
    this.#project = project;
  }

  async answer(analysis: number, run: string): Promise<void> {
    const target = { param: { project: this.#project, id: String(analysis), run } };
    const route = projects.analyses[':id'].gpu[':run'];
    try {
      const request = new Uint8Array(await (await route.$get(target)).arrayBuffer());
      const worker = this.#workerFor(analysis, run);
      const reply = await new Promise<Uint8Array<ArrayBuffer>>((resolve, reject) => {
        worker.onmessage = ({ data }) => resolve(data);
        worker.onerror = reject;
        worker.postMessage(request, [request.buffer]);
      });
      await route.$post(target, { init: { body: reply } });
    } catch {
      // The fit then goes on without this GPU, and says so. If it has been cancelled, there is no one to tell.
      await route.$delete(target).catch(() => undefined);
    }
  }

  #workerFor(analysis: number, run: string): Worker {
    const known = this.#workers.get(analysis);
    if (known?.run === run) return known.worker;
    this.release(analysis);
    const worker = new Worker('/gpu-worker.js', { type: 'module' });
    this.#workers.set(analysis, { run, worker });
    return worker;
  }

  release(analysis: number): void {
    this.#workers.get(analysis)?.worker.terminate();
    this.#workers.delete(analysis);
  }

  releaseAll(): void {
    for (const analysis of this.#workers.keys()) this.release(analysis);
  }
}
