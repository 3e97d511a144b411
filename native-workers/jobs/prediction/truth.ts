import type { RoleInfo } from '../../../src-shared/catalogue.ts';
import type { Column } from '../../../src-shared/dataset.ts';
import { InputError } from '../../../src-shared/errors.ts';
import { requireSameOrder } from '../../data/design/alignment.ts';
import type { RoleCoding } from '../../data/design/coding.ts';
import { matchColumns } from '../../data/design/matching.ts';
import { allColumns, type LoadedInput } from '../../data/design/selection.ts';
import { computedBy } from '../../data/prepare/replay.ts';

/**
 * The true outcomes of new rows, prepared as the fitted ones were. Unless the user `named` their source, they count
 * only where a dataset has all their names.
 */
export function findTruth(
  role: RoleInfo,
  coding: RoleCoding,
  named: LoadedInput | undefined,
  others: readonly LoadedInput[],
  warnings: string[],
): readonly Column[] | undefined {
  if (coding.columns.length === 0) return undefined;
  const computed = computedBy(coding.replay);
  const own = coding.columns.map(({ name }) => name).filter((name) => !computed.has(name));
  const needed = computed.size > 0 ? [...own, ...(coding.replay?.helpers ?? [])] : own;
  const holdsAll = ({ dataset }: LoadedInput): boolean => {
    const names = new Set(
      allColumns(dataset)
        .filter(({ missing }) => missing < dataset.rows)
        .map(({ name }) => name),
    );
    return !coding.unnamed && needed.every((name) => names.has(name));
  };
  const source = named ?? others.filter(holdsAll).map(({ dataset }) => ({ dataset }))[0];
  if (!source) return undefined;
  if (source.dataset.rows !== others[0].dataset.rows) {
    throw new InputError(
      `${source.dataset.name} and ${others[0].dataset.name} differ in their number of rows. Give the true values of the same rows, or match the rows by an identifier ("key" in a spec).`,
    );
  }
  requireSameOrder([...new Set([others[0].dataset, source.dataset])]);
  try {
    const { columns } = matchColumns(role, coding, source, warnings);
    const text = columns.find(({ levels }, j) => levels && !coding.columns[j].levels);
    if (text) throw new InputError(`"${text.name}" holds text in the new data, but held numbers in the fit.`);
    return columns;
  } catch (error) {
    if (named || !(error instanceof InputError)) throw error;
    warnings.push(`The predictions are not compared with the truth. ${error.message}`);
    return undefined;
  }
}
