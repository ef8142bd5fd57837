// npm run bench [-- real | cfar | hard | maps | speed | classifier | viewport | overhead | waterfront | unet | edits]
//              [-- fleet | fleets | fleet-speed | side-scan | surveys | mosaic-speed | trials | tank]
import { existsSync } from 'node:fs';
import { loadOverheadNetwork } from '../electron/engine/host/network';
import { benchCfar } from './cfar';
import { benchClassifier } from './classifier';
import { benchEdits } from './edits';
import { benchRealFleet } from './fleet-real';
import { benchSimulatedFleets } from './fleet-simulated';
import { benchFleetSpeed } from './fleet-speed';
import { benchHardCases } from './hard-cases';
import { benchInspectionTrials } from './inspection-trials';
import { benchMapSpeed } from './map-speed';
import { benchMaps } from './maps';
import { benchMosaicSpeed } from './mosaic-speed';
import { benchOverhead } from './overhead';
import { benchRealData } from './real-data';
import { benchRealSideScan } from './side-scan-real';
import { benchSurveys } from './side-scan-simulated';
import { benchTank } from './tank';
import { benchUnet } from './unet';
import { benchViewport } from './viewport';
import { benchWaterfront } from './waterfront';

const UNET = 'models/overhead.onnx';
const wanted = (part: string): boolean => process.argv.length < 3 || process.argv.includes(part);
const folder = process.env.LEADLINE_DATA ?? '../shared/data';
const data = existsSync(folder) ? folder : undefined;
if (!data) console.log('The real recordings are not here; set LEADLINE_DATA to their folder.');

if (wanted('real') && data) await benchRealData(data);
if (wanted('cfar')) benchCfar();
if (wanted('hard')) benchHardCases();
if (wanted('maps')) benchMaps(data);
if (wanted('speed')) await benchMapSpeed();
if (wanted('classifier')) await benchClassifier(data);
if (wanted('viewport')) await benchViewport();
if (wanted('overhead') && data) benchOverhead(data);
if (wanted('waterfront')) await benchWaterfront(await loadOverheadNetwork(UNET));
if (wanted('unet')) await benchUnet(await loadOverheadNetwork(UNET));
if (wanted('edits') && data) await benchEdits(data);
if (wanted('fleet') && data) benchRealFleet(data);
if (wanted('fleets')) await benchSimulatedFleets();
if (wanted('fleet-speed')) await benchFleetSpeed();
if (wanted('side-scan') && data) await benchRealSideScan(data);
if (wanted('surveys')) await benchSurveys();
if (wanted('mosaic-speed')) await benchMosaicSpeed();
if (wanted('trials')) benchInspectionTrials();
if (wanted('tank')) benchTank();
