import { messageOf } from '../../src-shared/errors.ts';
import type { Answer, Question } from '../../src-shared/exploration.ts';
import { bodyOf, projects } from '../client/api.ts';

export interface DatasetAddress {
  readonly project: string;
  readonly dataset: string;
}

/** Keeps asking while a component lives. One question is out at a time, so dragging a slider starts no crowd of workers. */
export class LiveAnswer {
  /** Together, so that an answer is never shown under a later question. */
  latest = $state.raw<{ question: Question; answer: Answer }>();
  failure = $state<string>();
  #turn: Promise<void> = Promise.resolve();

  constructor(param: DatasetAddress, ask: () => Question | undefined) {
    $effect(() => {
      const question = ask();
      let superseded = false;
      this.#turn = this.#turn.then(async () => {
        if (superseded || !question) return;
        try {
          const answer = await bodyOf(projects.datasets[':dataset'].explore.$post({ param, json: question }));
          [this.latest, this.failure] = [{ question, answer }, undefined];
        } catch (error) {
          [this.latest, this.failure] = [undefined, messageOf(error)];
        }
      });
      return () => (superseded = true);
    });
  }
}
