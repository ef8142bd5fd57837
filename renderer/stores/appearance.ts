import { useLocalStorage, useMemoize } from '@vueuse/core';
import { defineStore } from 'pinia';
import { shallowRef, watch } from 'vue';
import { type Theme, tokenRgb } from '../support/colours';

export const useAppearance = defineStore('appearance', () => {
  const theme = useLocalStorage<Theme>('theme', 'dark');
  /** Gives a token's colour. It is replaced with the theme, so that whatever was drawn with it is drawn again. */
  const colours = shallowRef(tokenRgb);

  watch(
    theme,
    (name) => {
      document.documentElement.classList.toggle('light', name === 'light');
      colours.value = useMemoize(tokenRgb);
    },
    { immediate: true },
  );

  function toggleTheme(): void {
    theme.value = theme.value === 'dark' ? 'light' : 'dark';
  }

  return { theme, colours, toggleTheme };
});
