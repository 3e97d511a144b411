import { viewToCsv } from '../../../src-shared/csv.ts';
import { figureFacts } from '../../../src-shared/describe.ts';
import { InputError } from '../../../src-shared/errors.ts';
import { onFile } from '../../../src-shared/repeat.ts';
import { mapInputs, parseFileSpec } from '../../../src-shared/spec.ts';
import { counted } from '../../../src-shared/wording.ts';
import { writeWhole } from '../../files.ts';
import { predictFrom, storedFit } from '../../project/predict.ts';
import { factLines, wrap } from '../../report/text.ts';
import { keysByRole, type ReadingFlags, readingSettings, splitPair } from './flags.ts';
import { newRowsIn, readAsFitted } from './new-rows.ts';
import { requireNothingReplaced } from './outputs.ts';
import { findAnalysis, withProject } from './projects.ts';

export interface PredictFlags extends ReadingFlags {
  readonly role?: string[];
  readonly key?: string[];
  readonly analysis: string;
  readonly data: string;
  readonly out: string;
  readonly filter?: boolean;
}

export function predict(path: string, flags: PredictFlags): Promise<void> {
  const { analysis, data, out, role = [] } = flags;
  const ownFiles = role.map((text) => splitPair('--role', text));
  requireNothingReplaced('--out', out, [data, ...ownFiles.map(([, file]) => file)]);
  return withProject(path, 1, async (project, jobs) => {
    const { id, name, fitted } = findAnalysis(project, analysis);
    if (!fitted) throw new InputError(`"${name}" has no result. Run it first.`);
    const spec = mapInputs(fitted.spec, (input) => onFile(input, project.datasets()));
    const inputs = newRowsIn(data, spec);
    for (const input of Object.values(inputs)) Object.assign(input, readingSettings(flags));
    for (const [key, file] of ownFiles) inputs[key] = readAsFitted(file, spec.inputs[key]);
    const keyOf = keysByRole(flags.key, Object.keys(inputs));
    for (const [key, input] of Object.entries(inputs)) inputs[key] = { ...input, key: keyOf(key) };
    const checked = parseFileSpec({ method: spec.method, inputs }, 'the flags');
    const { table, figures, warnings } = await predictFrom(storedFit(project, id), checked.inputs, jobs, {
      filter: flags.filter,
    });
    writeWhole(out, viewToCsv(table));
    for (const warning of warnings) console.error(wrap(`Warning: ${warning}`));
    console.log(`Wrote predictions for ${counted(table.rows.length, 'row')} to ${out}.`);
    if (figures.length > 0) console.log(factLines(figureFacts(figures)));
  });
}
