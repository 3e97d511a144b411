import { InputError } from '../../src-shared/errors.ts';

interface Call {
  readonly request: Uint8Array;
  resolve(reply: Uint8Array): void;
  reject(error: Error): void;
}

/** Holds a fit's GPU call until a window fetches it and posts the reply. The host does not read either. */
export class GpuRelay {
  #call?: Call;
  #broken?: Error;

  /** `notify` tells the window that a call is waiting. */
  send(request: Uint8Array, notify: () => void): Promise<Uint8Array> {
    if (this.#broken) return Promise.reject(this.#broken);
    return new Promise((resolve, reject) => {
      this.#call = { request, resolve, reject };
      notify();
    });
  }

  waiting(): Call {
    if (!this.#call) throw new InputError('No GPU call is waiting.');
    return this.#call;
  }

  reply(bytes: Uint8Array): void {
    this.waiting().resolve(bytes);
    this.#call = undefined;
  }

  /** Fails the waiting call and all later ones, which the fit takes as a lost device. */
  break(reason: string): void {
    this.#broken ??= new Error(reason);
    this.#call?.reject(this.#broken);
    this.#call = undefined;
  }
}
