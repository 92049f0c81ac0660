/** Lent to plug-ins that build on a model. */
export async function importModelPackages(): Promise<Record<string, object>> {
  return {
    '@eigenfracture/erosion': await import('@eigenfracture/erosion'),
    '@eigenfracture/model-eigenerosion': await import('@eigenfracture/model-eigenerosion'),
    '@eigenfracture/model-eigenfracture': await import('@eigenfracture/model-eigenfracture'),
    '@eigenfracture/model-griffith': await import('@eigenfracture/model-griffith'),
    '@eigenfracture/model-neural': await import('@eigenfracture/model-neural'),
    '@eigenfracture/model-phase-field': await import('@eigenfracture/model-phase-field'),
  };
}
