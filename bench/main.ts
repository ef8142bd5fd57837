// npm run bench [-- real | cfar | hard | maps | speed | classifier | viewport]
import { existsSync } from 'node:fs';
import { benchCfar } from './cfar';
import { benchClassifier } from './classifier';
import { benchHardCases } from './hard-cases';
import { benchMapSpeed } from './map-speed';
import { benchMaps } from './maps';
import { benchRealData } from './real-data';
import { benchViewport } from './viewport';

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
