// A helper is a thread with its own instance of the kernels. It replays a script of copies and kernel calls that lies, with
// its numbers, in memory that it shares with the worker. It has two such slots, so that one fills while the other runs.
import { startThread } from '../runtime/threads.ts';
import { CHOSEN_LOOPS } from './loops.ts';
import type { Pointer } from './module.ts';
import { COMPILED, type Kernels, kernels, type Recorder, SLACK_BYTES, STATIC_PAGES } from './wasm.ts';

/** A slot holds this many numbers. Only the pages that are used take memory. */
const SLOT_LENGTH = 2 ** 21;
const [FREE, POSTED, RUNNING, DONE, FAILED] = [0, 1, 2, 3, 4];
/** A step of a script starts with one of these, or with the index of a kernel. */
const [END, WRITE, READ, CLEAR] = [-1, -2, -3, -4];
/** The states of the two slots are followed by a flag that the thread has started. One that fails, as for lack of memory, lowers it for good. */
const STARTED = 2;
const NAMES = Object.keys(kernels);

const SERVE = `({ states, scripts, module, loops, names }) => {
  const memory = new WebAssembly.Memory({ initial: ${STATIC_PAGES} });
  const all = new WebAssembly.Instance(loops.module, { env: { memory } }).exports;
  const inner = Object.fromEntries(Object.entries(loops.names).map(([name, chosen]) => [name, all[chosen]]));
  const { exports } = new WebAssembly.Instance(module, { env: { memory }, inner });
  const kernels = names.map((name) => exports[name]);
  function replay(script) {
    const lacking = script[0] - memory.buffer.byteLength;
    if (lacking > 0) memory.grow(Math.ceil(lacking / 65536));
    const heap = new Float64Array(memory.buffer);
    for (let at = 1; script[at] !== ${END}; ) {
      const step = script[at], count = script[at + 1], start = script[at + 2] / 8;
      at += 3;
      if (step === ${WRITE}) heap.set(script.subarray(at, (at += count)), start);
      else if (step === ${READ}) script.set(heap.subarray(start, start + count), (at += count) - count);
      else if (step === ${CLEAR}) heap.fill(0, start, start + count);
      else {
        const given = [];
        while (given.length < count) given.push(script[at++]);
        kernels[step](...given);
      }
    }
  }
  Atomics.store(states, ${STARTED}, 1);
  for (let slot = 0, broken = false; ; ) {
    const state = Atomics.compareExchange(states, slot, ${POSTED}, ${RUNNING});
    if (state !== ${POSTED}) {
      Atomics.wait(states, slot, state);
      continue;
    }
    try {
      if (!broken) replay(scripts[slot]);
    } catch {
      broken = true;
      Atomics.store(states, ${STARTED}, 0);
    }
    Atomics.store(states, slot, broken ? ${FAILED} : ${DONE});
    Atomics.notify(states, slot);
    slot = 1 - slot;
  }
}`;

export class ScriptTooLong extends Error {}

/** Writes down what is asked of the kernels, instead of doing it. */
export class Script implements Recorder {
  readonly numbers = new Float64Array(new SharedArrayBuffer(8 * SLOT_LENGTH));
  readonly kernels = Object.fromEntries(
    NAMES.map((name, index) => [
      name,
      (...given: number[]) => {
        const at = this.#step(index, given.length, 0, given.length);
        for (let i = 0, end = given.length; i < end; i++) this.numbers[at + i] = given[i];
      },
    ]),
  ) as unknown as Kernels;
  #reads: { readonly at: number; readonly target: Float64Array }[] = [];
  #end = 1;

  /** Gives the place of the step's `length` numbers. */
  #step(kind: number, count: number, pointer: Pointer, length: number): number {
    const at = this.#end + 3;
    if (at + length >= SLOT_LENGTH) throw new ScriptTooLong();
    this.numbers[at - 3] = kind;
    this.numbers[at - 2] = count;
    this.numbers[at - 1] = pointer;
    this.#end = at + length;
    return at;
  }

  begin(): void {
    this.#end = 1;
    this.#reads = [];
  }

  write(pointer: Pointer, values: Float64Array): void {
    this.numbers.set(values, this.#step(WRITE, values.length, pointer, values.length));
  }

  clear(pointer: Pointer, length: number): void {
    this.#step(CLEAR, length, pointer, 0);
  }

  copyOut(pointer: Pointer, target: Float64Array): void {
    this.#reads.push({ at: this.#step(READ, target.length, pointer, target.length), target });
  }

  /** `bytes` is the memory that the steps reach. */
  close(bytes: number): void {
    this.numbers[0] = bytes + SLACK_BYTES;
    this.numbers[this.#end] = END;
  }

  /** Fills the targets of `copyOut`, once the script has run. */
  deliver(): void {
    for (const { at, target } of this.#reads) target.set(this.numbers.subarray(at, at + target.length));
    this.#reads = [];
  }
}

export class Helper {
  readonly #states = new Int32Array(new SharedArrayBuffer(12));
  readonly #scripts = [new Script(), new Script()];
  #oldest = 0;
  /** The scripts that were posted and not yet collected: 0, 1 or 2. */
  queued = 0;

  constructor() {
    const scripts = this.#scripts.map(({ numbers }) => numbers);
    startThread(SERVE, {
      states: this.#states,
      scripts,
      module: COMPILED,
      loops: { ...CHOSEN_LOOPS },
      names: NAMES,
    });
  }

  get started(): boolean {
    return Atomics.load(this.#states, STARTED) === 1;
  }

  /** The script that `post` will send. */
  get script(): Script {
    return this.#scripts[(this.#oldest + this.queued) % 2];
  }

  post(): void {
    const slot = (this.#oldest + this.queued++) % 2;
    Atomics.store(this.#states, slot, POSTED);
    Atomics.notify(this.#states, slot);
  }

  /** Withdraws the newest script, unless the thread has begun it. */
  takeBack(): boolean {
    const slot = (this.#oldest + this.queued - 1) % 2;
    const taken = this.queued > 0 && Atomics.compareExchange(this.#states, slot, POSTED, FREE) === POSTED;
    if (taken) this.queued--;
    return taken;
  }

  /** Ends the oldest script if it has run, or, with `wait`, once it has. A failed one delivers nothing. */
  collect(wait: boolean): 'pending' | 'done' | 'failed' {
    const slot = this.#oldest;
    let state = Atomics.load(this.#states, slot);
    for (; state < DONE; state = Atomics.load(this.#states, slot)) {
      if (!wait) return 'pending';
      Atomics.wait(this.#states, slot, state);
    }
    if (state === DONE) this.#scripts[slot].deliver();
    Atomics.store(this.#states, slot, FREE);
    this.#oldest = 1 - slot;
    this.queued--;
    return state === DONE ? 'done' : 'failed';
  }
}
