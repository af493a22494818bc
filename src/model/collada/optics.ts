import type { XmlElement } from '../../io/xml.ts';
import { RADIANS } from '../../math/scalar.ts';
import { toLinear } from '../material.ts';
import type { ModelCamera, ModelLight, Rgb } from '../model-data.ts';
import { type ColladaDocument, childOf, descendantsOf, nameOf } from './document.ts';

const LIGHTS = ['ambient', 'directional', 'point', 'spot'] as const;

/**
 * COLLADA's lights have no units, and most do not fade. A lamp gets the candela that light what is `reach` metres
 * away as the file has it. `unit` is the document's, in metres.
 */
export function readLight(
  document: ColladaDocument,
  light: XmlElement,
  reach: number,
  unit: number,
): Omit<ModelLight, 'node'> | undefined {
  const type = LIGHTS.find((name) => childOf(light, 'technique_common', name));
  if (!type) return undefined;
  const settings = childOf(light, 'technique_common', type);
  const setting = (name: string) => document.numberOf(childOf(settings, name));
  const color = (document.numbersOf(childOf(settings, 'color'), 3, 4) ?? [1, 1, 1]).slice(0, 3);
  const peak = Math.max(1, ...color);
  const strength = peak * (document.numberOf(descendantsOf(light, 'intensity')[0]) ?? 1);
  const distance = reach / unit;
  const fading =
    (setting('constant_attenuation') ?? 1) +
    (setting('linear_attenuation') ?? 0) * distance +
    (setting('quadratic_attenuation') ?? 0) * distance ** 2;
  // It takes π lux to show a matt surface in its full colour.
  const scale =
    { ambient: 1, directional: Math.PI, point: 0, spot: 0 }[type] || (Math.PI * reach ** 2) / (fading > 0 ? fading : 1);
  const outerCone = Math.min(Math.max(setting('falloff_angle') ?? 180, 1), 180) * (RADIANS / 2);
  return {
    name: nameOf(light),
    type,
    color: color.map((value) => toLinear(value / peak)) as Rgb,
    intensity: strength * scale,
    range: Infinity,
    innerCone: (0.9 * outerCone) / (1 + Math.max(setting('falloff_exponent') ?? 0, 0)),
    outerCone,
  };
}

export function readCamera(
  document: ColladaDocument,
  camera: XmlElement,
  unit: number,
): Omit<ModelCamera, 'node'> | undefined {
  const lens = childOf(camera, 'optics', 'technique_common')?.children[0];
  const setting = (name: string) => document.numberOf(childOf(lens, name));
  const aspect = setting('aspect_ratio') || 1;
  const [xfov, xmag] = [setting('xfov'), setting('xmag')];
  const degrees = setting('yfov') ?? (xfov && (2 * Math.atan(Math.tan((xfov * RADIANS) / 2) / aspect)) / RADIANS);
  const halfHeight = setting('ymag') ?? (xmag && xmag / aspect);
  if (!degrees && !halfHeight) return undefined;
  return {
    name: nameOf(camera),
    fieldOfView: degrees ? degrees * RADIANS : undefined,
    height: halfHeight ? 2 * halfHeight * unit : undefined,
    near: (setting('znear') ?? 0) * unit,
    far: (setting('zfar') ?? Infinity) * unit,
  };
}
