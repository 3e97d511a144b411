/** For the heading of a screen or pane. When it replaces whatever had the focus, the keyboard carries on from here. */
export function adoptLostFocus(heading: HTMLElement): void {
  if (document.activeElement === document.body) heading.focus({ preventScroll: true });
}
