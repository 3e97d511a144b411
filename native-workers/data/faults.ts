import { InputError } from '../../src-shared/errors.ts';

export function noRows(name: string): InputError {
  return new InputError(`${name} has no rows of data. Check that it is the right file.`);
}

export function damaged(name: string): InputError {
  return new InputError(`${name} is cut short or damaged. Copy or save it again.`);
}

/** For libraries, whose errors on a broken file mean nothing to a user. */
export async function orDamaged<Value>(name: string, read: () => Value | Promise<Value>): Promise<Value> {
  try {
    return await read();
  } catch (error) {
    throw error instanceof InputError ? error : damaged(name);
  }
}
