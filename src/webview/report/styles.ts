/** How a series looks. Any two of the first 18 differ in grey too: by lightness, hatching, marker or dash. */
import { svg } from './elements';

export interface Theme {
  readonly name: string;
  readonly ink: string;
  readonly ground: string;
  /** Light, dark and middling in turn. Most are from Paul Tol's schemes for colour-blind readers. */
  readonly colours: readonly string[];
}

export const PAPER: Theme = {
  name: 'paper',
  ink: '#000000',
  ground: '#ffffff',
  colours: ['#ddaa33', '#004488', '#bb5566', '#77bbe6', '#0b5d3b', '#8877cc'],
};
export const LIGHT: Theme = { ...PAPER, name: 'light', ink: 'currentColor' };
export const DARK: Theme = {
  name: 'dark',
  ink: 'currentColor',
  ground: '#1f1f1f',
  colours: ['#f0cc66', '#4477cc', '#e58a99', '#aaddf5', '#2a8c5f', '#a999e8'],
};

const LIGHTNESSES = 3;
const HATCHES = [
  '',
  'M-1,1l2,-2M0,6l6,-6M5,7l2,-2',
  'M0,3h6',
  'M-1,5l2,2M0,0l6,6M5,-1l2,2',
  'M0,3h6M3,0v6',
  'M3,0v6',
];
const DASHES = ['none', '7 3', '2 3', '10 3 2 3', '4 4'];
const MARKERS = [
  'M-4,0a4,4 0 1 0 8,0a4,4 0 1 0 -8,0',
  'M-3.6,-3.6h7.2v7.2h-7.2z',
  'M0,-5.2L4.8,3.6H-4.8z',
  'M0,-5.4L4.6,0L0,5.4L-4.6,0z',
  'M0,5.2L4.8,-3.6H-4.8z',
  'M-1.7,-5h3.4v3.3h3.3v3.4h-3.3v3.3h-3.4v-3.3h-3.3v-3.4h3.3z',
  'M5.2,0L-3.6,4.8V-4.8z',
];

export const colourOf = (style: number, { colours }: Theme): string => colours[style % colours.length];
export const dashOf = (style: number): string => DASHES[style % DASHES.length];

export const markerAt = (x: number, y: number, style: number, theme: Theme): SVGElement =>
  svg('path', {
    d: MARKERS[style % MARKERS.length],
    transform: `translate(${x},${y})`,
    fill: colourOf(style, theme),
    stroke: theme.ink,
    'stroke-width': 0.6,
  });

const hatchOf = (style: number): string => HATCHES[Math.floor(style / LIGHTNESSES) % HATCHES.length];
const patternId = (style: number, theme: Theme): string => `hatch-${theme.name}-${style}`;

export const fillOf = (style: number, theme: Theme): string =>
  hatchOf(style) ? `url(#${patternId(style, theme)})` : colourOf(style, theme);

/** The definitions that `fillOf` refers to. */
export const patternsOf = (styles: readonly number[], theme: Theme): SVGElement =>
  svg(
    'defs',
    {},
    ...styles.filter(hatchOf).map((style) =>
      svg(
        'pattern',
        { id: patternId(style, theme), width: 6, height: 6, patternUnits: 'userSpaceOnUse' },
        svg('rect', { width: 6, height: 6, fill: colourOf(style, theme) }),
        svg('path', {
          d: hatchOf(style),
          stroke: style % LIGHTNESSES === 0 ? '#333333' : '#ffffff',
          'stroke-width': 1,
        }),
      ),
    ),
  );
