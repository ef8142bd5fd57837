<script setup lang="ts">
import { ref } from 'vue';
import type { MapView } from '../../../electron/engine/api/types';
import { fetchFrame } from '../../api/client';
import { useClock } from '../../stores/clock';
import { useProject } from '../../stores/project';
import { count } from '../../support/format';
import SonarFan from './SonarFan.vue';
import { useLatest } from './use-latest';

const props = defineProps<{ sonar: MapView['sonar'] }>();
const project = useProject();
const clock = useClock();
const showContacts = ref(true);
const { value: frame, problem } = useLatest(
  () => clock.frame,
  () => props.sonar,
  (wanted) => fetchFrame(project.vehicleIndex, wanted),
);
</script>

<template>
  <section class="stack" aria-label="Sonar">
    <div class="row">
      <h2 class="heading grow" :title="sonar.name">Sonar</h2>
      <label class="row small"><input v-model="showContacts" type="checkbox" /> Contacts</label>
    </div>
    <SonarFan :shape="sonar" :picture="frame" :hide-contacts="!showContacts" label="The sonar's view at this moment" />
    <p v-if="problem" class="small caution">{{ problem }}</p>
    <p v-else class="row muted small figure">
      <span class="grow">Ping {{ count((frame?.frame ?? clock.frame) + 1) }} of {{ count(sonar.times.length) }}</span>
      <span v-if="frame">{{ count(frame.contacts.length / 2) }} contacts</span>
    </p>
  </section>
</template>
