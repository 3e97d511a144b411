// The process in which a project's chores run. It ends with the host.
import { messageOf } from '../src-shared/errors.ts';
import type { FromWorker } from '../src-shared/jobs.ts';
import { asInputError } from './failures.ts';
import { type FileRequest, hold, takePiece } from './jobs/pieces.ts';
import { doChore } from './project/chores.ts';
import { ProjectFile } from './project/project-file.ts';

function send(message: FromWorker): void {
  process.send?.(message);
}

async function serve(chore: FileRequest): Promise<unknown> {
  if ('pieceAt' in chore) return takePiece(chore.pieceAt);
  const file = ProjectFile.open(chore.path);
  try {
    return hold(await doChore(file, chore));
  } finally {
    file.close();
  }
}

process.on('message', ({ id, ...chore }: FileRequest & { id: number }) => {
  serve(chore).then(
    (output) => send({ type: 'done', id, output }),
    (error: unknown) => {
      const known = asInputError(error);
      const stack = error instanceof Error ? error.stack : undefined;
      send({ type: 'failed', id, message: messageOf(known ?? error), expected: known !== undefined, stack });
    },
  );
});
process.on('disconnect', () => process.exit());
send({ type: 'ready' });
