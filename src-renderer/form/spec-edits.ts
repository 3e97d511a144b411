import type { MethodInfo, OptionInfo } from '../../src-shared/catalogue.ts';
import type { DatasetInput, ProjectSpec } from '../../src-shared/spec.ts';

function keeping<Value>(
  record: Record<string, Value>,
  keep: (key: string, value: Value) => boolean,
): Record<string, Value> {
  return Object.fromEntries(Object.entries(record).filter(([key, value]) => keep(key, value)));
}

type WithOptions = Pick<ProjectSpec, 'options'>;

export function optionValue(spec: WithOptions, option: OptionInfo): unknown {
  return spec.options[option.key] ?? option.default;
}

/** A default is stored as absence, so that changing an option and changing it back leaves the result current. */
export function withOption<Spec extends WithOptions>(spec: Spec, option: OptionInfo, value: unknown): Spec {
  const others = keeping(spec.options, (key) => key !== option.key);
  return { ...spec, options: value === option.default ? others : { ...others, [option.key]: value } };
}

export function withInput(spec: ProjectSpec, role: string, input: DatasetInput): ProjectSpec {
  const others = keeping(spec.inputs, (key) => key !== role);
  return { ...spec, inputs: input.columns?.length === 0 ? others : { ...others, [role]: input } };
}

/** Keeps the variables that the new method has a role for, and starts its options afresh. */
export function withMethod(spec: ProjectSpec, method: MethodInfo): ProjectSpec {
  const inputs = keeping(spec.inputs, (role) => method.roles.some(({ key }) => key === role));
  return { method: method.id, inputs, options: {}, seed: spec.seed };
}

export function isShown(spec: WithOptions, method: MethodInfo, { shownWhen = {} }: OptionInfo): boolean {
  return method.options.every((other) => shownWhen[other.key]?.includes(optionValue(spec, other)) ?? true);
}
