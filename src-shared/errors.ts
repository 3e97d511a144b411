import { distance } from 'fastest-levenshtein';

/** A fault in what the user gave. The message names the file, column or option, and the remedy; no stack is shown. */
export class InputError extends Error {
  override readonly name = 'InputError';
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The choice with the smallest edit distance, ignoring case; the first one wins a tie. */
export function nearest(name: string, choices: readonly string[]): string | undefined {
  const wanted = name.toLowerCase();
  let best: string | undefined;
  let shortest = Infinity;
  for (const choice of choices) {
    const candidate = choice.toLowerCase();
    // A name that is only cut short, like "response" for "response-envelope", is a close miss.
    const apart = wanted.length > 2 && candidate.startsWith(wanted) ? 1 : distance(wanted, candidate);
    if (apart < shortest) [best, shortest] = [choice, apart];
  }
  return best;
}

/** `problem` is a sentence without its full stop, such as `There is no method "pls"`. */
export function unknownName(problem: string, name: string, choices: readonly string[]): InputError {
  const closest = nearest(name, choices);
  if (closest === undefined) return new InputError(`${problem}.`);
  const all = choices.length > 1 && choices.length <= 14 ? ` The choices are ${choices.join(', ')}.` : '';
  return new InputError(`${problem}. Did you mean "${closest}"?${all}`);
}
