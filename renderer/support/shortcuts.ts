import { useEventListener } from '@vueuse/core';

/**
 * Keys such as "m", "shift+arrowleft" or "mod+z", where mod is Ctrl or ⌘. They give way to an open dialog, and to a
 * control that has a use for the key.
 */
export function useShortcuts(actions: Record<string, (() => unknown) | undefined>): void {
  useEventListener(window, 'keydown', (event) => {
    const key = event.key === ' ' ? 'space' : event.key.toLowerCase();
    const action = actions[`${event.ctrlKey || event.metaKey ? 'mod+' : ''}${event.shiftKey ? 'shift+' : ''}${key}`];
    const target = event.target instanceof Element ? event.target : undefined;
    const owner =
      key === 'space'
        ? 'button, summary, input:not([type=range]), select, textarea'
        : 'input:not([type=range], [type=checkbox]), select, textarea';
    if (
      !action ||
      event.altKey ||
      event.defaultPrevented ||
      target?.closest(owner) ||
      document.querySelector('dialog[open]')
    )
      return;
    event.preventDefault();
    action();
  });
}
