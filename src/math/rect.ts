// Places and sizes on a screen or in an image, in pixels from the top left corner.

export interface Pixel {
  x: number;
  y: number;
}

export interface Size {
  width: number;
  height: number;
}

export interface Rect extends Pixel, Size {}
