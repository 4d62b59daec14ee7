import { button, download, element, toolbar } from './dom.js';

/** Text in a graph that is shrunk further cannot be read, so a wider one scrolls. */
const LEAST_SCALE = 0.7;

export function graphView(svg: string, analyzes: boolean, setAnalyzes: (checked: boolean) => void): Node[] {
  const picture = document.importNode(new DOMParser().parseFromString(svg, 'image/svg+xml').documentElement, true);
  picture.style.minWidth = `${LEAST_SCALE * Number(picture.getAttribute('width'))}px`;
  const box = element('input', { type: 'checkbox', checked: analyzes });
  box.addEventListener('change', () => setAnalyzes(box.checked));
  const save = button('Download SVG', () => download('plan.svg', [svg]));
  return [toolbar(save, element('label', {}, box, ' Run again to count rows')), picture];
}
