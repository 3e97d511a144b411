// Each method's estimate of memory over its measured peak. Run by itself, this takes the ids of some methods.
import { fitSize } from '../../native-workers/data/design/memory.ts';
import { sizeOf } from '../../native-workers/linalg/tensor.ts';
import { Scratch } from '../../src-main/files.ts';
import { catalogue } from '../../src-main/installation.ts';
import { memoryNeeded } from '../../src-shared/memory-cost.ts';
import { formatCount } from '../../src-shared/wording.ts';
import { inputFiles } from '../fit.ts';
import { heading, report } from '../measure.ts';
import { drawForMemory, MEMORY_PROBLEMS } from '../memory-problems.ts';
import { MeteredWorker } from '../metered-worker.ts';

const TARGET = 1.5;
const wanted = process.argv.slice(2);
const ratios: number[] = [];

heading(
  `The estimate of memory over the peak above idle, without and with the views (target: within ${TARGET}x)`,
);
for (const method of catalogue().filter(({ id }) => wanted.length === 0 || wanted.includes(id))) {
  const problem = MEMORY_PROBLEMS.get(method.id);
  if (!problem) throw new Error(`${method.id} has no problem in bench/memory-problems.ts.`);
  const { sizes, options = {} } = problem;
  for (const size of sizes) {
    const [scratch, worker] = [new Scratch(), new MeteredWorker()];
    try {
      const data = drawForMemory(method, size, options);
      const roles = Object.entries(data).map(([key, array]) => {
        const arrayShape = 'shape' in array ? array.shape.slice(1) : undefined;
        return { key, arrayShape, width: 'cols' in array ? array.cols : sizeOf(arrayShape ?? []) };
      });
      const spec = { method: method.id, inputs: inputFiles(scratch, data), options, seed: 1 };
      const figures = (await worker.peaks(spec, scratch.newPath())).map((bytes, k) => {
        const ratio = memoryNeeded(method.memory, fitSize(method, roles, size[0]), k === 1) / bytes;
        ratios.push(ratio);
        return `${ratio.toFixed(2)} of ${(bytes / 1e6).toFixed(0).padStart(4)} MB${Math.max(ratio, 1 / ratio) > TARGET ? ' OFF' : '    '}`;
      });
      const [n, p, r] = size.map((shape) => [shape].flat().map(formatCount).join(' × '));
      report(`${method.id}, n = ${n}, p = ${p}, r = ${r}`, figures.join('  ').trimEnd());
    } finally {
      worker.close();
      scratch.remove();
    }
  }
}
report(
  `all ${ratios.length} ratios`,
  `${Math.min(...ratios).toFixed(2)} to ${Math.max(...ratios).toFixed(2)}`,
);
