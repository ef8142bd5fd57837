<script setup lang="ts">
import { X } from '@lucide/vue';
import { computed, ref } from 'vue';
import type { MapView } from '../../electron/engine/api/types';
import IconButton from '../components/IconButton.vue';
import { useClock } from '../stores/clock';
import { useProject } from '../stores/project';
import { useReview } from '../stores/review';
import { utcTime } from '../support/format';

const { map } = defineProps<{ map: MapView }>();
const clock = useClock();
const review = useReview();
const project = useProject();
const spanStartS = ref<number>();
const lines = computed(() => map.edits.toSorted((a, b) => Number(!a.problem) - Number(!b.problem)));
const keyframe = computed(() => (clock.keyframe === undefined ? undefined : map.keyframes[clock.keyframe]));

async function endSpan(startS: number): Promise<void> {
  spanStartS.value = undefined;
  await review.exclude(startS, clock.timeS);
}
</script>

<template>
  <div class="scrolling">
    <section class="section stack">
      <h2 class="heading">Exclude</h2>
      <p class="muted small">
        What is excluded gives no constraint and adds nothing to the maps. Choose the moment on the timeline.
      </p>
      <div v-if="spanStartS === undefined" class="row">
        <button
          v-if="keyframe"
          type="button"
          class="button grow"
          :disabled="keyframe.isExcluded"
          @click="review.exclude(keyframe.timeS, keyframe.timeS)"
        >
          Keyframe {{ (clock.keyframe ?? 0) + 1 }}
        </button>
        <button type="button" class="button grow figure" @click="spanStartS = clock.timeS">
          A span from {{ utcTime(clock.timeS) }}
        </button>
      </div>
      <div v-else class="row">
        <button type="button" class="button" @click="spanStartS = undefined">Cancel</button>
        <button
          type="button"
          class="button primary grow figure"
          :disabled="spanStartS === clock.timeS"
          @click="endSpan(spanStartS)"
        >
          Exclude {{ utcTime(spanStartS) }} to {{ utcTime(clock.timeS) }}
        </button>
      </div>
    </section>
    <p v-if="lines.length === 0" class="section muted small">You have changed no constraint.</p>
    <ul aria-label="Edits">
      <li v-for="line in lines" :key="`${line.list} ${line.index}`" class="row">
        <button type="button" class="list-item grow edit" @click="clock.seek(line.timeS)">
          <span>{{ line.text }}</span>
          <span v-if="line.problem" class="small caution">Not applied. {{ line.problem }}</span>
        </button>
        <IconButton :icon="X" label="Withdraw this edit" :disabled="project.isSaving" @click="review.withdraw(line)" />
      </li>
    </ul>
  </div>
</template>

<style scoped>
ul {
  padding: 4px;
}

.edit {
  display: grid;
  gap: 0;
}
</style>
