import { isClearlyWorse, scoreHardCase } from '../core/evaluation/hard-case';
import { NAVIGATORS, PLACES, simulateHardCase, SONARS } from '../core/simulation/planar/hard-cases';

const SEED = 21;

function keysOf<T extends object>(table: T): (keyof T)[] {
  return Object.keys(table) as (keyof T)[];
}

/** Every simulated place, sonar and navigator, as a Markdown table of "SLAM / dead reckoning" in metres. */
export function benchHardCases(): void {
  console.log(`| Place | Sonar | ${keysOf(NAVIGATORS).join(' | ')} |\n${'| --- '.repeat(6)}|`);
  for (const place of keysOf(PLACES)) {
    for (const sonar of keysOf(SONARS)) {
      const cells = keysOf(NAVIGATORS).map((navigator) => {
        const score = scoreHardCase(simulateHardCase(place, sonar, navigator, SEED));
        const cell = `${score.slamM.toFixed(2)} / ${score.deadReckoningM.toFixed(2)}`;
        return isClearlyWorse(score) ? `**${cell}**` : cell;
      });
      console.log(`| ${place} | ${sonar} | ${cells.join(' | ')} |`);
    }
  }
}
