import { CanvasRenderer } from 'echarts/renderers';
import { use } from '../../src-shared/charts/library.ts';

use(CanvasRenderer);

export { init } from '../../src-shared/charts/library.ts';
