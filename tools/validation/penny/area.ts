import { createBody, type Mesh, type Model } from '@eigenfracture/core';
import { MATERIAL, createPennyCrack, RADIUS } from './cube.ts';

/** A model's fracture energy for the penny, over Gc πa². */
export function measureCrackArea(mesh: Mesh, model: Model): number {
  const body = createBody({
    mesh,
    analysis: 'solid',
    material: MATERIAL,
    cracks: [createPennyCrack()],
    boundary: [],
  });
  return model.start(body).fractureEnergy() / (MATERIAL.Gc * Math.PI * RADIUS ** 2);
}
