// Studies that set a paper's figure beside ours.
import { meanWithin, paperFigure } from './judges.ts';
import type { Reading } from './study.ts';

export const reproduces = (label: string, value: number, paper: number): Reading => ({
  label,
  value,
  judge: paperFigure(paper),
});

/** A known disagreement, which docs/validation.md explains. It fails if it goes away, so that the page stays true. */
export const differs = (label: string, value: number, paper: number): Reading => ({
  label,
  value,
  judge: paperFigure(paper, false),
});

/** For a paper that shows only a plot: a figure that its ordering puts within bounds. */
export const ordered = (label: string, value: number, low: number, high: number): Reading => ({
  label,
  value,
  judge: meanWithin(low, high),
});
