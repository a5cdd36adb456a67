/// <reference lib="dom" />
// The script of a report page. The page embeds the source of `runPage`, so it may use nothing outside itself.

type Datum = { solver?: string; family?: string };
type Limited = { labelLimit: number };
type Spec = {
  config: { axis: Limited; legend: Limited };
  data: { values: Datum[] };
  params?: { name: string; value?: unknown }[];
};
type Embed = (element: Element, spec: object, options: object) => Promise<{ finalize(): void }>;

export function runPage(embed: Embed): void {
  const all = <T extends HTMLElement>(selector: string): T[] => [...document.querySelectorAll<T>(selector)];
  const specs: Spec[] = JSON.parse(document.getElementById('specs')?.textContent ?? '[]');
  const charts = all('.chart').map((element, c) => ({
    element,
    spec: specs[c],
    drawn: '',
    finalize: (): void => undefined,
  }));
  const unchecked = (name: string): Set<string | undefined> =>
    new Set(all<HTMLInputElement>(`input[name=${name}]:not(:checked)`).map((box) => box.value));
  let drawing = Promise.resolve();

  function applyFilters(): void {
    const hiddenFamilies = unchecked('family');
    const hiddenSolvers = unchecked('solver');
    for (const element of all('[data-family], [data-solver]'))
      element.hidden =
        hiddenFamilies.has(element.dataset.family) || hiddenSolvers.has(element.dataset.solver);
    const wanted = charts.map(({ element, spec }) => {
      // In a spec, a name may have gained a space at its end.
      const values = spec.data.values.filter(
        ({ solver, family }) =>
          !hiddenSolvers.has(solver?.trimEnd()) && !hiddenFamilies.has(family?.trimEnd()),
      );
      const panel = element.parentElement;
      if (panel) panel.hidden = values.length === 0 || hiddenFamilies.has(panel.dataset.family);
      return values;
    });
    for (const section of all('section.figure'))
      section.hidden = !section.querySelector('figure:not([hidden])');
    document.body.setAttribute('aria-busy', 'true');
    const turn = drawing.then(async () => {
      for (const [c, chart] of charts.entries()) if (drawing === turn) await draw(chart, wanted[c]);
      if (drawing === turn) document.body.setAttribute('aria-busy', 'false');
    });
    drawing = turn;
  }

  async function draw(chart: (typeof charts)[number], values: Datum[]): Promise<void> {
    if (chart.element.closest('details:not([open])')) return;
    const width = chart.element.clientWidth;
    const selects = [...(chart.element.closest('section')?.querySelectorAll('select') ?? [])];
    const params = (chart.spec.params ?? []).map((param) => ({
      ...param,
      value: selects.find(({ name }) => name === param.name)?.selectedIndex ?? param.value,
    }));
    const shown = new Set(values.flatMap(({ solver, family }) => [solver, family]));
    const state = JSON.stringify([width, [...shown], params]);
    if (width === 0 || state === chart.drawn) return;
    chart.finalize();
    // On a narrow screen, long labels must leave room for the chart.
    const limited = (part: Limited, share: number): Limited => ({
      ...part,
      labelLimit: Math.min(part.labelLimit, share * width),
    });
    const {
      config: { axis, legend, ...rest },
    } = chart.spec;
    const config = { ...rest, axis: limited(axis, 0.6), legend: limited(legend, 0.75) };
    const spec = {
      ...chart.spec,
      config,
      params,
      data: { values },
      width,
      autosize: { type: 'fit-x', contains: 'padding' },
    };
    chart.finalize = (await embed(chart.element, spec, { actions: false, renderer: 'svg' })).finalize;
    chart.drawn = state;
    // Yield between charts, so that the page stays responsive.
    await new Promise((resume) => setTimeout(resume));
  }

  function sortBy(heading: HTMLTableCellElement): void {
    const body = heading.closest('table')?.tBodies[0];
    const sign = heading.getAttribute('aria-sort') === 'ascending' ? -1 : 1;
    for (const other of heading.parentElement?.children ?? []) other.removeAttribute('aria-sort');
    heading.setAttribute('aria-sort', sign > 0 ? 'ascending' : 'descending');
    const compare = (first: HTMLTableRowElement, second: HTMLTableRowElement): number => {
      const [a, b] = [first, second].map((row) => row.cells[heading.cellIndex]);
      const [x, y] = [a.dataset.value, b.dataset.value];
      if (x !== undefined && y !== undefined) return sign * (Number(x) - Number(y));
      // A cell without a number comes last either way.
      if (x !== y) return x === undefined ? 1 : -1;
      return sign * (a.textContent ?? '').localeCompare(b.textContent ?? '', 'en', { numeric: true });
    };
    body?.append(...[...body.rows].sort(compare));
  }

  for (const heading of all<HTMLTableCellElement>('section:not(.searchable) th'))
    heading.addEventListener('click', () => sortBy(heading));
  for (const box of all('fieldset input, .figure select')) box.addEventListener('change', applyFilters);
  for (const button of all<HTMLButtonElement>('fieldset button')) {
    button.addEventListener('click', () => {
      for (const box of button.closest('fieldset')?.querySelectorAll('input') ?? [])
        box.checked = button.value === 'all';
      applyFilters();
    });
  }
  for (const fold of all('details')) fold.addEventListener('toggle', applyFilters);
  addEventListener('resize', applyFilters);
  applyFilters();
}
