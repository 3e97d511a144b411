import { resolve } from 'node:path';
import { rolesToPredictFrom } from '../../../src-shared/catalogue.ts';
import { viewToCsv } from '../../../src-shared/csv.ts';
import { InputError } from '../../../src-shared/errors.ts';
import { onFile } from '../../../src-shared/repeat.ts';
import { parseFileSpec } from '../../../src-shared/spec.ts';
import { counted } from '../../../src-shared/wording.ts';
import { writeWhole } from '../../files.ts';
import { methodInfo } from '../../installation.ts';
import { predictFrom } from '../../project/predict.ts';
import { figureLines, wrap } from '../../report/text.ts';
import { findAnalysis, requireNoProject, withProject } from './projects.ts';
import { readingFlags, type SpecFlags, splitPair } from './spec-from-flags.ts';

export interface PredictFlags extends Pick<SpecFlags, 'sheet' | 'object' | 'read' | 'role'> {
  readonly analysis: string;
  readonly data: string;
  readonly out: string;
}

export function predict(path: string, flags: PredictFlags): Promise<void> {
  const { analysis, data, out, role = [] } = flags;
  const others = Object.fromEntries(role.map((text) => splitPair('--role', text)));
  requireNoProject(out);
  if ([data, ...Object.values(others)].some((file) => resolve(file) === resolve(out)))
    throw new InputError(`--out is ${out}, which would replace the data. Give another name.`);
  return withProject(path, 1, async (project, jobs) => {
    const { id, name, fitted } = findAnalysis(project, analysis);
    if (!fitted) throw new InputError(`"${name}" has no result. Run it first.`);
    const { spec } = fitted;
    const keys = [
      ...rolesToPredictFrom(methodInfo(spec.method), spec.inputs).map(({ key }) => key),
      ...Object.keys(others),
    ];
    const inputs = keys.map((key) => {
      // Arrays are laid out as the fitted ones were.
      const { long, block, observationAxis } =
        key in spec.inputs ? onFile(spec.inputs[key], project.datasets()) : {};
      return [
        key,
        {
          long,
          block,
          observationAxis,
          ...(key in others ? {} : readingFlags(flags)),
          file: resolve(others[key] ?? data),
        },
      ];
    });
    const checked = parseFileSpec({ method: spec.method, inputs: Object.fromEntries(inputs) }, 'the flags');
    const { table, figures, warnings } = await predictFrom(project, id, checked.inputs, jobs);
    writeWhole(out, viewToCsv(table));
    for (const warning of warnings) console.error(wrap(`Warning: ${warning}`));
    console.log(`Wrote predictions for ${counted(table.rows.length, 'row')} to ${out}.`);
    if (figures.length > 0) console.log(figureLines(figures));
  });
}
