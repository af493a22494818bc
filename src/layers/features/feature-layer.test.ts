import { expect, test } from 'vitest';
import { FeatureLayer } from './feature-layer.ts';

test('a misspelt field of a style is a warning, for as long as the style has it', () => {
  const line = {
    type: 'LineString',
    coordinates: [
      [0, 0],
      [1, 1],
    ],
  };
  const layer = new FeatureLayer(line, { name: 'Road', style: { altitude: 'absolute', width: 3 } });
  expect(layer.warnings).toEqual(['Road: a style has no "altitude", so that is ignored.']);
  const told = [];
  layer.on('warning', (message) => told.push(message));
  layer.style = { colour: 'red' };
  layer.style = { color: 'red' };
  expect([told, layer.warnings]).toEqual([[expect.stringContaining('"colour"')], []]);
});
