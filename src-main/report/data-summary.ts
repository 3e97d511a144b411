import { type DatasetSummary, describeSize, typeOf } from '../../src-shared/dataset.ts';
import type { Fact } from '../../src-shared/describe.ts';
import { describeStep } from '../../src-shared/preparation.ts';
import { counted, formatCount, listed } from '../../src-shared/wording.ts';
import type { ProjectFile } from '../project/project-file.ts';

export interface DataSummary {
  readonly name: string;
  readonly facts: readonly Fact[];
}

export function summarizeData(project: ProjectFile, dataset: DatasetSummary): DataSummary {
  const { id, name, prepared, notices } = dataset;
  const columns = project.columns(id);
  const kinds = [...Map.groupBy(columns, typeOf)].map(([type, members]): Fact => [
    `${type[0].toUpperCase()}${type.slice(1)} (${formatCount(members.length)})`,
    listed(
      members.map((column) =>
        type === 'categorical'
          ? `${column.name} (${counted(column.levels?.length ?? 0, 'level')})`
          : column.name,
      ),
      12,
    ),
  ]);
  const gappy = columns
    .filter(({ missing }) => missing > 0)
    .map((column) => `${formatCount(column.missing)} in ${column.name}`);
  const isImputed =
    prepared !== undefined && prepared.preparation.recipe?.some(({ step }) => step === 'impute');
  const lackingIn = (source: string): number =>
    project.columns(source).reduce((sum, { missing }) => sum + missing, 0);
  const facts: Fact[] = [
    ['Size', describeSize(dataset)],
    ...(dataset.shape.length === 1 ? kinds : []),
    [
      'Missing values',
      `${listed(gappy) || 'none'}${isImputed ? `, after imputation; the source lacks ${counted(lackingIn(prepared.source), 'value')}` : ''}`,
    ],
    ['First named', dataset.firstName ?? ''],
    ['Made from', project.datasets().find((source) => source.id === prepared?.source)?.name ?? ''],
    ['Recipe', prepared?.preparation.recipe?.map(describeStep).join('. ') ?? ''],
    ['On import', notices.join(' ')],
    ['SHA-256', id],
  ];
  return { name, facts: facts.filter(([, value]) => value !== '') };
}
