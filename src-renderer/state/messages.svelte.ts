import { messageOf } from '../../src-shared/errors.ts';

interface Question {
  readonly title: string;
  readonly text: string;
  /** The label of the button that says yes. */
  readonly action: string;
}

class Messages {
  error = $state<string>();
  /** About something that was done all the same. */
  warning = $state<string>();
  /** About a job on a cluster that has just ended. */
  clusterWarning = $state<string>();
  question = $state.raw<Question & { answer(yes: boolean): void }>();

  /** Runs what the user asked for, and shows the reason if it fails. */
  async attempt<Value>(action: () => Promise<Value>): Promise<Value | undefined> {
    try {
      return await action();
    } catch (error) {
      this.error = messageOf(error);
      return undefined;
    }
  }

  async confirm(question: Question): Promise<boolean> {
    const yes = await new Promise<boolean>((answer) => (this.question = { ...question, answer }));
    this.question = undefined;
    return yes;
  }
}

export const messages = new Messages();
