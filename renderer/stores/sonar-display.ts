import { useLocalStorage } from '@vueuse/core';
import { defineStore } from 'pinia';
import { type FanStyle, USUAL_STYLE } from '../components/sonar/fan-style';

/** How sonar images are shown everywhere. It changes no result. */
export const useSonarDisplay = defineStore('sonar-display', () => ({
  style: useLocalStorage<FanStyle>('sonar-display', { ...USUAL_STYLE }, { mergeDefaults: true }),
}));
