import type { SonarStream } from '../formats/recording';
import { givesPoints } from '../formats/streams';
import { radians } from '../geometry/angles';
import { matrixFromEuler } from '../geometry/rotation';
import type { Settings } from '../settings/schema';
import type { SonarModel } from './projection';
import type { FieldOfView } from './tracking';

export interface InspectionSonar extends Pick<SonarModel, 'bodyFromSonar' | 'aperture'> {
  view: FieldOfView;
}

type Described = Pick<SonarStream, 'mounting' | 'lean' | 'aperture' | 'fieldOfView' | 'maxRangeM'>;

/** Up to these, a view holds too little outline to match as a scan. */
const CLOSE_RANGE = { rangeM: 10, width: radians(45) };
const USUAL_APERTURE = radians(28);

/** Undefined for a sonar without images, which leaves no choice. */
export function suggestedMethod(sonar: SonarStream): 'scans' | 'features' | undefined {
  if (givesPoints(sonar) || sonar.sideScan) return undefined;
  const { maxRangeM, fieldOfView } = sonar;
  return maxRangeM <= CLOSE_RANGE.rangeM && fieldOfView <= CLOSE_RANGE.width ? 'features' : 'scans';
}

export function inspectionSonarOf(
  { mounting, lean, aperture = USUAL_APERTURE, fieldOfView, maxRangeM }: Described,
  { apertureDeg, pitchDeg }: Pick<Settings['inspection'], 'apertureDeg' | 'pitchDeg'>,
): InspectionSonar {
  const { upM = 0, roll = 0, pitch = 0 } = lean ?? {};
  const attitude = { roll, pitch: pitchDeg === 'auto' ? pitch : -radians(pitchDeg), yaw: mounting.yaw };
  return {
    bodyFromSonar: { rotation: matrixFromEuler(attitude), translation: [mounting.x, mounting.y, upM] },
    aperture: apertureDeg === 'auto' ? aperture : radians(apertureDeg),
    view: { width: fieldOfView, rangeM: maxRangeM },
  };
}
