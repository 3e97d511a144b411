import { setEngineFlag } from '../../runtime/engine.ts';

/** A worker optimises all WebAssembly as it loads, which for this library would take seven seconds. */
export async function loadHdf5(): Promise<typeof import('./hdf5.ts')> {
  setEngineFlag('--liftoff');
  try {
    const reader = await import('./hdf5.ts');
    await reader.ready;
    return reader;
  } finally {
    setEngineFlag('--no-liftoff');
  }
}
