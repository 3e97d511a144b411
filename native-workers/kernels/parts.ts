// One large computation on several cores. It is cut into parts by its size alone, and each part makes the same kernel
// calls on whichever thread it runs, so the result does not depend on the number of threads.
import { zeroVector } from '../runtime/buffer-pool.ts';
import { threadsAllowed } from '../runtime/threads.ts';
import { Helper, ScriptTooLong } from './helper.ts';
import { stream } from './passes.ts';
import { copyOut, mark, type Pointer, recorded, release } from './wasm.ts';

/** Multiplications in a part: about a millisecond's worth, against some 50 µs to wake a thread. */
const PART_WORK = 2 ** 24;
/** Handing a number to another thread takes as long as this many. */
const COPY_WORK = 24;

/**
 * A part may read what the kernels' memory held before the first part, and must reserve whatever it writes. It sees no
 * result: kernels return nothing to it, and `copyOut` fills its target later. A function that it returns is called after that, in
 * the parts' order. A part may be begun twice, and its targets must be no other part's.
 */
export type Part = (index: number) => unknown;

/** Starting a helper disturbs a short fit more than it helps. So none is used until this much time could have been shared. */
const MS_BEFORE_HELP = 25;

const helpers: Helper[] = [];
let shareableMs = 0;

/** How many items to put in a part, if each takes `work` multiplications and a part costs `overhead` more. */
export function itemsPerPart(work: number, overhead = 0): number {
  return Math.ceil(Math.max(PART_WORK, 16 * overhead) / Math.max(work, 1));
}

function startedHelpers(wanted: number): Helper[] {
  try {
    while (helpers.length < wanted) helpers.push(new Helper());
  } catch {
    // Without memory for another, those that there are will do.
  }
  return helpers.slice(0, wanted).filter(({ started }) => started);
}

/** A helper in one computation. */
interface Lane {
  readonly helper: Helper;
  /** The parts that it holds, oldest first. */
  readonly parts: number[];
  /** It has been sent what the memory held at first. */
  primed: boolean;
  retired: boolean;
}

/** `intensity` is the multiplications for each number that a part copies in or out. */
export function inParts(count: number, intensity: number, part: Part): void {
  // This thread does all the copying, which limits the number of others that it can keep busy.
  const threads = Math.min(threadsAllowed(), count, Math.ceil(intensity / COPY_WORK));
  const began = threads > 1 ? performance.now() : 0;
  const lanes: Lane[] = [];
  const start = mark();
  const sequels: unknown[] = [];
  const complete: boolean[] = [];
  let concluded = 0;

  /** Helpers join as soon as they have started. */
  function recruit(): void {
    if (lanes.length >= threads - 1 || shareableMs + performance.now() - began < MS_BEFORE_HELP) return;
    for (const helper of startedHelpers(threads - 1)) {
      if (lanes.every((lane) => lane.helper !== helper)) {
        lanes.push({ helper, parts: [], primed: false, retired: false });
      }
    }
  }

  function conclude(index: number): void {
    complete[index] = true;
    for (; complete[concluded]; concluded++) {
      const sequel = sequels[concluded];
      if (typeof sequel === 'function') sequel();
      sequels[concluded] = undefined;
    }
  }

  function runHere(index: number): void {
    sequels[index] = part(index);
    release(start);
    conclude(index);
  }

  function post(lane: Lane, index: number): void {
    const { script } = lane.helper;
    script.begin();
    try {
      script.close(recorded(script, !lane.primed, () => (sequels[index] = part(index))));
    } catch (error) {
      if (!(error instanceof ScriptTooLong)) throw error;
      lane.retired = true;
      return runHere(index);
    }
    lane.primed = true;
    lane.parts.push(index);
    lane.helper.post();
  }

  function collect(lane: Lane, wait: boolean): void {
    while (lane.parts.length > 0) {
      const outcome = lane.helper.collect(wait);
      if (outcome === 'pending') return;
      const [index] = lane.parts.splice(0, 1);
      if (outcome === 'failed') runHere(index);
      else conclude(index);
    }
  }

  try {
    for (let index = 0; index < count; index++) {
      recruit();
      const left = count - index - 1;
      const free = (most: number) => lanes.find(({ parts, retired }) => !retired && parts.length <= most);
      // The last part is run here, and near the end no part waits behind another.
      const lane = left > 0 && (free(0) ?? (left > lanes.length + 1 && free(1)));
      if (lane) post(lane, index);
      else runHere(index);
      for (const each of lanes) collect(each, false);
    }
    for (const lane of lanes) {
      // On a busy machine a helper may not even have woken.
      while (lane.helper.takeBack()) runHere(lane.parts.splice(-1)[0]);
    }
    for (const lane of lanes) collect(lane, true);
  } finally {
    if (threads > 1) shareableMs += performance.now() - began;
    for (const { helper } of lanes) while (helper.queued > 0) helper.collect(true);
  }
}

const ADDING = { kernel: 'addEntries', givenPer: 'entry', intoPer: 'entry' } as const;

/** The terms of the last sum, which an iteration asks for again and again. */
const spare: Float64Array[] = [];

/** Adds to `total`, in order, the numbers that each part leaves at the address that it returns. */
export function addParts(
  total: Float64Array,
  count: number,
  intensity: number,
  part: (index: number) => Pointer,
): void {
  if (spare[0]?.length !== total.length) spare.length = 0;
  inParts(count, intensity, (index) => {
    const term = copyOut(part(index), spare.pop() ?? zeroVector(total.length));
    return () => {
      stream({ rows: 1, cols: total.length, data: total }, { ...ADDING, given: term, into: total });
      spare.push(term);
    };
  });
}
