import { cellKey, extentOf, type Points } from '../geometry/points';
import { OBJECT_CLASSES, type ObjectClass, TRAINED_CLASSES } from '../sonar/object-classes';
import { mean, nearestIndex, range } from '../support/numbers';
import { verdictOf } from './classifier';
import type { SonarPose } from './rig';
import type { Sighting } from './sighting';

/** The operator's word on an object. It is tied to a moment and a place in the sonar's view, so it outlives any re-run. */
export interface Correction {
  timeS: number;
  forwardM: number;
  portM: number;
  label: ObjectClass;
}

export interface PlacedSighting extends Sighting, SonarPose {}

export interface Label {
  /** An index into the object classes. */
  label: number;
  confidence: number;
  /** The correction that set it, by its place in the list. */
  correction?: number;
}

const PLACE_M = 0.75;
const CORRECTION_REACH_M = 1;

function placesOf(points: Points, { position, worldFromSonar: m }: SonarPose): number[] {
  const places = new Set<number>();
  for (let at = 0; at < points.length; at += 2) {
    places.add(
      cellKey(
        position[0] + m[0] * points[at] + m[1] * points[at + 1],
        position[1] + m[3] * points[at] + m[4] * points[at + 1],
        PLACE_M,
      ),
    );
  }
  return [...places];
}

/**
 * A class for each object of each sighting. All the sightings of a place vote on it, so that a far or early glimpse
 * gains from a later, closer look, and one correction reaches every view of its object.
 */
export function labelObjects(
  sightings: readonly PlacedSighting[],
  corrections: readonly Correction[],
  minConfidence: number,
): Label[][] {
  const places = sightings.map((sighting) => (sighting.objects ?? []).map(({ points }) => placesOf(points, sighting)));
  const votes = new Map<number, number[]>();
  sightings.forEach(({ objects = [] }, at) => {
    objects.forEach(({ probabilities, spread }, object) => {
      for (const place of places[at][object]) {
        const tally = votes.get(place) ?? new Array<number>(TRAINED_CLASSES + 2).fill(0);
        votes.set(place, tally);
        [...probabilities, spread, 1].forEach((value, index) => (tally[index] += value));
      }
    });
  });

  const corrected = new Map<number, number>();
  corrections.forEach((correction, index) => {
    const found = objectAt(sightings, correction);
    for (const place of found ? places[found.sighting][found.object] : []) corrected.set(place, index);
  });

  return places.map((objects) =>
    objects.map((own): Label => {
      const overruled = own.map((place) => corrected.get(place) ?? -1).filter((index) => index >= 0);
      if (overruled.length > 0 && overruled.length >= own.length / 3) {
        const correction = Math.max(...overruled);
        return { label: OBJECT_CLASSES.indexOf(corrections[correction].label), confidence: 1, correction };
      }
      const tallies = own.map((place) => votes.get(place) ?? []);
      const [count, ...totals] = [TRAINED_CLASSES + 1, ...range(TRAINED_CLASSES + 1)].map((index) =>
        mean(tallies.map((tally) => tally[index])),
      );
      const probabilities = totals.slice(0, TRAINED_CLASSES).map((total) => total / count || 0);
      return {
        label: verdictOf({ probabilities, spread: totals[TRAINED_CLASSES] / count }, minConfidence),
        confidence: Math.max(...probabilities),
      };
    }),
  );
}

/** The object that a correction means: the one whose centre is nearest to it, in the nearest classified ping. */
export function objectAt(
  sightings: readonly Sighting[],
  { timeS, forwardM, portM }: Correction,
): { sighting: number; object: number } | undefined {
  const classified = range(sightings.length).filter((at) => sightings[at].objects);
  if (classified.length === 0) return undefined;
  const sighting =
    classified[
      nearestIndex(
        classified.map((at) => sightings[at].timeS),
        timeS,
      )
    ];
  const gaps = (sightings[sighting].objects ?? []).map(({ points }) => {
    const { x, y, radius } = extentOf(points);
    return Math.hypot(x - forwardM, y - portM) / (CORRECTION_REACH_M + radius / 2);
  });
  const least = Math.min(...gaps);
  return least <= 1 ? { sighting, object: gaps.indexOf(least) } : undefined;
}
