import { InputError } from '../../../src-shared/errors.ts';
import { PROJECT_EXTENSION } from '../../../src-shared/project.ts';
import { counted, quotedList } from '../../../src-shared/wording.ts';
import { writeWhole } from '../../files.ts';
import { Project } from '../../project/project.ts';
import { writePdf } from '../../report/pdf.ts';
import { sectionOf } from '../../report/section.ts';

export async function report(path: string, out: string): Promise<void> {
  if (out.endsWith(PROJECT_EXTENSION))
    throw new InputError(
      `--out is ${out}, which would replace a project with a PDF. Give a name that ends in .pdf.`,
    );
  const project = Project.open(path);
  try {
    const { fitted = [], unfitted = [] } = Object.groupBy(project.analyses(), (analysis) =>
      analysis.fitted ? 'fitted' : 'unfitted',
    );
    if (fitted.length === 0) throw new InputError(`${path} has no results to report. Run an analysis first.`);
    if (unfitted.length > 0)
      console.error(`Left out, for lack of a result: ${quotedList(unfitted.map(({ name }) => name))}.`);
    writeWhole(
      out,
      await writePdf(
        project.name,
        fitted.map(({ id }) => sectionOf(project, id)),
      ),
    );
    console.log(`Wrote ${counted(fitted.length, 'analysis', 'analyses')} to ${out}.`);
  } finally {
    project.close();
  }
}
