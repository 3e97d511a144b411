// WebAssembly's vectors have 128 bits. V8 can fuse pairs of them into 256-bit instructions, which doubles the speed of
// the inner loops, but calls that experimental. So only the small module of `assembly/loops` is compiled that way, and
// it is used only if it reproduces the plain build to the bit, and is faster. Either choice gives the same results.
import { compileWide } from '../runtime/wide-vectors.ts';
import { LOOPS_BINARY } from './generated/loops.ts';
import { decode } from './module.ts';

type Loop = (...parameters: number[]) => void;
export type Loops = Readonly<Record<string, Loop>>;
export type LoopsIn = (memory: WebAssembly.Memory) => Loops;

/** `names` gives, for each loop, the export that serves as it. */
type Build = LoopsIn & {
  readonly module: WebAssembly.Module;
  readonly names: Readonly<Record<string, string>>;
};

function buildOf(module: WebAssembly.Module, suffix: string): Build {
  const exported = WebAssembly.Module.exports(module).map(({ name }) => name);
  const names = exported.map((name) => [name, exported.includes(name + suffix) ? name + suffix : name]);
  const loopsIn: LoopsIn = (memory) => {
    const loops = new WebAssembly.Instance(module, { env: { memory } }).exports as Loops;
    return Object.fromEntries(names.map(([name, chosen]) => [name, loops[chosen]]));
  };
  return Object.assign(loopsIn, { module, names: Object.fromEntries(names) });
}

/** With only sixteen 128-bit registers, a large tile is quicker in two halves. */
export function plainLoops(): Build {
  return buildOf(new WebAssembly.Module(decode(LOOPS_BINARY)), 'InHalves');
}

export function wideLoops(): Build | undefined {
  const module = compileWide(decode(LOOPS_BINARY));
  return module && buildOf(module, '');
}

/** A trial has one page of memory, in regions of this many bytes. */
const REGION = 4096;

/** What memory holds after every loop has run, through each of its branches, on fixed irregular numbers. */
function outcomeOf(loopsIn: LoopsIn): Uint32Array {
  const memory = new WebAssembly.Memory({ initial: 1 });
  const numbers = new Float64Array(memory.buffer, 0, (10 * REGION) / 8);
  for (let i = 0, end = numbers.length; i < end; i++) numbers[i] = Math.sin(i * i);
  const loops = loopsIn(memory);
  const [a, b, ...outputs] = Array.from({ length: 10 }, (_, region) => region * REGION);
  for (const keep of [0, -1]) {
    for (let rows = 5; rows <= 8; rows++) {
      loops.multiplyPanel(rows, 5, 0.7, keep, a, 168, 40, 8, b, 72, outputs[-keep] + 704 * (rows - 5), 88);
    }
    loops.multiplyNarrowPanel(16, 5, 0.7, keep, a, 168, 40, 8, b, 72, outputs[2] - 1024 * keep, 40);
  }
  loops.rotateStrip(5, a, outputs[3]);
  loops.reflectStrip(5, a, b, 0.7, outputs[4], outputs[4] + 256);
  loops.updateAndMultiply(11, outputs[5], outputs[5] + 256, a, a + 256, b, outputs[5] + 512, outputs[6]);
  loops.gaussianWeights(39, 3, a, b, 328, 0.7, 1.5, a + 64, outputs[7]);
  new Float32Array(memory.buffer, a, REGION / 4).forEach((_, i, floats) => (floats[i] = Math.sin(i * i)));
  loops.multiplyShortTile(5, a, 28, 4, a + 512, 36, outputs[6] + 512);
  loops.multiplyTallTile(5, a, 28, 4, a + 512, 36, outputs[6] + 1024);
  loops.activateUnits(5, a, outputs[5] + 1024, 36, 0, 1.5, 2 ** 30, 7, 11, a + 512);
  // Squares and constants must be positive, since a NaN's bits are not fixed.
  new Float32Array(memory.buffer, outputs[5] + 2048, 64).forEach((_, i, floats) => (floats[i] = 1 / (i + 1)));
  loops.stepWeights(5, a, outputs[5] + 2048, a + 1024, 0.7, outputs[5] + 2272);
  return new Uint32Array(memory.buffer, 0, 2 * numbers.length);
}

/** The least time for some 20 µs of products; the least of several is not disturbed by other work. */
function paceOf(loopsIn: LoopsIn): number {
  const { multiplyPanel } = loopsIn(new WebAssembly.Memory({ initial: 1 }));
  let least = Infinity;
  for (let trial = 0; trial < 8; trial++) {
    const started = performance.now();
    multiplyPanel(256, 256, 1, 0, 0, 0, 8, 32, 2 * REGION, 64, 6 * REGION, 64);
    least = Math.min(least, performance.now() - started);
  }
  return least;
}

export function agree(first: LoopsIn, second: LoopsIn): boolean {
  const [expected, found] = [first, second].map(outcomeOf);
  return expected.every((word, i) => word === found[i]);
}

function fastestAgreeingBuild(): Build {
  const plain = plainLoops();
  const wide = wideLoops();
  return wide && agree(plain, wide) && paceOf(wide) < paceOf(plain) ? wide : plain;
}

export const CHOSEN_LOOPS = fastestAgreeingBuild();

/** An instance of kernels that use the loops, in a new memory of `pages` pages. */
export function instantiateWithLoops(module: WebAssembly.Module, pages: number) {
  const memory = new WebAssembly.Memory({ initial: pages });
  const { exports } = new WebAssembly.Instance(module, { env: { memory }, inner: CHOSEN_LOOPS(memory) });
  return { exports, memory };
}
