// How the user wants each view shown. The settings stand beside an analysis: they outlive its runs and never change its result.
import * as z from 'zod';
import { InputError } from './errors.ts';

const range = z.tuple([z.number(), z.number()]);

export const zoomSchema = z.object({ x: range, y: range });

/** Open, so that the keys of a later version survive. */
export const viewSettingsSchema = z.looseObject({
  /** The name of the choice that is shown. */
  choice: z.string().optional(),
  /** For each mode of an array, the label of the slice that is shown. */
  slices: z.array(z.string()).optional(),
  /** Of a score plot: the components across and up, from 0. */
  components: z.tuple([z.int().min(0), z.int().min(0)]).optional(),
  ellipse: z.boolean().optional(),
  /** Columns of the data, by name. */
  colorBy: z.string().optional(),
  labelBy: z.string().optional(),
  labelled: z.enum(['outlying', 'all', 'none']).optional(),
  zoom: zoomSchema.optional(),
  /** Of a dataset's scatter plot: the columns across and up. */
  axes: z.array(z.string()).optional(),
  /** Of a dataset's spectra or correlations: the search that picks the columns. */
  search: z.string().optional(),
  /** Whether reports hold the view; by default they hold all but the folded tables. */
  inReport: z.boolean().optional(),
  /** Each title as the method wrote it, and as the user rewrote it for figures and reports. */
  titles: z.array(z.tuple([z.string(), z.string()])).optional(),
});

export type ViewSettings = z.infer<typeof viewSettingsSchema>;
/** By view id. */
export type SettingsByView = Readonly<Record<string, ViewSettings>>;
/** null takes a setting away, and a key that is absent stays as it is. */
export type SettingsChange = { [Key in keyof ViewSettings]?: ViewSettings[Key] | null };

export const settingsChangeSchema = z.object({ view: z.string(), change: z.record(z.string(), z.unknown()) });

export function settingsOf(all: SettingsByView, view: string): ViewSettings {
  return Object.hasOwn(all, view) ? all[view] : {};
}

export function changedSettings(settings: ViewSettings, change: SettingsChange): ViewSettings {
  return Object.fromEntries(Object.entries({ ...settings, ...change }).filter(([, value]) => value !== null));
}

/** For a change that comes from outside. */
export function checkedSettings(all: SettingsByView, view: string, change: SettingsChange): ViewSettings {
  const { data, error } = viewSettingsSchema.safeParse(changedSettings(settingsOf(all, view), change));
  if (data) return data;
  const [{ path, message }] = error.issues;
  throw new InputError(`Check the setting "${path.join('.')}" of the view "${view}". ${message}.`);
}
