// What the PDF, the HTML page and the terminal all print of a section.
import {
  cautionsOf,
  dataFacts,
  type Fact,
  inWindowWords,
  runFacts,
  sourceFacts,
  withOptionLabels,
} from '../../src-shared/describe.ts';
import { isFolded, isReported } from '../../src-shared/report.ts';
import { settingsOf } from '../../src-shared/view-settings.ts';
import type { View } from '../../src-shared/views.ts';
import { knownMethod } from '../installation.ts';
import type { Section } from './section.ts';

const OUTDATED =
  'The form of this analysis has changed since it was run. The options below are those of this result.';

export interface PrintedParts {
  readonly subtitle: string;
  readonly summary: string;
  readonly warnings: readonly string[];
  /** Facts about the data, which call for no caution. */
  readonly notes: readonly string[];
  readonly views: readonly View[];
  readonly facts: readonly Fact[];
}

/** The terminal calls options and methods as a command does, and documents call them as the window does. */
export function printedParts(
  { name, method, sources, outcome, outdated, options, viewSettings = {} }: Section,
  audience: 'document' | 'terminal' = 'document',
): PrintedParts {
  const { dashboard } = outcome;
  const methodOf = audience === 'document' ? knownMethod : undefined;
  const {
    shown = [],
    folded = [],
    declined = [],
  } = Object.groupBy(dashboard.views, (view) => {
    if (isReported(view, settingsOf(viewSettings, view.id))) return 'shown';
    return isFolded(view) ? 'folded' : 'declined';
  });
  const omissions: Fact[] = [
    ['Not shown here', declined.map(({ title }) => title).join(', ')],
    ['In the CSV export only', folded.map(({ title, id }) => `${title} (${id}.csv)`).join(', ')],
  ];
  return {
    subtitle: [name !== method.title && method.title, sources.map((source) => source.name).join(', ')]
      .filter(Boolean)
      .join(' · '),
    summary: methodOf ? withOptionLabels(dashboard.summary, method.options) : dashboard.summary,
    warnings: [
      ...cautionsOf(outcome).map((text) => (methodOf ? inWindowWords(text, method.id, methodOf) : text)),
      ...(outdated ? [OUTDATED] : []),
    ],
    notes: dashboard.notes ?? [],
    views: shown,
    facts: [
      ['Method', methodOf ? `${method.title}, which a spec calls "${method.id}"` : method.id],
      ...sourceFacts(sources),
      ...dataFacts(outcome, method),
      ...runFacts(outcome, methodOf, options),
      ...omissions.filter(([, names]) => names !== ''),
    ],
  };
}
