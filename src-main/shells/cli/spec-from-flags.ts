import { dirname, resolve } from 'node:path';
import { findById } from '../../../src-shared/catalogue.ts';
import { COMPARISON_ID } from '../../../src-shared/comparison.ts';
import { InputError, messageOf } from '../../../src-shared/errors.ts';
import { type FileSpec, mapInputs, parseFileSpec } from '../../../src-shared/spec.ts';
import { readText } from '../../files.ts';
import { catalogue } from '../../installation.ts';
import { keysByRole, flagValue, type ReadingFlags, readingSettings, splitPair } from './flags.ts';
import { newRowsIn } from './new-rows.ts';
import { namesIn, type StudyFlags, withStudyFlags } from './study-flags.ts';

export interface SpecFlags extends ReadingFlags, StudyFlags {
  readonly method?: string;
  readonly data?: string;

  readonly x?: string;
  readonly y?: string;
  readonly covariates?: string;
  readonly role?: string[];
  readonly roleData?: string[];
  readonly key?: string[];
  readonly predict?: string;
  readonly allNewRows?: boolean;
  readonly set?: string[];
  readonly seed?: number;
}

function readJson(path: string): unknown {
  const text = readText(path);
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new InputError(
      `${path} is not a JSON spec (${messageOf(error)}). To fit a data file directly, use --method and --data.`,
    );
  }
}

function specAt(path: string, value: unknown): FileSpec {
  return mapInputs(parseFileSpec(value, path), (input) => ({
    ...input,
    file: resolve(dirname(path), input.file),
  }));
}

function readSpec(path: string): FileSpec {
  const value = readJson(path);
  if (typeof value === 'object' && value !== null && 'methods' in value) {
    throw new InputError(`${path} lists "methods". Run it with "subspace compare".`);
  }
  return specAt(path, value);
}

function roleFlags({ x, y, covariates, role = [] }: SpecFlags): [string, string][] {
  const named = Object.entries({ x, y, covariates }).filter(
    (pair): pair is [string, string] => pair[1] !== undefined,
  );
  return [...named, ...role.map((text) => splitPair('--role', text))];
}

function specFromRoles(flags: SpecFlags): FileSpec {
  const { method, data } = flags;
  if (!method || !data) {
    throw new InputError(
      'Give a spec file, or both --method and --data. "subspace fit --help" has examples.',
    );
  }
  const files = new Map(flags.roleData?.map((text) => splitPair('--role-data', text)));
  const lists = new Map(roleFlags(flags));
  const roles = [...new Set([...lists.keys(), ...files.keys()])];
  const keyOf = keysByRole(flags.key, roles);
  const inputs = roles.map((role) => {
    const [own, list, key] = [files.get(role), lists.get(role), keyOf(role)];
    // The reading flags describe --data alone.
    const source =
      own === undefined ? { ...readingSettings(flags), file: resolve(data) } : { file: resolve(own) };
    return [
      role,
      {
        ...source,
        columns: list === undefined || list === '*' ? undefined : namesIn(list),
        ...(key && { key }),
      },
    ];
  });
  return parseFileSpec({ method, inputs: Object.fromEntries(inputs) }, 'the flags');
}

/** These flags also apply to a spec file. */
function withOverrides(spec: FileSpec, flags: SpecFlags): FileSpec {
  const overrides = (flags.set ?? [])
    .map((text) => splitPair('--set', text))
    .map(([key, text]) => [key, flagValue(text)]);
  return {
    ...withStudyFlags(spec, flags),
    ...(flags.allNewRows && { filterNewRows: false }),
    options: { ...spec.options, ...Object.fromEntries(overrides) },
    seed: flags.seed ?? spec.seed,
    predict: flags.predict ? newRowsIn(flags.predict, spec) : spec.predict,
  };
}

export function specFromFlags(path: string | undefined, flags: SpecFlags): FileSpec {
  const describesData =
    flags.data ||
    flags.roleData?.length ||
    flags.key?.length ||
    roleFlags(flags).length + Object.keys(readingSettings(flags)).length > 0;
  if (path && (flags.method || describesData)) {
    throw new InputError(
      `${path} already names the method and the data. Give either a spec file, or --method, --data and the columns.`,
    );
  }
  const spec = path ? readSpec(path) : specFromRoles(flags);
  findById(catalogue(), spec.method);
  return withOverrides(spec, flags);
}

/** In a comparison, `methods` stands in the place of `method`. `origin` names it in a refusal. */
export function splitComparison(given: unknown, origin: string): { methods: unknown[]; rest: object } {
  const { methods, ...rest } = Object(given) as Record<string, unknown>;
  const extra = ['method', 'predict', 'resume'].find((key) => key in rest);
  if (Array.isArray(methods) && !extra) return { methods, rest };
  throw new InputError(
    `${origin} must have "methods", a list of objects with a "method" and any "options"${extra ? `, and no "${extra}"` : ''}.`,
  );
}

export function comparisonSpec(path: string, flags: SpecFlags): FileSpec {
  const { methods, rest } = splitComparison(readJson(path), path);
  const spec = specAt(path, { ...rest, method: COMPARISON_ID });
  return withOverrides({ ...spec, options: { ...spec.options, methods } }, flags);
}
