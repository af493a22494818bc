import { PART } from '../../features/columns.ts';
import type { FeatureData } from '../../features/feature-data.ts';
import { Features } from '../../features/features.ts';
import type { ShapeStyle, ShapeTile } from '../../features/shapes/shape-tile.ts';
import type { Sector } from '../../geo/sector.ts';
import type { Tile } from '../../terrain/tile.ts';
import type { TileSource } from '../../terrain/tile-source.ts';
import type { Canvas, Pass, Probe, Properties } from '../canvas.ts';
import type { Frame } from '../frame.ts';
import type { LabelLayer } from '../labels/label-layer.ts';
import { Layer, type LayerHost, type LayerOptions, type ShapeWorker } from '../layer.ts';
import type { MarkerLayer } from '../markers/marker-layer.ts';
import { ShapeSet } from '../shapes/shape-set.ts';
import type { Coat, IsUsable } from '../surface/coat.ts';
import { labelsOf, markersOf, type Standing } from './feature-points.ts';
import { type FeatureStyle, shapeStyleOf, topOf, unknownFieldsOf } from './feature-style.ts';

import { PALETTE } from './styled.ts';

export interface FeatureLayerOptions extends LayerOptions {
  style?: FeatureStyle;
  /** @internal Which colour of the palette it has by default, so that two files are told apart. */
  turn?: number;
}

/**
 * Points, lines and polygons. `viewer.open` makes one for each vector file.
 *
 * @example
 * ```ts
 * viewer.layers.add(new FeatureLayer(geoJson, { style: { color: { property: 'kind' }, width: 3 } }));
 * ```
 */
export class FeatureLayer extends Layer {
  readonly kind = 'features';
  readonly features: Features;
  readonly #ownColor: string;
  readonly #shapes: ShapeSet | undefined;
  #style: FeatureStyle = {};
  #shapeStyle: ShapeStyle | undefined;
  #top = 0;
  #markers: Standing<MarkerLayer> | undefined;
  #labels: Standing<LabelLayer> | undefined;
  #worker: ShapeWorker | undefined;

  /** @internal */
  static fromData(data: FeatureData, options: FeatureLayerOptions): FeatureLayer {
    return new FeatureLayer(new Features(data), options);
  }

  /** Takes `Features`, or GeoJSON as an object. */
  constructor(data: Features | object, { style = {}, turn = 0, ...options }: FeatureLayerOptions = {}) {
    const features = data instanceof Features ? data : Features.fromGeoJson(data);
    super({ name: features.name, ...options });
    this.features = features;
    this.#ownColor = PALETTE[turn % PALETTE.length];
    const { firstPart, partKinds, bounds } = features.data.geometry;
    if (bounds && partKinds.some((kind) => kind !== PART.points)) {
      this.#shapes = new ShapeSet({
        bounds,
        isPolygon: (feature) => partKinds[firstPart[feature]] === PART.outerRing,
        loadTile: async (grid, load) => this.#worker?.loadTile(grid, load),
        onChange: () => this.emit('change', undefined),
        onWarning: (message) => this.emit('warning', `${this.name}: ${message}`),
      });
    }
    this.style = style;
  }

  override get bounds(): Sector | undefined {
    return this.features.bounds;
  }

  override get warnings(): readonly string[] {
    return [...this.features.warnings, ...this.#styleWarnings];
  }

  /** To change it, assign a new one. */
  get style(): Readonly<FeatureStyle> {
    return this.#style;
  }

  set style(style: FeatureStyle) {
    const { features } = this;
    // All is worked out before anything is kept, so that a bad style changes nothing.
    const shapeStyle =
      this.#shapes &&
      shapeStyleOf(features, style, this.#ownColor, !features.data.geometry.partKinds.includes(PART.line));
    [this.#markers, this.#labels] = [markersOf(features, style, this.#ownColor), labelsOf(features, style)];
    this.#style = Object.freeze({ ...style });
    this.#shapeStyle = shapeStyle;
    this.#top = Math.max(shapeStyle ? topOf(features, shapeStyle) : 0, this.#markers?.layer.top ?? 0);
    this.#restyle();
    for (const warning of this.#styleWarnings) this.emit('warning', warning);
    this.emit('change', undefined);
  }

  /** @internal */
  override get source(): TileSource<ShapeTile> | undefined {
    return this.#shapes?.source;
  }

  /** @internal */
  override get pending(): number {
    return this.#shapes?.source.pending ?? 0;
  }

  /** @internal */
  override get top(): number {
    return this.#top;
  }

  /** @internal */
  override attach(host: LayerHost | undefined): void {
    this.#worker?.close();
    this.#worker = this.#shapes && host?.openShapes(this.features.data.geometry);
    this.#restyle();
  }

  /** @internal */
  override coatFor(tile: Tile, _frame: Frame, isUsable?: IsUsable): Coat | undefined {
    return this.#shapes?.coatFor(tile, this.opacity, isUsable);
  }

  /** @internal */
  override draw(pass: Pass, canvas: Canvas): void {
    this.#shapes?.draw(pass, canvas, this.opacity);
    for (const standing of [this.#markers, this.#labels]) standing?.layer.draw(pass, canvas, this.opacity);
  }

  /** @internal */
  override pick(pass: Pass | 'ground', probe: Probe): number | undefined {
    if (pass === 'markers' || pass === 'labels') {
      const standing = pass === 'markers' ? this.#markers : this.#labels;
      const index = standing?.layer.pick(pass, probe);
      // The label of a polygon lies over its neighbours too, and should not be picked in their stead.
      return index === undefined || (pass === 'labels' && !this.#markers) ? undefined : standing?.featureOf[index];
    }
    return this.#shapes?.pick(pass, probe);
  }

  /** @internal */
  override propertiesOf(index: number): Properties {
    const entries = this.features.propertyNames.map((name) => [name, this.features.value(index, name)]);
    return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
  }

  get #styleWarnings(): string[] {
    return unknownFieldsOf(this.#style).map((key) => `${this.name}: a style has no "${key}", so that is ignored.`);
  }

  #restyle(): void {
    const { join = 'round', dash = [0, 0], path = 'straight' } = this.#style;
    if (!this.#shapes || !this.#shapeStyle) return;
    this.#worker?.restyle(this.#shapeStyle, path);
    Object.assign(this.#shapes, { pattern: { join, dash }, top: this.#top });
    this.#shapes.source.invalidate();
  }
}
