// The public surface of a built checkout, as lines of text. A release's lines are kept here, and must all remain.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

export const importFrom = (root, path) => import(pathToFileURL(join(root, path)));
const readJson = (...path) => JSON.parse(readFileSync(join(...path), 'utf8'));

/** The lines of every release that begin with `start`. */
export function releasedLines(start = '') {
  return readdirSync(import.meta.dirname)
    .filter((name) => name.endsWith('.txt'))
    .flatMap((name) => readFileSync(join(import.meta.dirname, name), 'utf8').split('\n'))
    .filter((line) => line !== '' && line.startsWith(start));
}

/** Such as "values.beta[][] number". A null or an empty list has no shape to keep. */
function shapesOf(value, path) {
  if (value === null || value === undefined) return [];
  if (Array.isArray(value)) return [...new Set(value.flatMap((member) => shapesOf(member, `${path}[]`)))];
  if (typeof value !== 'object') return [`${path} ${typeof value}`];
  return Object.entries(value).flatMap(([key, member]) => shapesOf(member, path ? `${path}.${key}` : key));
}

export function resultLines({ method, ...result }) {
  return shapesOf(result, '').map((shape) => `result ${method} ${shape}`);
}

function commandLines(root) {
  const help = (...command) =>
    execFileSync(process.execPath, [join(root, 'bin/subspace.mjs'), ...command, '--help'], {
      encoding: 'utf8',
    });
  const commands = [
    ...help()
      .split('Commands:')[1]
      .matchAll(/^ {2}([a-z]+)/gm),
  ].map(([, name]) => name);
  return commands.flatMap((command) => [
    `command ${command}`,
    ...[...help(command).matchAll(/^ {2}(?:-\w, )?(--[\w-]+)( <)?/gm)].map(
      ([, flag, value]) => `flag ${command} ${flag}${value ? ' VALUE' : ''}`,
    ),
  ]);
}

/** Every key of a JSON schema, with its types and its fixed values. */
function keysOf(schema, path) {
  const values = schema.enum ?? ('const' in schema ? [schema.const] : []);
  const { properties = {}, additionalProperties, items, anyOf = [], oneOf = [] } = schema;
  return [
    ...(schema.type && path ? [`${path} ${schema.type}`] : []),
    ...values.map((value) => `${path} = ${JSON.stringify(value)}`),
    ...Object.entries(properties).flatMap(([key, member]) => keysOf(member, path ? `${path}.${key}` : key)),
    ...(additionalProperties ? keysOf(additionalProperties, `${path}.*`) : []),
    ...(items ? keysOf(items, `${path}[]`) : []),
    ...[...anyOf, ...oneOf].flatMap((member) => keysOf(member, path)),
  ];
}

async function specLines(root) {
  const { projectSpecSchema } = await importFrom(root, 'src-shared/spec.ts');
  const { importSettingsSchema } = await importFrom(root, 'src-shared/dataset.ts');
  const keys = (schema, path) => keysOf(schema.toJSONSchema({ io: 'input', unrepresentable: 'any' }), path);
  return [...keys(projectSpecSchema, ''), ...keys(importSettingsSchema, 'inputs.*')].map(
    (key) => `spec ${key}`,
  );
}

function methodLines(root) {
  return [...readJson(root, 'dist/catalogue.json'), readJson(root, 'dist/comparison.json')].flatMap(
    ({ id, roles, options, predicts }) => [
      `method ${id}`,
      ...(predicts ? [`method ${id} predicts`] : []),
      ...roles.map(({ key }) => `role ${id} ${key}`),
      ...options.flatMap(({ key, control }) => [
        `option ${id} ${key}`,
        ...(control.auto ? [`option ${id} ${key} = "auto"`] : []),
        ...(control.choices ?? []).map(({ value }) => `option ${id} ${key} = "${value}"`),
      ]),
    ],
  );
}

/** A task's name seeds its random stream. The names are seen as they are registered, so nothing may be loaded before. */
async function taskLines(root) {
  const names = [];
  const { set } = Map.prototype;
  Map.prototype.set = function (key, value) {
    if (value?.name === key && typeof value?.execute === 'function') names.push(key);
    return set.call(this, key, value);
  };
  try {
    await importFrom(root, 'native-workers/jobs/execute.ts');
    // A worker loads these only when it needs them.
    await importFrom(root, 'native-workers/jobs/comparison/compare.ts');
    await importFrom(root, 'native-workers/methods/registry.ts');
  } finally {
    Map.prototype.set = set;
  }
  return names.map((name) => `task ${name}`);
}

async function routeLines(root) {
  const { createApp } = await importFrom(root, 'src-main/api/app.ts');
  return createApp({}).routes.map(({ method, path }) => `route ${method} ${path}`);
}

async function exportLines(root) {
  const declarations = readFileSync(join(root, 'dist/library.d.ts'), 'utf8');
  return [
    ...Object.keys(await importFrom(root, 'dist/library.js')).map((name) => `export ${name}`),
    ...[...declarations.matchAll(/^export (?:interface|type) (\w+)/gm)].map(([, name]) => `type ${name}`),
  ];
}

/** All but the result keys, which take a fit of every method. */
export async function surfaceLines(root) {
  const lines = [];
  for (const part of [taskLines, commandLines, specLines, methodLines, routeLines, exportLines]) {
    lines.push(...(await part(root)));
  }
  return lines;
}
