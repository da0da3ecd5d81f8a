// Stands in for recast-navigation, whose files a browser cannot import without an import map. Baking needs only these.
import type { RawModule } from 'recast-navigation';

export const Raw: { Module?: typeof RawModule } = {};

export async function init(): Promise<void> {
  const { default: createRecast } = await import('@recast-navigation/wasm');
  Raw.Module = await createRecast();
}
