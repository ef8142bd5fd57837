import { useVirtualList, type UseVirtualListReturn } from '@vueuse/core';
import { type ComputedRef, watch } from 'vue';
import { useShortcuts } from './shortcuts';

interface Stepping<Row> {
  /** What a row is, for the shortcut sheet. */
  noun: string;
  rowPx: number;
  chosen: ComputedRef<number>;
  choose: (row: Row) => void;
  /** False while the rows are about to be sorted anew. */
  isSettled?: () => boolean;
}

/** A long list of which only the rows in view are drawn. J and K step through it, and the chosen row is kept in view. */
export function useSteppedList<Row extends { key: string }>(
  rows: ComputedRef<Row[]>,
  { noun, rowPx, chosen, choose, isSettled = () => true }: Stepping<Row>,
): UseVirtualListReturn<Row> & { step: (direction: number) => void } {
  const virtual = useVirtualList(rows, { itemHeight: rowPx });

  let revealed: string | undefined;

  function reveal(at: number): void {
    revealed = rows.value[at].key;
    const { scrollTop = 0, clientHeight = 0 } = virtual.containerProps.ref.value ?? {};
    if (at * rowPx < scrollTop || (at + 1) * rowPx > scrollTop + clientHeight) virtual.scrollTo(Math.max(0, at - 2));
  }

  function step(direction: number): void {
    const at = chosen.value + direction;
    if (!(at in rows.value)) return;
    choose(rows.value[at]);
    reveal(at);
  }

  // Once for each choice, so that the list keeps its place when a verdict moves the row.
  watch(
    [chosen, isSettled],
    ([at, settled]) => {
      if (settled && at >= 0 && rows.value[at].key !== revealed) reveal(at);
    },
    { flush: 'post' },
  );
  useShortcuts({ j: [`Next ${noun}`, step.bind(undefined, 1)], k: [`Previous ${noun}`, step.bind(undefined, -1)] });
  return { ...virtual, step };
}
